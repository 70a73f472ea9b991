import type { DataType } from "@millrace/plan";
import { floorDivision, floorRemainder, MICROS_PER_DAY, ORDINARY_DAYS } from "./datetime-functions.ts";

const DAYS_PER_400_YEARS = 146_097;
/** A double prints any number of this many digits exactly as it was written. */
const REAL_DIGITS = 15;

/** A stored column as outside clients see it, in SQL that any SQLite runs. */
export function publicColumn(column: string, type: DataType): string {
  switch (type.kind) {
    case "date":
      return isoDate(column);
    case "timestamp":
      return isoTimestamp(column);
    case "decimal":
      return type.scale === 0 ? column : exactDecimal(column, type.precision, type.scale);
    default:
      return column;
  }
}

/** The calendar repeats every 400 years, which brings any day within SQLite's range. */
function isoDate(days: string): string {
  const near = `${days} % ${DAYS_PER_400_YEARS} * 86400, 'unixepoch'`;
  const year = `(strftime('%Y', ${near}) + ${days} / ${DAYS_PER_400_YEARS} * 400)`;
  const sign = `CASE WHEN ${year} < 0 THEN '-' WHEN ${year} > 9999 THEN '+' ELSE '' END`;
  const far = `${sign} || printf('%04d', abs(${year})) || strftime('-%m-%d', ${near})`;
  return `CASE WHEN ${days} NOT BETWEEN ${ORDINARY_DAYS} THEN ${far} ELSE date(${days} * 86400, 'unixepoch') END`;
}

function isoTimestamp(micros: string): string {
  const time = `time(${floorRemainder(micros, MICROS_PER_DAY)} / 1000000, 'unixepoch')`;
  const fraction = `substr(printf('%06d', ${floorRemainder(micros, 1_000_000)}), 1, CASE ${micros} % 1000 WHEN 0 THEN 3 ELSE 6 END)`;
  return `(${isoDate(floorDivision(micros, MICROS_PER_DAY))} || 'T' || ${time} || '.' || ${fraction} || 'Z')`;
}

/** A number while its digits survive as one, so that clients can compare and add it; beyond that, text. */
function exactDecimal(unscaled: string, precision: number, scale: number): string {
  const real = `(${unscaled} / 1e${scale})`;
  if (precision <= REAL_DIGITS) return real;
  const digits = `ltrim(${unscaled}, '-')`;
  const padded = `substr('${"0".repeat(scale + 1)}' || ${digits}, -max(length(${digits}), ${scale + 1}))`;
  const sign = `CASE WHEN ${unscaled} + 0 < 0 THEN '-' ELSE '' END`;
  const text = `${sign} || substr(${padded}, 1, length(${padded}) - ${scale}) || '.' || substr(${padded}, -${scale})`;
  const most = "9".repeat(REAL_DIGITS);
  // No greater power of ten is exact as a double.
  return scale > 22 ? `(${text})` : `CASE WHEN ${unscaled} BETWEEN -${most} AND ${most} THEN ${real} ELSE ${text} END`;
}
