import { BIGINT, DATE, decimalType, INT, STRING, TIMESTAMP } from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import { bigintLiteral, type Expr, stringLiteral } from "../../expression.ts";
import {
  floorDivide,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  timestampAt,
  validEpochDay,
} from "../../values/calendar.ts";
import { isDatetime } from "../../values/common-type.ts";
import { datetimePattern } from "../../values/datetime-pattern.ts";
import { clockTime } from "../../values/datetime-text.ts";
import { formatDecimal } from "../../values/decimal.ts";
import { excerpt } from "../../values/form.ts";
import { fromLocalTime, timeZone } from "../../values/time-zone.ts";
import { fit, integral, numeric, validText } from "../arguments.ts";
import { call } from "../call.ts";
import { cast } from "../coercion.ts";
import type { FunctionDefinition, ScalarFunction } from "../definition.ts";
import { INTERNAL, macro, plain } from "../entry.ts";
import { wideCheck } from "../failure.ts";
import { attempt } from "../scalar/attempt.ts";

const PLAIN_PATTERN = "yyyy-MM-dd HH:mm:ss";

/** The clock, and dates and timestamps to and from text, numbers and their fields. */
export function dateConversionFunctions(): FunctionDefinition[] {
  const parsable = validText((pattern) => datetimePattern(pattern).parse(""));
  const fields = [INT, INT, INT, INT, INT, decimalType(16, 6), validText(timeZone)];
  return [
    plain("current_timestamp|now()", "The time at which the batch started.", [], TIMESTAMP, unfixedClock, {
      volatility: "clock",
    }),
    macro("current_date|curdate()", "The date on which the batch started.", () => cast(call("now", []), DATE)),
    macro("current_timezone()", "The session's time zone, which is UTC.", () => stringLiteral("UTC")),
    plain(
      "date_format(timestamp, pattern)",
      "As text, in a datetime pattern.",
      [TIMESTAMP, validText(datetimePattern)],
      STRING,
      (micros: bigint, pattern: string) => datetimePattern(pattern).format(micros),
    ),
    plain(
      "parse_timestamp(str, pattern)",
      "The timestamp that text in this pattern stands for.",
      [STRING, parsable],
      TIMESTAMP,
      parse,
      INTERNAL,
    ),
    macro("to_timestamp(x[, pattern])", "As a timestamp, read as CAST does or by a pattern.", toTimestamp),
    macro("to_date(x[, pattern])", "As a date, read as CAST does or by a pattern.", (x, pattern?: Expr) =>
      cast(pattern ? toTimestamp(x, pattern) : x, DATE),
    ),
    macro("try_to_timestamp(x[, pattern])", "As to_timestamp, with NULL for text that doesn't fit.", (...args) =>
      attempt("to_timestamp", args),
    ),
    macro("try_to_date(x[, pattern])", "As to_date, with NULL for text that doesn't fit.", (...args) =>
      attempt("to_date", args),
    ),
    macro(
      "unix_timestamp|to_unix_timestamp([x[, pattern]])",
      `The whole seconds since 1970, of now, a timestamp, or text in the pattern \`${PLAIN_PATTERN}\` or another.`,
      (x = call("now", []), pattern = stringLiteral(PLAIN_PATTERN)) =>
        call("div", [call("unix_micros", [toTimestamp(x, pattern)]), bigintLiteral(MICROS_PER_SECOND)]),
    ),
    macro(
      "from_unixtime(seconds[, pattern])",
      `Seconds since 1970 as text, in the pattern \`${PLAIN_PATTERN}\` or another.`,
      (seconds, pattern = stringLiteral(PLAIN_PATTERN)) =>
        call("date_format", [call("timestamp_seconds", [fit(seconds, BIGINT)]), pattern]),
    ),
    sinceEpoch("unix_seconds", "seconds", MICROS_PER_SECOND),
    sinceEpoch("unix_millis", "milliseconds", 1000n),
    sinceEpoch("unix_micros", "microseconds", 1n),
    plain("unix_date(date)", "The days since 1970.", [DATE], INT, Number),
    macro("timestamp_seconds(seconds)", "The timestamp so many seconds after 1970.", (seconds) =>
      cast(numeric(seconds), TIMESTAMP),
    ),
    afterEpoch("timestamp_millis", "milliseconds", 1000n),
    afterEpoch("timestamp_micros", "microseconds", 1n),
    plain("date_from_unix_date(days)", "The date so many days after 1970.", [INT], DATE, Number),
    plain("make_date(year, month, day)", "The date with these fields.", [INT], DATE, makeDate),
    plain(
      "make_timestamp(year, month, day, hour, minute, second[, zone])",
      "The timestamp with these fields.",
      fields,
      TIMESTAMP,
      makeTimestamp,
    ),
    macro(
      "try_make_timestamp(year, month, day, hour, minute, second[, zone])",
      "As make_timestamp, with NULL for fields that make none.",
      (...args) => attempt("make_timestamp", args),
    ),
  ];
}

function unfixedClock(): never {
  throw new MillraceError("UNSUPPORTED_EXPRESSION", "The current time can't be used here.", {
    hint: "Compute it as a column of the query.",
  });
}

function toTimestamp(x: Expr, pattern?: Expr): Expr {
  return pattern && !isDatetime(x.type) ? call("parse_timestamp", [x, pattern]) : cast(x, TIMESTAMP);
}

function parse(text: string, pattern: string): bigint {
  const micros = datetimePattern(pattern).parse(text);
  if (micros !== undefined) return micros;
  throw new MillraceError("CANNOT_PARSE_TIMESTAMP", `'${excerpt(text)}' doesn't fit the pattern "${pattern}".`, {
    hint: "Correct the pattern, or use try_to_timestamp or try_to_date to get NULL instead.",
  });
}

function sinceEpoch(name: string, unit: string, size: bigint): ScalarFunction {
  return plain(`${name}(timestamp)`, `The ${unit} since 1970, rounded down.`, [TIMESTAMP], BIGINT, (micros: bigint) =>
    floorDivide(micros, size),
  );
}

function afterEpoch(name: string, unit: string, size: bigint): ScalarFunction {
  const check = wideCheck(TIMESTAMP);
  return plain(
    `${name}(${unit})`,
    `The timestamp so many ${unit} after 1970.`,
    [(arg) => fit(integral(arg), BIGINT)],
    TIMESTAMP,
    (count: bigint) => check(count * size),
  );
}

function outOfBounds(message: string): MillraceError {
  return new MillraceError("DATETIME_FIELD_OUT_OF_BOUNDS", message, {
    hint: "Correct the fields, or use try_make_timestamp to get NULL instead.",
  });
}

function makeDate(year: number, month: number, day: number): number {
  const days = validEpochDay(year, month, day);
  if (days === undefined) throw outOfBounds(`There is no day ${day} of month ${month} in the year ${year}.`);
  return days;
}

/** Second 60 is the start of the next minute. */
function makeTimestamp(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  micros: bigint,
  zone = "UTC",
): bigint {
  const time = clockTime(hour, minute, 0, 0);
  if (time === undefined || micros < 0n || micros > MICROS_PER_MINUTE) {
    throw outOfBounds(`There is no time ${hour}:${minute}:${formatDecimal(micros, 6)}.`);
  }
  return wideCheck(TIMESTAMP)(fromLocalTime(timestampAt(makeDate(year, month, day), time) + micros, timeZone(zone)));
}
