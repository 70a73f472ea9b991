import { BIGINT, type DataType, INT, STRING, TINYINT } from "../../data-type.ts";
import type { Expr } from "../../expression.ts";
import { integerBound, trimBlanks } from "../../values/number-text.ts";
import { asFirst, fit, integral, takes, typeAt, unified } from "../arguments.ts";
import type { FunctionDefinition, ScalarFunction } from "../definition.ts";
import { plain, scalar } from "../entry.ts";
import { invalidArgument, overflow } from "../failure.ts";

type Whole = number | bigint;

export function bitFunctions(): FunctionDefinition[] {
  return [
    bitwise("&(a, b)", "Bitwise AND.", (a, b) => a & b),
    bitwise("|(a, b)", "Bitwise OR.", (a, b) => a | b),
    bitwise("^(a, b)", "Bitwise exclusive OR.", (a, b) => a ^ b),
    bitwise("~(a)", "Bitwise NOT.", (a) => ~a),
    shift("shiftleft|<<", "The bits moved left.", (x, count) => x << count),
    shift("shiftright|>>", "The bits moved right, keeping the sign.", (x, count) => x >> count),
    shift(
      "shiftrightunsigned|>>>",
      "The bits moved right, with zeros coming in.",
      (x, count, width) => BigInt.asUintN(width, x) >> count,
    ),
    plain(
      "bit_count(x)",
      "How many of its 64 bits are set.",
      [integral],
      INT,
      (x: Whole) => unsigned(x).toString(2).replaceAll("0", "").length,
    ),
    scalar(
      "bit_get|getbit(x, position)",
      "One bit, counted from 0 at the right.",
      takes([integral, INT], TINYINT),
      (at) => {
        const width = widthOf(typeAt(at, 0));
        return (x: Whole, position: number) => {
          if (position < 0 || position >= width)
            throw invalidArgument("bit_get", `there is no bit ${position} of ${width}`);
          return Number((BigInt(x) >> BigInt(position)) & 1n);
        };
      },
    ),
    plain("bin(x)", "The number in binary.", [BIGINT], STRING, (x: bigint) => unsigned(x).toString(2)),
    plain(
      "conv(str, fromBase, toBase)",
      "The number in another base; unsigned unless toBase is negative.",
      [STRING, INT],
      STRING,
      convertBase,
    ),
  ];
}

export function unsigned(x: Whole): bigint {
  return BigInt.asUintN(64, BigInt(x));
}

function widthOf(type: DataType): number {
  return type.kind === "bigint" ? 64 : Math.log2(integerBound(type)) + 1;
}

function wrapped(x: bigint, type: DataType): Whole {
  const kept = BigInt.asIntN(widthOf(type), x);
  return type.kind === "bigint" ? kept : Number(kept);
}

function bitwise(heading: string, summary: string, combine: (a: bigint, b: bigint) => bigint): ScalarFunction {
  return scalar(
    heading,
    summary,
    (args) => unified(unified(args).args.map(integral)),
    ({ type }) =>
      (a: Whole, b: Whole = 0) =>
        wrapped(combine(BigInt(a), BigInt(b)), type),
  );
}

function shift(
  names: string,
  summary: string,
  move: (x: bigint, count: bigint, width: number) => bigint,
): ScalarFunction {
  const word = (arg: Expr): Expr => (arg.type.kind === "bigint" ? arg : fit(arg, INT));
  return scalar(`${names}(x, count)`, summary, takes([word, INT], asFirst), ({ type }) => {
    const width = widthOf(type);
    return (x: Whole, count: number) => wrapped(move(BigInt(x), BigInt(count & (width - 1)), width), type);
  });
}

/** Reads digits up to the first that the base lacks. */
function convertBase(given: string, from: number, to: number): string | null {
  const text = trimBlanks(given);
  if (text === "" || [from, Math.abs(to)].some((base) => base < 2 || base > 36)) return null;
  const negative = text.startsWith("-");
  let size = 0n;
  for (const character of negative ? text.slice(1) : text) {
    const digit = Number.parseInt(character, from);
    if (Number.isNaN(digit)) break;
    size = size * BigInt(from) + BigInt(digit);
    if (size !== unsigned(size)) throw overflow(BIGINT);
  }
  const signed = BigInt.asIntN(64, size);
  if (to > 0) return (negative ? unsigned(signed < 0n ? -1n : -size) : size).toString(to).toUpperCase();
  return `${negative || signed < 0n ? "-" : ""}${(signed < 0n ? -signed : signed).toString(-to).toUpperCase()}`;
}
