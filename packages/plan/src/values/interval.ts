import type { DataType, IntervalUnit } from "../data-type.ts";
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from "./calendar.ts";
import { formatFraction, fractionMicros, zeroPadded } from "./datetime-text.ts";
import { magnitude } from "./decimal.ts";
import { fitsBigint } from "./number-text.ts";

const UNITS: readonly IntervalUnit[] = ["year", "month", "day", "hour", "minute", "second"];

/** In months or in microseconds. */
export const UNIT_SIZES: Readonly<Record<IntervalUnit, bigint>> = {
  year: 12n,
  month: 1n,
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};

const SEPARATORS: Readonly<Record<IntervalUnit, string>> = {
  year: "",
  month: "-",
  day: "",
  hour: " ",
  minute: ":",
  second: ":",
};

export function isInterval(type: DataType): boolean {
  return type.kind === "dayTimeInterval" || type.kind === "yearMonthInterval";
}

/** The type `INTERVAL first TO last`, if there is one. The words may be in any case. */
export function intervalType(first: string, last: string = first): DataType | undefined {
  const [start, end] = [first, last].map((word) => UNITS.find((unit) => unit === word.toLowerCase()));
  if (!start || !end || UNITS.indexOf(start) > UNITS.indexOf(end) || kindOf(start) !== kindOf(end)) return undefined;
  const whole = (start === "year" && end === "month") || (start === "day" && end === "second");
  return whole ? { kind: kindOf(start) } : { kind: kindOf(start), units: [start, end] };
}

function kindOf(unit: IntervalUnit): "yearMonthInterval" | "dayTimeInterval" {
  return unit === "year" || unit === "month" ? "yearMonthInterval" : "dayTimeInterval";
}

/** An interval type's first and last unit. */
export function unitsOf(type: DataType): readonly [IntervalUnit, IntervalUnit] {
  if ("units" in type && type.units) return type.units;
  return type.kind === "yearMonthInterval" ? ["year", "month"] : ["day", "second"];
}

/** The type with the units of two intervals of one kind. */
export function widerInterval(left: DataType, right: DataType): DataType {
  const used = UNITS.filter((unit) => unitsOf(left).includes(unit) || unitsOf(right).includes(unit));
  return intervalType(used[0] ?? "", used.at(-1)) ?? left;
}

function allUnits(type: DataType): IntervalUnit[] {
  const [first, last] = unitsOf(type);
  return UNITS.slice(UNITS.indexOf(first), UNITS.indexOf(last) + 1);
}

function qualifier(type: DataType): string {
  return [...new Set(unitsOf(type))].join(" TO ").toUpperCase();
}

/** An amount of months or microseconds in the type's own form, if it fits. */
export function intervalValue(amount: bigint, type: DataType): bigint | number | undefined {
  if (type.kind === "dayTimeInterval") return fitsBigint(amount) ? amount : undefined;
  return amount === BigInt.asIntN(32, amount) ? Number(amount) : undefined;
}

/** As CAST writes it: `INTERVAL '1 02:03:04' DAY TO SECOND`. */
export function formatInterval(value: bigint | number, type: DataType): string {
  let rest = magnitude(BigInt(value));
  const parts = allUnits(type).map((unit, index) => {
    const count = rest / UNIT_SIZES[unit];
    rest %= UNIT_SIZES[unit];
    const digits = zeroPadded(count, unit === "year" || unit === "month" || unit === "day" ? 1 : 2);
    return (index === 0 ? "" : SEPARATORS[unit]) + digits + (unit === "second" ? formatFraction(Number(rest)) : "");
  });
  return `INTERVAL '${value < 0 ? "-" : ""}${parts.join("")}' ${qualifier(type)}`;
}

/** Reads what `formatInterval` writes, or just the part in quotes. */
export function parseInterval(text: string, type: DataType): bigint | number | undefined {
  const literal = /^interval\s+([+-]?)'([^']*)'\s+(\w+)(?:\s+to\s+(\w+))?$/i.exec(text.trim());
  const written = literal ? intervalType(literal[3] ?? "", literal[4]) : type;
  if (written?.kind !== type.kind) return undefined;
  const units = allUnits(written);
  const counts = units.map((unit, index) => (index === 0 ? "(\\d{1,19})" : `${SEPARATORS[unit]}(\\d\\d?)`));
  const fraction = units.includes("second") ? "(?:\\.(\\d{1,9}))?" : "";
  const match = new RegExp(`^([+-]?)${counts.join("")}${fraction}$`).exec(literal?.[2] ?? text.trim());
  if (!match) return undefined;
  let total = BigInt(fractionMicros(match[units.length + 2] ?? ""));
  for (const [index, unit] of units.entries()) {
    const amount = BigInt(match[index + 2] ?? 0) * UNIT_SIZES[unit];
    const larger = units[index - 1];
    if (larger && amount >= UNIT_SIZES[larger]) return undefined;
    total += amount;
  }
  return intervalValue((match[1] === "-") === (literal?.[1] === "-") ? total : -total, type);
}
