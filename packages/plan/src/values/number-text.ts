import type { DataType } from "../data-type.ts";

export const MAX_BIGINT = 9_223_372_036_854_775_807n;
export const MIN_BIGINT = -9_223_372_036_854_775_808n;
export const MAX_INT = 2_147_483_647;

export function fitsBigint(value: bigint): boolean {
  return value >= MIN_BIGINT && value <= MAX_BIGINT;
}

/** For a whole number of a type held as a `number`: it lies in [-bound, bound). */
export function integerBound(type: DataType): number {
  return type.kind === "tinyint" ? 2 ** 7 : type.kind === "smallint" ? 2 ** 15 : 2 ** 31;
}

/** Without the spaces and control characters that CAST ignores at both ends. */
export function trimBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return end - start === text.length ? text : text.slice(start, end);
}

function isBlank(code: number): boolean {
  return code <= 32 || code === 127;
}

/** A BIGINT, as CAST reads it. */
export function parseBigint(text: string): bigint | undefined {
  const digits = trimBlanks(text);
  if (!/^[+-]?0*\d{1,19}$/.test(digits)) return undefined;
  const value = BigInt(digits);
  return fitsBigint(value) ? value : undefined;
}

/** A DOUBLE, as CAST reads it. */
export function parseDouble(text: string): number | undefined {
  const trimmed = trimBlanks(text);
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[df]?$/i.test(trimmed)) return Number.parseFloat(trimmed);
  if (/^[+-]?inf(inity)?$/i.test(trimmed)) return trimmed.startsWith("-") ? -Infinity : Infinity;
  return /^nan$/i.test(trimmed) || /^[+-]NaN$/.test(trimmed) ? Number.NaN : undefined;
}

/** A BOOLEAN, as CAST reads it. */
export function parseBoolean(text: string): boolean | undefined {
  const word = trimBlanks(text);
  if (/^(t|true|y|yes|1)$/i.test(word)) return true;
  return /^(f|false|n|no|0)$/i.test(word) ? false : undefined;
}

/** The number with the fewest digits that is the same FLOAT: 0.1, not 0.10000000149011612. */
export function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 2; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

/** As Java, and so Spark, writes a double: `1.0`, `1.0E7`, `1.0E-4`. */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = value.toExponential();
  return (shortest.includes(".") ? shortest : value.toExponential(1)).replace(/e\+?/, "E");
}
