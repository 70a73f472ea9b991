import { BIGINT, BOOLEAN, DATE, DOUBLE, INT, STRING, TIMESTAMP } from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import type { Expr } from "../../expression.ts";
import {
  addMonths,
  addMonthsToTimestamp,
  civilDate,
  DAY_NAMES,
  dayOfTimestamp,
  daysInMonth,
  epochDay,
  floorDivide,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  timeOfDay,
  timestampAt,
  weekday,
} from "../../values/calendar.ts";
import { excerpt } from "../../values/form.ts";
import { fromLocalTime, timeZone, toLocalTime } from "../../values/time-zone.ts";
import { constant, fit, integral, validText } from "../arguments.ts";
import { call } from "../call.ts";
import type { FunctionDefinition } from "../definition.ts";
import { macro, plain } from "../entry.ts";
import { invalidArgument, narrowCheck, wideCheck } from "../failure.ts";

/** A unit's length in microseconds, or as a `number` in months. */
const UNITS: ReadonlyMap<string, bigint | number> = new Map<string, bigint | number>([
  ["microsecond", 1n],
  ["millisecond", 1000n],
  ["second", MICROS_PER_SECOND],
  ["minute", MICROS_PER_MINUTE],
  ["hour", MICROS_PER_HOUR],
  ["day", MICROS_PER_DAY],
  ["week", 7n * MICROS_PER_DAY],
  ["month", 1],
  ["quarter", 3],
  ["year", 12],
]);

const TRUNCATION_ALIASES: ReadonlyMap<string, string> = new Map([
  ["dd", "day"],
  ["mm", "month"],
  ["mon", "month"],
  ["yy", "year"],
  ["yyyy", "year"],
]);

export function dateArithmeticFunctions(): FunctionDefinition[] {
  const [date, count, timestamp] = [narrowCheck(DATE), narrowCheck(INT), wideCheck(TIMESTAMP)];
  const unit = (arg: Expr): Expr => validText(unitSize)(constant(STRING)(arg));
  const zone = validText(timeZone);
  return [
    plain(
      "date_add|dateadd(date, days)",
      "The date so many days later.",
      [DATE, dayCount],
      DATE,
      (days: number, more: number) => date(days + more),
    ),
    macro("date_sub(date, days)", "The date so many days earlier.", (start, days) =>
      call("-", [fit(start, DATE), dayCount(days)]),
    ),
    plain(
      "datediff|date_diff(end, start)",
      "The number of days from start to end.",
      [DATE],
      INT,
      (end: number, start: number) => count(end - start),
    ),
    plain(
      "add_months(date, months)",
      "The same day of a later month, or that month's last.",
      [DATE, INT],
      DATE,
      (days: number, months: number) => date(addMonths(days, months)),
    ),
    plain(
      "months_between(end, start[, round])",
      "The months from start to end, with 31 days to a month, to 8 places.",
      [TIMESTAMP, TIMESTAMP, BOOLEAN],
      DOUBLE,
      monthsBetween,
    ),
    plain("last_day(date)", "The last day of its month.", [DATE], DATE, (days: number) => date(lastDay(days))),
    plain(
      "next_day(date, weekday)",
      "The first later date that is this day, such as 'Mon'.",
      [DATE, STRING],
      DATE,
      (days: number, name: string) => date(nextDay(days, name)),
    ),
    plain(
      "trunc(date, unit)",
      "The first day of its year, quarter, month or week; NULL for another unit.",
      [DATE, STRING],
      DATE,
      (days: number, name: string) => {
        const start = truncateDate(days, truncationUnit(name));
        return start === undefined ? null : date(start);
      },
    ),
    plain(
      "date_trunc(unit, timestamp)",
      "The start of its year, quarter, month, week, day, hour, minute, second or millisecond; NULL for another unit.",
      [STRING, TIMESTAMP],
      TIMESTAMP,
      (name: string, micros: bigint) => {
        const start = truncateTimestamp(micros, truncationUnit(name));
        return start === undefined ? null : timestamp(start);
      },
    ),
    plain(
      "timestampadd(unit, count, timestamp)",
      "The timestamp so many units later, from MICROSECOND to YEAR.",
      [unit, BIGINT, TIMESTAMP],
      TIMESTAMP,
      (name: string, amount: bigint, micros: bigint) => {
        const size = unitSize(name);
        return timestamp(
          typeof size === "bigint"
            ? micros + amount * size
            : addMonthsToTimestamp(micros, count(Number(amount) * size)),
        );
      },
    ),
    plain(
      "timestampdiff(unit, start, end)",
      "The number of whole units from start to end.",
      [unit, TIMESTAMP],
      BIGINT,
      (name: string, start: bigint, end: bigint) => {
        const size = unitSize(name);
        return wideCheck(BIGINT)(
          typeof size === "bigint" ? (end - start) / size : BigInt(wholeMonths(start, end)) / BigInt(size),
        );
      },
    ),
    plain(
      "from_utc_timestamp(timestamp, zone)",
      "What clocks in the zone show at that instant.",
      [TIMESTAMP, zone],
      TIMESTAMP,
      (micros: bigint, id: string) => timestamp(toLocalTime(micros, timeZone(id))),
    ),
    plain(
      "to_utc_timestamp(timestamp, zone)",
      "The instant at which clocks in the zone show that time.",
      [TIMESTAMP, zone],
      TIMESTAMP,
      (micros: bigint, id: string) => timestamp(fromLocalTime(micros, timeZone(id))),
    ),
  ];
}

