import { arrayType, BIGINT, BINARY, INT, STRING } from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import { type Expr, intLiteral, stringLiteral } from "../../expression.ts";
import { isList, type List } from "../../values/form.ts";
import { MAX_INT } from "../../values/number-text.ts";
import type { Value } from "../../values/value.ts";
import { anyArray, asFirst, expected, fit, takes, textOrBytes, typeAt, unified } from "../arguments.ts";
import { call } from "../call.ts";
import type { FunctionDefinition, ScalarFunction, Typed } from "../definition.ts";
import { listwise, macro, plain, scalar, TAKES_NULLS } from "../entry.ts";
import { checkResultSize, invalidArgument } from "../failure.ts";
import { sliceText, textLength } from "./code-points.ts";

/** Measuring, cutting, joining and recasing text. */
export function stringFunctions(): FunctionDefinition[] {
  return [
    plain("upper|ucase(str)", "In upper case.", [STRING], STRING, (text: string) => text.toUpperCase()),
    plain("lower|lcase(str)", "In lower case.", [STRING], STRING, (text: string) => text.toLowerCase()),
    plain(
      "initcap(str)",
      "In lower case, with a capital at the start and after each space.",
      [STRING],
      STRING,
      capitalise,
    ),
    plain(
      "length|len|char_length|character_length(str)",
      "The number of characters, or of a BINARY's bytes.",
      [textOrBytes],
      INT,
      (value: string | Uint8Array) => (typeof value === "string" ? textLength(value) : value.length),
    ),
    plain("octet_length(str)", "The number of bytes, in UTF-8.", [textOrBytes], INT, (value: string | Uint8Array) =>
      Buffer.byteLength(value),
    ),
    macro("bit_length(str)", "The number of bits, in UTF-8.", (text) =>
      call("*", [call("octet_length", [text]), intLiteral(8)]),
    ),
    listwise(
      "concat([x, …])",
      "The strings, BINARYs or arrays, joined. Also written `a || b`.",
      resolveConcat,
      ({ type }) => {
        if (type.kind === "string") return (args) => args.join("");
        if (type.kind === "array") return (args) => args.filter(isList).flat();
        return (args) => new Uint8Array(Buffer.concat(args.filter((arg) => arg instanceof Uint8Array)));
      },
    ),
    { ...macro("concat(a, b)", "The two, joined.", (...args) => call("concat", args)), name: "||", internal: true },
    listwise(
      "concat_ws(separator[, str, …])",
      "The strings or arrays of strings that aren't NULL, with a separator between them.",
      takes([STRING, textOrTexts], STRING),
      () =>
        ([separator, ...parts]) =>
          typeof separator === "string"
            ? parts
                .flat()
                .filter((part) => part !== null)
                .join(separator)
            : null,
      TAKES_NULLS,
    ),
    scalar(
      "substring|substr(str, pos[, len])",
      "A part, from a place counted from 1, or from -1 at the end.",
      takes([textOrBytes, INT], asFirst),
      () => substring,
    ),
    macro("left(str, len)", "The first characters.", (text, length) =>
      call("substring", [text, intLiteral(1), length]),
    ),
    plain("right(str, len)", "The last characters.", [STRING, INT], STRING, (text: string, length: number) =>
      length > 0 ? sliceText(text, -length) : "",
    ),
    plain(
      "overlay(str, replacement, pos[, len])",
      "The text with a part written over.",
      [onlyText, onlyText, INT],
      STRING,
      overlay,
    ),
    macro("trim([characters, ]str)", "Without spaces, or these characters, at both ends.", (...args) =>
      call("btrim", args.toReversed()),
    ),
    plain(
      "btrim(str[, characters])",
      "Without spaces, or these characters, at both ends.",
      [STRING],
      STRING,
      (text: string, characters = " ") => trimmed(text, characters, true, true),
    ),
    trimming("ltrim", "start"),
    trimming("rtrim", "end"),
    padding("lpad", "start"),
    padding("rpad", "end"),
    plain("repeat(str, count)", "The text, repeated.", [STRING, INT], STRING, (text: string, count: number) => {
      checkResultSize("repeat", text.length * count);
      return text.repeat(Math.max(count, 0));
    }),
    macro("space(count)", "That many spaces.", (count) => call("repeat", [stringLiteral(" "), count])),
    scalar(
      "reverse(x)",
      "The string or array, backwards.",
      takes([(arg) => (arg.type.kind === "array" ? arg : fit(arg, STRING))], asFirst),
      (at) =>
        typeAt(at, 0).kind === "array"
          ? (items: List) => items.toReversed()
          : (text: string) => Array.from(text).reverse().join(""),
    ),
    plain(
      "translate(str, from, to)",
      "Each character of `from` replaced by the one at its place in `to`, or removed.",
      [STRING],
      STRING,
      translate,
    ),
    plain(
      "ascii(str)",
      "The first character's code point, or 0.",
      [STRING],
      INT,
      (text: string) => text.codePointAt(0) ?? 0,
    ),
    plain("chr|char(n)", "The character whose code is n modulo 256.", [BIGINT], STRING, (code: bigint) =>
      code < 0n ? "" : String.fromCharCode(Number(code % 256n)),
    ),
    listwise("elt(n, str[, …])", "The nth of the strings.", takes([INT, STRING], STRING), () => nth, TAKES_NULLS),
    plain(
      "mask(str[, upper[, lower[, digit[, other]]]])",
      "Letters and digits replaced by X, x and n, or by these; NULL keeps a kind.",
      [STRING],
      STRING,
      mask,
      TAKES_NULLS,
    ),
  ];
}

