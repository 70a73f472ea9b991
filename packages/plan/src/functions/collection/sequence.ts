import { arrayType, type DataType, isIntegral } from "../../data-type.ts";
import type { Call, Expr } from "../../expression.ts";
import { addMonthsToTimestamp, dayOfTimestamp, MICROS_PER_DAY, timestampAt } from "../../values/calendar.ts";
import { isDatetime } from "../../values/common-type.ts";
import type { OverForms } from "../../values/form.ts";
import { isInterval } from "../../values/interval.ts";
import { elementOf, expected, misfit, unified } from "../arguments.ts";
import type { ScalarFunction, Typed } from "../definition.ts";
import { scalar } from "../entry.ts";
import { checkResultSize, invalidArgument, LARGEST_ARRAY } from "../failure.ts";

type Whole = number | bigint;

const MICROS_PER_LONGEST_MONTH = 31n * MICROS_PER_DAY;

export function sequenceFunction(): ScalarFunction {
  const summary = "The whole numbers, dates or timestamps from start to stop, both included.";
  return scalar("sequence(start, stop[, step])", summary, resolve, specialise);
}

function resolve(given: readonly Expr[]): Typed {
  const ends = unified(given.slice(0, 2));
  const step = given[2];
  if (isDatetime(ends.type)) {
    if (step && !isInterval(step.type)) throw expected("an interval", step.type);
    return { args: [...ends.args, ...given.slice(2)], type: arrayType(ends.type) };
  }
  const { args, type } = unified(given);
  if (!isIntegral(type)) throw misfit("it needs whole numbers, dates or timestamps");
  return { args, type: arrayType(type) };
}

function specialise(at: Call): OverForms {
  const type = elementOf(at.type);
  const inMonths = at.args[2]?.type.kind === "yearMonthInterval";
  const unit = isDatetime(type) ? MICROS_PER_DAY : 1n;
  const measure = (value: Whole): bigint => (type.kind === "date" ? timestampAt(Number(value)) : BigInt(value));
  return (first: Whole, last: Whole, given?: Whole) => {
    const [start, stop] = [measure(first), measure(last)];
    const step = given === undefined ? (start <= stop ? unit : -unit) : BigInt(given);
    if (start === stop) return [first];
    if (step === 0n || step > 0n !== start < stop)
      throw invalidArgument("sequence", "the step leads away from the stop");
    return (inMonths ? byMonths(start, stop, step) : evenly(start, stop, step)).map(formOf(type));
  };
}

function formOf(type: DataType): (point: bigint) => Whole {
  if (type.kind === "date") return dayOfTimestamp;
  return type.kind === "bigint" || type.kind === "timestamp" ? BigInt : Number;
}

function evenly(start: bigint, stop: bigint, step: bigint): bigint[] {
  const length = Number((stop - start) / step) + 1;
  checkResultSize("sequence", length, LARGEST_ARRAY);
  return Array.from({ length }, (_, index) => start + BigInt(index) * step);
}

/** Each point is counted from the start, so that a short month doesn't pull the later ones back. */
function byMonths(start: bigint, stop: bigint, months: bigint): bigint[] {
  checkResultSize("sequence", Number((stop - start) / (months * MICROS_PER_LONGEST_MONTH)), LARGEST_ARRAY);
  const points: bigint[] = [];
  for (let point = start; months > 0n ? point <= stop : point >= stop; ) {
    points.push(point);
    point = addMonthsToTimestamp(start, points.length * Number(months));
  }
  return points;
}
