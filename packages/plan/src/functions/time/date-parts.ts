import {
  DATE,
  type DataType,
  decimalType,
  INT,
  type IntervalUnit,
  STRING,
  TIMESTAMP,
  TINYINT,
  typeName,
} from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import { bigintLiteral, type Expr, intLiteral, literal } from "../../expression.ts";
import { civilDate, DAY_NAMES, dayOfYear, isoWeek, MONTH_NAMES, timeOfDay, weekday } from "../../values/calendar.ts";
import { isInterval, UNIT_SIZES, unitsOf } from "../../values/interval.ts";
import { constantText } from "../arguments.ts";
import { call } from "../call.ts";
import type { FunctionDefinition, ScalarFunction } from "../definition.ts";
import { INTERNAL, macro, plain, scalar } from "../entry.ts";

const SECONDS = decimalType(8, 6);

/** Each field's function, and the words that name it. */
const FIELDS: Readonly<Record<string, string>> = {
  year: "year y years yr yrs",
  year_of_week: "yearofweek",
  quarter: "quarter qtr",
  month: "month mon mons months",
  weekofyear: "week w weeks",
  day: "day d days",
  dayofweek: "dayofweek dow",
  weekday: "dayofweek_iso dow_iso",
  dayofyear: "doy",
  hour: "hour h hours hr hrs",
  minute: "minute m min mins minutes",
  second: "second s sec seconds secs",
};

export function datePartFunctions(): FunctionDefinition[] {
  return [
    ofDate("year", "The year.", (days) => civilDate(days).year),
    ofDate("quarter", "The quarter, from 1 to 4.", (days) => Math.ceil(civilDate(days).month / 3)),
    ofDate("month", "The month, from 1 to 12.", (days) => civilDate(days).month),
    ofDate("day|dayofmonth", "The day of the month.", (days) => civilDate(days).day),
    ofDate("dayofweek", "1 for Sunday to 7 for Saturday.", (days) => ((weekday(days) + 1) % 7) + 1),
    ofDate("weekday", "0 for Monday to 6 for Sunday.", weekday),
    ofDate("dayofyear", "The day of the year, from 1.", dayOfYear),
    ofDate("weekofyear", "The ISO week.", (days) => isoWeek(days).week),
    { ...ofDate("year_of_week", "The year of the ISO week.", (days) => isoWeek(days).year), internal: true },
    plain(
      "dayname(date)",
      "Mon to Sun.",
      [DATE],
      STRING,
      (days: number) => DAY_NAMES[weekday(days)]?.slice(0, 3) ?? null,
    ),
    plain(
      "monthname(date)",
      "Jan to Dec.",
      [DATE],
      STRING,
      (days: number) => MONTH_NAMES[civilDate(days).month - 1]?.slice(0, 3) ?? null,
    ),
    ofClock("hour", 3_600_000_000, 24),
    ofClock("minute", 60_000_000, 60),
    ofClock("second", 1_000_000, 60),
    plain(
      "exact_second(timestamp)",
      "The second, with its fraction.",
      [TIMESTAMP],
      SECONDS,
      (micros: bigint) => BigInt(timeOfDay(micros) % 60_000_000),
      INTERNAL,
    ),
    scalar(
      "interval_part(interval, size, wrap, model)",
      "A count of one unit, in the type of the model.",
      (args) => ({ args, type: args[3]?.type ?? INT }),
      ({ type }) =>
        (amount: bigint | number, size: bigint, wrap: bigint) => {
          const count = (wrap === 0n ? BigInt(amount) : BigInt(amount) % wrap) / size;
          return type.kind === "decimal" ? count : Number(count);
        },
      INTERNAL,
    ),
    macro(
      "date_part|datepart|extract(field, source)",
      "A field of a date, timestamp or interval. Also written `extract(YEAR FROM source)`.",
      datePart,
    ),
  ];
}

function ofDate(names: string, summary: string, part: (days: number) => number): ScalarFunction {
  return plain(`${names}(date)`, summary, [DATE], INT, part);
}

function ofClock(name: string, size: number, count: number): ScalarFunction {
  return plain(
    `${name}(timestamp)`,
    `The ${name}, from 0 to ${count - 1}.`,
    [TIMESTAMP],
    INT,
    (micros: bigint) => Math.floor(timeOfDay(micros) / size) % count,
  );
}

function datePart(field: Expr, source: Expr): Expr {
  const word = constantText(field);
  const name = Object.keys(FIELDS).find((key) => FIELDS[key]?.split(" ").includes(word.toLowerCase()));
  const part = name && (isInterval(source.type) ? intervalPart(name, source) : pointPart(name, source));
  if (part) return part;
  throw new MillraceError("INVALID_EXTRACT_FIELD", `Can't extract "${word}" from ${typeName(source.type)}.`, {
    hint: "Use YEAR, YEAROFWEEK, QUARTER, MONTH, WEEK, DAY, DOW, DOW_ISO, DOY, HOUR, MINUTE or SECOND; of an interval, one of its units.",
  });
}

function pointPart(name: string, source: Expr): Expr {
  if (name === "weekday") return call("+", [call(name, [source]), intLiteral(1)]);
  return call(name === "second" ? "exact_second" : name, [source]);
}

function intervalPart(name: string, source: Expr): Expr | undefined {
  const units: readonly IntervalUnit[] =
    source.type.kind === "yearMonthInterval" ? ["year", "month"] : ["day", "hour", "minute", "second"];
  const place = units.map(String).indexOf(name);
  const [unit, larger] = [units[place], units[place - 1]];
  const [first = 0, last = 0] = unitsOf(source.type).map((own) => units.indexOf(own));
  if (!unit || place < first || place > last) return undefined;
  const type: DataType = unit === "second" ? SECONDS : larger ? TINYINT : INT;
  const [size, wrap] = [unit === "second" ? 1n : UNIT_SIZES[unit], larger ? UNIT_SIZES[larger] : 0n];
  return call("interval_part", [
    source,
    bigintLiteral(size),
    bigintLiteral(wrap),
    literal(unit === "second" ? 0n : 0, type),
  ]);
}
