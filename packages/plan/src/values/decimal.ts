import { type DecimalType, MAX_DECIMAL_PRECISION } from "../data-type.ts";
import { trimBlanks } from "./number-text.ts";

const powersOfTen: bigint[] = [];

export function powerOfTen(exponent: number): bigint {
  powersOfTen[exponent] ??= 10n ** BigInt(exponent);
  return powersOfTen[exponent];
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function fitsPrecision(unscaled: bigint, precision: number): boolean {
  return magnitude(unscaled) < powerOfTen(precision);
}

/** Where a value between two results goes. "halfUp" takes a tie away from zero. */
export type Rounding = "halfUp" | "halfEven" | "floor" | "ceiling";

export function divideRounding(dividend: bigint, divisor: bigint, rounding: Rounding = "halfUp"): bigint {
  const quotient = dividend / divisor;
  const remainder = dividend % divisor;
  if (remainder === 0n) return quotient;
  const negative = dividend < 0n !== divisor < 0n;
  const away = negative ? quotient - 1n : quotient + 1n;
  if (rounding === "floor") return negative ? away : quotient;
  if (rounding === "ceiling") return negative ? quotient : away;
  const excess = magnitude(remainder) * 2n - magnitude(divisor);
  if (excess === 0n) return rounding === "halfUp" || quotient % 2n !== 0n ? away : quotient;
  return excess > 0n ? away : quotient;
}

export function rescale(unscaled: bigint, from: number, to: number, rounding: Rounding = "halfUp"): bigint {
  if (from === to) return unscaled;
  return to > from ? unscaled * powerOfTen(to - from) : divideRounding(unscaled, powerOfTen(from - to), rounding);
}

export function formatDecimal(unscaled: bigint, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(magnitude(unscaled)).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The nearest double. */
export function decimalToDouble(unscaled: bigint, scale: number): number {
  const whole = Number(unscaled);
  // One division of two exact doubles is correctly rounded.
  return Number.isSafeInteger(whole) && scale <= 22
    ? whole / Number(powerOfTen(scale))
    : Number(`${unscaled}e-${scale}`);
}

/** The digits that a finite double prints as. The scale may be negative. */
export function doubleToDecimal(value: number): { readonly unscaled: bigint; readonly scale: number } {
  const [mantissa = "", exponent] = value.toExponential().split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return { unscaled: BigInt(whole + fraction), scale: fraction.length - Number(exponent) };
}

const DECIMAL_TEXT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

export function isDecimalText(text: string): boolean {
  return DECIMAL_TEXT.test(trimBlanks(text));
}

/** The unscaled value, as CAST reads it: extra fraction digits are rounded half up, and too many whole ones don't fit. */
export function parseDecimal(text: string, type: DecimalType): bigint | undefined {
  const unscaled = shortDecimal(text, type.scale) ?? longDecimal(trimBlanks(text), type.scale);
  return unscaled !== undefined && fitsPrecision(unscaled, type.precision) ? unscaled : undefined;
}

/** Plain digits that a double holds exactly and that need no rounding. */
function shortDecimal(text: string, scale: number): bigint | undefined {
  if (text.length > 15) return undefined;
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let digits = 0;
  let point = -1;
  for (let index = start; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === 46 && point < 0 && index > start) point = index;
    else return undefined;
  }
  const written = point < 0 ? 0 : text.length - point - 1;
  if (text.length === start || written > scale) return undefined;
  return rescale(BigInt(start === 1 ? -digits : digits), written, scale);
}

function longDecimal(text: string, scale: number): bigint | undefined {
  const match = DECIMAL_TEXT.exec(text);
  if (!match) return undefined;
  const [, sign, whole = "", fraction = "", exponent = 0] = match;
  const digits = (whole + fraction).replace(/^0+/, "");
  const kept = digits.length - fraction.length + Number(exponent) + scale;
  if (digits === "" || kept < 0) return 0n;
  if (kept > MAX_DECIMAL_PRECISION) return undefined;
  const unscaled = BigInt(digits.slice(0, kept).padEnd(kept, "0")) + (digits.charAt(kept) >= "5" ? 1n : 0n);
  return sign === "-" ? -unscaled : unscaled;
}