function dayCount(arg: Expr): Expr {
  return fit(arg.type.kind === "string" ? arg : integral(arg), INT);
}

function unitSize(name: string): bigint | number {
  const key = name.toLowerCase();
  const size = UNITS.get(key === "dayofyear" ? "day" : key);
  if (size !== undefined) return size;
  throw new MillraceError("INVALID_PARAMETER_VALUE", `"${excerpt(name)}" is not a unit of time.`, {
    hint: `Use one of ${[...UNITS.keys()].join(", ").toUpperCase()}.`,
  });
}

function truncationUnit(name: string): string {
  const key = name.toLowerCase();
  return TRUNCATION_ALIASES.get(key) ?? key;
}

function truncateDate(days: number, unit: string): number | undefined {
  if (unit === "week") return days - weekday(days);
  const months = UNITS.get(unit);
  if (typeof months !== "number") return undefined;
  const { year, month } = civilDate(days);
  return epochDay(year, month - ((month - 1) % months), 1);
}

function truncateTimestamp(micros: bigint, unit: string): bigint | undefined {
  const size = UNITS.get(unit);
  if (typeof size === "bigint" && size <= MICROS_PER_DAY) return floorDivide(micros, size) * size;
  const days = truncateDate(dayOfTimestamp(micros), unit);
  return days === undefined ? undefined : timestampAt(days);
}

function lastDay(days: number): number {
  const { year, month, day } = civilDate(days);
  return days - day + daysInMonth(year, month);
}

function nextDay(days: number, name: string): number {
  const key = name.toLowerCase();
  const wanted = DAY_NAMES.findIndex((day) =>
    [2, 3, day.length].some((length) => day.slice(0, length).toLowerCase() === key),
  );
  if (wanted >= 0) return days + 1 + ((wanted - weekday(days) + 6) % 7);
  throw invalidArgument("next_day", `"${excerpt(name)}" is not a day of the week`, "Write it as in MO, MON or MONDAY.");
}

/** The difference in calendar months, and what is left over in days. */
function calendarGap(start: number, end: number): { readonly months: number; readonly days: number } {
  const [from, to] = [civilDate(start), civilDate(end)];
  return { months: (to.year - from.year) * 12 + to.month - from.month, days: to.day - from.day };
}

function monthsBetween(end: bigint, start: bigint, round = true): number {
  const [from, to] = [dayOfTimestamp(start), dayOfTimestamp(end)];
  const { months, days } = calendarGap(from, to);
  if (days === 0 || (from === lastDay(from) && to === lastDay(to))) return months;
  const seconds = days * 86_400 + Math.floor(timeOfDay(end) / 1e6) - Math.floor(timeOfDay(start) / 1e6);
  const exact = months + seconds / (31 * 86_400);
  return round ? Math.round(exact * 1e8) / 1e8 + 0 : exact;
}

function wholeMonths(start: bigint, end: bigint): number {
  const [from, to] = [dayOfTimestamp(start), dayOfTimestamp(end)];
  // A last day whose clock hasn't come round to the start's is not whole.
  const direction = Math.sign(to - from);
  const short = direction * (timeOfDay(end) - timeOfDay(start)) < 0;
  const { months, days } = calendarGap(from, short ? to - direction : to);
  return Math.trunc((months * 32 + days) / 32);
}
