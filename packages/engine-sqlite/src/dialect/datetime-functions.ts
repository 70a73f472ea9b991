import type { ExpressionWriter } from "@millrace/engine";
import type { Call, Cast } from "@millrace/plan";

export const MICROS_PER_DAY = 86_400_000_000;
/** 1000-01-01 and 9999-12-31: the days for which SQLite's own calendar is relied on. */
export const ORDINARY_DAYS = "-354285 AND 2932896";

const CALENDAR_FIELDS: ReadonlyMap<string, string> = new Map([
  ["year", "%Y"],
  ["month", "%m"],
  ["day", "%d"],
  ["dayofyear", "%j"],
]);

/** A part of the time of day: its length in microseconds, and how many of it make the next. */
const CLOCK_FIELDS: ReadonlyMap<string, readonly [number, number]> = new Map([
  ["hour", [3_600_000_000, 24]],
  ["minute", [60_000_000, 60]],
  ["second", [1_000_000, 60]],
]);

export function floorDivision(dividend: string, divisor: number): string {
  return `(${dividend} / ${divisor} - (${dividend} % ${divisor} < 0))`;
}

export function floorRemainder(dividend: string, divisor: number): string {
  return `((${dividend} % ${divisor} + ${divisor}) % ${divisor})`;
}

export function dateFunction(call: Call, writer: ExpressionWriter): string | undefined {
  const [subject] = call.args;
  if (!subject || call.args.length > 1) return undefined;
  const value = writer.value(subject);
  const clock = CLOCK_FIELDS.get(call.name);
  if (clock && subject.type.kind === "timestamp")
    return `(${floorRemainder(value, clock[0] * clock[1])} / ${clock[0]})`;
  if (subject.type.kind !== "date") return undefined;
  if (call.name === "dayofweek") return `(${floorRemainder(`(${value} + 4)`, 7)} + 1)`;
  const field = CALENDAR_FIELDS.get(call.name);
  if (!field || !writer.repeatable(subject)) return undefined;
  const part = `strftime('${field}', ${value} * 86400, 'unixepoch') + 0`;
  return `CASE WHEN ${value} NOT BETWEEN ${ORDINARY_DAYS} THEN ${writer.hosted(call)} ELSE ${part} END`;
}

export function dateCast(cast: Cast, writer: ExpressionWriter): string | undefined {
  if (!writer.repeatable(cast.input)) return undefined;
  const value = writer.value(cast.input);
  const ordinarily = (sql: string): string =>
    `CASE WHEN ${value} NOT BETWEEN ${ORDINARY_DAYS} THEN ${writer.hosted(cast)} ELSE ${sql} END`;
  switch (`${cast.input.type.kind} to ${cast.type.kind}`) {
    case "timestamp to date":
      return floorDivision(value, MICROS_PER_DAY);
    case "timestamp to bigint":
      return floorDivision(value, 1_000_000);
    case "date to timestamp":
      return ordinarily(`${value} * ${MICROS_PER_DAY}`);
    case "date to string":
      return ordinarily(`date(${value} * 86400, 'unixepoch')`);
    default:
      return undefined;
  }
}