function resolveConcat(args: readonly Expr[]): Typed {
  if (args.some(({ type }) => type.kind === "array")) return unified(args.map(anyArray));
  const type = args.length > 0 && args.every((arg) => arg.type.kind === "binary") ? BINARY : STRING;
  return { args: args.map((arg) => fit(arg, type)), type };
}

function textOrTexts(arg: Expr): Expr {
  return fit(arg, arg.type.kind === "array" ? arrayType(STRING) : STRING);
}

function capitalise(text: string): string {
  return text.toLowerCase().replace(/(?<=^| )[^ ]/gu, (first) => {
    const [capital = "", ...rest] = first.toUpperCase();
    return capital + rest.join("").toLowerCase();
  });
}

function substring(value: string | Uint8Array, position: number, length: number = MAX_INT): string | Uint8Array {
  const size = (): number => (typeof value === "string" ? textLength(value) : value.length);
  const start = position > 0 ? position - 1 : position < 0 ? size() + position : 0;
  const [from, to] = [Math.max(start, 0), Math.max(start + length, 0)];
  return typeof value === "string" ? sliceText(value, from, to) : value.slice(from, to);
}

function overlay(text: string, replacement: string, position: number, length = -1): string {
  const covered = length < 0 ? textLength(replacement) : length;
  return `${substring(text, 1, position - 1)}${replacement}${substring(text, position + covered)}`;
}

function trimmed(text: string, characters: string, atStart: boolean, atEnd: boolean): string {
  const unwanted = Array.from(characters);
  let [start, end] = [0, text.length];
  while (atStart) {
    const found = unwanted.find((character) => text.startsWith(character, start));
    if (!found) break;
    start += found.length;
  }
  while (atEnd && end > start) {
    const found = unwanted.find((character) => text.endsWith(character, end));
    if (!found) break;
    end -= found.length;
  }
  return text.slice(start, end);
}

function trimming(name: string, side: "start" | "end"): ScalarFunction {
  return plain(
    `${name}([characters, ]str)`,
    `Without spaces, or these characters, at the ${side}.`,
    [STRING],
    STRING,
    (first: string, second?: string) =>
      trimmed(second ?? first, second === undefined ? " " : first, side === "start", side === "end"),
  );
}

function padding(name: string, side: "start" | "end"): ScalarFunction {
  const pad = (text: string, length: number, filler = " "): string => {
    const missing = length - textLength(text);
    if (missing <= 0 || filler === "") return sliceText(text, 0, Math.max(length, 0));
    checkResultSize(name, length);
    const fill = sliceText(filler.repeat(Math.ceil(missing / textLength(filler))), 0, missing);
    return side === "start" ? fill + text : text + fill;
  };
  return plain(
    `${name}(str, len[, pad])`,
    `Padded at the ${side}, or cut, to this length.`,
    [onlyText, INT, onlyText],
    STRING,
    pad,
  );
}

/** Where Spark would work on bytes, a BINARY must not be read as text. */
function onlyText(arg: Expr): Expr {
  if (arg.type.kind === "binary") throw expected("STRING", arg.type);
  return fit(arg, STRING);
}

function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [Array.from(from), Array.from(to)];
  return Array.from(text, (character) => {
    const index = sources.indexOf(character);
    return index < 0 ? character : (targets[index] ?? "");
  }).join("");
}

function nth(args: readonly Value[]): Value {
  const [place] = args;
  if (typeof place !== "number") return null;
  if (place >= 1 && place < args.length) return args[place] ?? null;
  throw new MillraceError("INVALID_ARRAY_INDEX", `elt has no string at place ${place}.`, {
    hint: `Give a place from 1 to ${args.length - 1}.`,
  });
}

type Mask = string | null;

function mask(text: Mask, upper: Mask = "X", lower: Mask = "x", digit: Mask = "n", other: Mask = null): Mask {
  if ([upper, lower, digit, other].some((given) => given !== null && textLength(given) !== 1)) {
    throw invalidArgument("mask", "a replacement is not one character");
  }
  const replace = (found: string, isUpper?: string, isLower?: string, isDigit?: string): string =>
    (isUpper ? upper : isLower ? lower : isDigit ? digit : other) ?? found;
  return text?.replace(/(\p{Lu})|(\p{Ll})|(\p{Nd})|./gsu, replace) ?? null;
}
