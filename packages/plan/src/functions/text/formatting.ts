import { type DataType, INT, isFloating, isIntegral, STRING, typeName } from "../../data-type.ts";
import type { Call, Expr } from "../../expression.ts";
import { asDecimalType } from "../../values/common-type.ts";
import { doubleToDecimal, formatDecimal, magnitude, type Rounding, rescale } from "../../values/decimal.ts";
import { excerpt, type OverForms } from "../../values/form.ts";
import { integerBound } from "../../values/number-text.ts";
import { sqlTextWriter } from "../../values/sql-text.ts";
import type { Value } from "../../values/value.ts";
import { anything, expected, fit, numeric, takes, typeAt } from "../arguments.ts";
import type { Evaluator, FunctionDefinition } from "../definition.ts";
import { listwise, scalar, TAKES_NULLS } from "../entry.ts";
import { invalidArgument } from "../failure.ts";

const SPECIFIER = /%(?:([1-9]\d*)\$)?([-+ 0,]*)(\d{0,4})(?:\.(\d{1,3}))?(.?)/gs;
const MOST_PLACES = 340;

interface Exact {
  readonly unscaled: bigint;
  readonly scale: number;
}

interface Specifier {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
}

export function formattingFunctions(): FunctionDefinition[] {
  return [
    scalar(
      "format_number(x, places)",
      "With commas between thousands, and a half rounded to the even side.",
      takes([numeric, places], STRING),
      numberFormatter,
    ),
    listwise(
      "format_string|printf(format[, x, …])",
      "The values in a Java format, with %s, %d, %f, %e, %x, %o, %b, %n and %%.",
      takes([STRING, anything], STRING),
      formatter,
      TAKES_NULLS,
    ),
  ];
}

function places(arg: Expr): Expr {
  if (arg.type.kind === "string") throw expected("a number of places", arg.type);
  return fit(arg, INT);
}

function grouped(digits: string): string {
  return digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

function isNegative(value: Value): boolean {
  return Number(value) < 0 || Object.is(value, -0);
}

function sizeOf(value: Value, type: DataType): Exact {
  if (isFloating(type)) return doubleToDecimal(Math.abs(Number(value)));
  return {
    unscaled: magnitude(typeof value === "bigint" ? value : BigInt(Number(value))),
    scale: asDecimalType(type).scale,
  };
}

function fixed({ unscaled, scale }: Exact, count: number, rounding: Rounding): string {
  return formatDecimal(rescale(unscaled, scale, count, rounding), count);
}

function numberFormatter(at: Call): OverForms {
  const type = typeAt(at, 0);
  return (x: number | bigint, count: number) => {
    if (count < 0) return null;
    if (Number.isNaN(x)) return "NaN";
    const sign = isNegative(x) ? "-" : "";
    if (!Number.isFinite(Number(x))) return `${sign}∞`;
    let size = sizeOf(x, type);
    // What prints as a half is rounded by the side on which the double really lies.
    if (isFloating(type) && size.scale === count + 1 && size.unscaled % 10n === 5n) {
      size = { unscaled: BigInt(Math.abs(Number(x)).toFixed(100).replace(".", "")), scale: 100 };
    }
    return sign + grouped(fixed(size, Math.min(count, MOST_PLACES), "halfEven"));
  };
}

function formatter(at: Call): Evaluator {
  return (args) => {
    const [format] = args;
    if (typeof format !== "string") return null;
    let next = 1;
    return format.replace(
      SPECIFIER,
      (
        written,
        place: string | undefined,
        flags: string,
        width: string,
        precision: string | undefined,
        conversion: string,
      ) => {
        if (conversion === "%" || conversion === "n") return conversion === "n" ? "\n" : "%";
        const index = place ? Number(place) : next++;
        const [value, type] = [args[index], at.args[index]?.type];
        if (value === undefined || !type) throw invalidArgument("format_string", `${written} has no argument`);
        const specifier = {
          flags,
          width: Number(width),
          precision: precision ? Number(precision) : undefined,
          conversion: conversion.toLowerCase(),
        };
        const text = convert(specifier, value, type);
        if (text === undefined)
          throw invalidArgument("format_string", `${excerpt(written)} can't format ${typeName(type)}`);
        const padded = flags.includes("-") ? text.padEnd(specifier.width) : text.padStart(specifier.width);
        return conversion === specifier.conversion ? padded : padded.toUpperCase();
      },
    );
  };
}

function convert(specifier: Specifier, value: Value, type: DataType): string | undefined {
  const { conversion, precision, flags, width } = specifier;
  if (!/[sbdfexo]/.test(conversion)) return undefined;
  if (conversion === "b") return String(value !== null && value !== false);
  if (conversion === "s" || value === null) return sqlTextWriter(type)(value).slice(0, precision);
  const fractional = conversion === "f" || conversion === "e";
  if (fractional ? !isFloating(type) && type.kind !== "decimal" : !isIntegral(type)) return undefined;
  if (!Number.isFinite(Number(value))) return String(value);
  if (conversion === "x" || conversion === "o") {
    const bits =
      typeof value === "bigint"
        ? BigInt.asUintN(64, value)
        : (Number(value) + 2 * integerBound(type)) % (2 * integerBound(type));
    return bits.toString(conversion === "x" ? 16 : 8).padStart(flags.includes("0") ? width : 0, "0");
  }
  const size = sizeOf(value, type);
  const digits =
    conversion === "e" ? scientific(size, precision ?? 6) : fixed(size, fractional ? (precision ?? 6) : 0, "halfUp");
  const sign = isNegative(value) ? "-" : (/[+ ]/.exec(flags)?.[0] ?? "");
  return (
    sign + (flags.includes(",") ? grouped(digits) : digits).padStart(flags.includes("0") ? width - sign.length : 0, "0")
  );
}

function scientific({ unscaled, scale }: Exact, count: number): string {
  const length = String(unscaled).length;
  const rounded = rescale(unscaled, length - 1, count);
  const carried = String(rounded).length > count + 1;
  const exponent = unscaled === 0n ? 0 : length - 1 - scale + Number(carried);
  return `${formatDecimal(carried ? rounded / 10n : rounded, count)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}
