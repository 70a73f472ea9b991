import { arrayType, BOOLEAN, type DataType, DOUBLE, INT, STRING } from "../../data-type.ts";
import { type AggregateCall, type Expr, literal } from "../../expression.ts";
import { isDatetime } from "../../values/common-type.ts";
import { comparator } from "../../values/compare.ts";
import { isList, type List } from "../../values/form.ts";
import { isInterval } from "../../values/interval.ts";
import type { Value } from "../../values/value.ts";
import {
  anything,
  argumentAt,
  asFirst,
  constant,
  fit,
  literalAt,
  misfit,
  numeric,
  orderable,
  takes,
} from "../arguments.ts";
import { distinct } from "../collection/arrays.ts";
import type { Accumulator, AggregateFunction, FunctionDefinition } from "../definition.ts";
import { aggregateMacro, aggregator } from "../entry.ts";
import { gathering } from "./accumulator.ts";

/** Aggregates that keep every value of their group. */
export function collectingAggregates(): FunctionDefinition[] {
  return [
    aggregator(
      "collect_list|array_agg(x)",
      "An array of the values that aren't NULL. They have an order only in a window.",
      takes([anything], arrayType),
      () => gathering((values: List) => [...values]),
    ),
    aggregator(
      "collect_set(x)",
      "An array of the distinct values that aren't NULL, in ascending order.",
      takes([orderable], arrayType),
      (at) => inOrder(at, distinct),
    ),
    aggregator(
      "listagg|string_agg(str[, separator])",
      "The strings that aren't NULL, joined.",
      takes([STRING, constant(STRING)], STRING),
      (at) => gathering((values: List) => (values.length === 0 ? null : values.join(String(literalAt(at, 1) ?? "")))),
    ),
    aggregator(
      "mode(x[, deterministic])",
      "The most frequent value; of several, the least.",
      takes([orderable, constant(BOOLEAN)], asFirst),
      (at) => inOrder(at, (sorted) => mostFrequent(sorted, at.type)),
    ),
    aggregateMacro("median(x)", "The middle value, or the mean of the middle two.", (over, x) =>
      over("percentile", [x, literal(0.5, DOUBLE)]),
    ),
    quantile(
      "percentile(x, fractions)",
      "The value at a fraction from 0 to 1, or at each of an array of them, interpolated.",
      (arg) => fit(numeric(arg), DOUBLE),
      interpolated,
    ),
    quantile(
      "percentile_approx|approx_percentile(x, fractions[, accuracy])",
      "The least value with that fraction of the values at or below it. Exact, whatever the accuracy.",
      measurable,
      (sorted, fraction) => sorted[Math.max(Math.ceil(fraction * sorted.length) - 1, 0)] ?? null,
    ),
    aggregateMacro(
      "approx_count_distinct(x[, error])",
      "The number of distinct values. Exact, whatever the error allowed.",
      (over, x, ...error) => {
        error.forEach(constant(DOUBLE));
        return over("count", [x], undefined, true);
      },
    ),
  ];
}

function inOrder(at: AggregateCall, finish: (sorted: List) => Value): Accumulator {
  const compare = comparator(argumentAt(at.args, 0).type);
  return gathering((values: Value[]) => finish(values.sort(compare)));
}

function mostFrequent(sorted: List, type: DataType): Value {
  const compare = comparator(type);
  let [best, most, run]: [Value, number, number] = [null, 0, 0];
  for (const [index, value] of sorted.entries()) {
    run = compare(value, sorted[index - 1] ?? null) === 0 ? run + 1 : 1;
    if (run > most) [best, most] = [value, run];
  }
  return best;
}

function measurable(arg: Expr): Expr {
  return isDatetime(arg.type) || isInterval(arg.type) ? arg : numeric(arg);
}

function fractions(arg: Expr): Expr {
  const fitted = constant(arg.type.kind === "array" ? arrayType(DOUBLE) : DOUBLE)(arg);
  const all = [literalAt({ args: [fitted] }, 0)].flat();
  if (all.every((fraction) => typeof fraction === "number" && fraction >= 0 && fraction <= 1)) return fitted;
  throw misfit("a fraction must be from 0 to 1");
}

function quantile(
  heading: string,
  summary: string,
  subject: (arg: Expr) => Expr,
  pick: (sorted: List, fraction: number) => Value,
): AggregateFunction {
  const resolve = takes([subject, fractions, constant(INT)], (type, wanted) =>
    wanted.kind === "array" ? arrayType(type) : type,
  );
  return aggregator(heading, summary, resolve, (at) => {
    const wanted = literalAt(at, 1);
    return inOrder(at, (sorted) => {
      if (sorted.length === 0) return null;
      return isList(wanted) ? wanted.map((fraction) => pick(sorted, Number(fraction))) : pick(sorted, Number(wanted));
    });
  });
}

function interpolated(sorted: List, fraction: number): number {
  const position = fraction * (sorted.length - 1);
  const [below, above] = [Math.floor(position), Math.ceil(position)];
  const [low, high] = [Number(sorted[below]), Number(sorted[above])];
  return low === high ? low : (above - position) * low + (position - below) * high;
}
