import {
  type AggregateCall,
  type Assignment,
  aggregate,
  type Column,
  call,
  cast,
  DOUBLE,
  type Expr,
  literal,
  materialize,
  newColumn,
  type Plan,
  passThrough,
  present,
  project,
} from "@millrace/plan";
import { copiesOf, leaving } from "../change.ts";
import type { Circuit } from "../circuit.ts";
import { byGroup, groupsOf, outside, within } from "../groups/by-group.ts";
import { groupReader } from "../groups/group-reader.ts";
import type { Operator } from "../operator.ts";
import { projected } from "../operators/project.ts";
import { aggregated, compared, onlyIf, uniqueColumns, united } from "../plans.ts";
import type { Measure } from "./measure.ts";

export const VARIANCES: ReadonlySet<string> = new Set(["var_samp", "var_pop", "stddev_samp", "stddev_pop"]);

/** What is kept of one column's values. `squares` is the sum of their squared distances from the mean. */
interface Moments {
  readonly value: Column;
  readonly count: Column;
  readonly mean: Column;
  readonly squares: Column;
}

/** The aggregate calls that give a column's count, mean and squares, and those three in terms of them. */
interface Formula {
  readonly calls: readonly Assignment<AggregateCall>[];
  readonly results: readonly [count: Expr, mean: Expr, squares: Expr];
}

/**
 * Variance and standard deviation. The moments of the rows that arrive are merged into the stored ones
 * (Chan, Golub and LeVeque). Taking a value back out would lose digits, so a group that loses a row is
 * computed again. State: the moments of each group.
 */
export function variances(
  circuit: Circuit,
  input: Operator,
  keys: readonly Column[],
  measures: readonly Measure[],
): Operator {
  const moments = uniqueColumns(measures.flatMap(({ args }) => args)).map(
    (value): Moments => ({
      value,
      count: newColumn("count", DOUBLE),
      mean: newColumn("mean", DOUBLE),
      squares: newColumn("squares", DOUBLE),
    }),
  );
  const summarize = (rows: Plan, formulaOf: (moments: Moments) => Formula): Plan => {
    const formulas = moments.map((own) => ({ own, ...formulaOf(own) }));
    const items = formulas.flatMap(({ own, results }) =>
      [own.count, own.mean, own.squares].map((column, index) => ({ column, expr: present(results[index], "moment") })),
    );
    const calls = formulas.flatMap((formula) => formula.calls);
    return project(aggregate(rows, keys.map(passThrough), calls), [...keys.map(passThrough), ...items]);
  };
  const read = circuit.insertsOnly ? undefined : groupReader(circuit, input, keys);
  const grouped = byGroup(circuit, {
    kind: "moments",
    input,
    keys,
    severalRows: false,
    rows: summarize(input.rows, ofValues),
    update({ pass, change, before }) {
      const merged = summarize(
        united(before.columns, [before, summarize(copiesOf(change.rows), ofValues)]),
        ofTwoParts,
      );
      if (!change.retracts || !read) return merged;
      const groups = groupsOf(leaving(change.rows), keys);
      const recomputed = within(groups, summarize(read(pass, groups, change), ofValues), keys);
      return united(before.columns, [outside(groups, materialize(merged), keys), recomputed]);
    },
  });
  const items = measures.map(({ column, name, args }) => {
    const own = moments.find(({ value }) => value.id === args[0]?.id);
    return { column, expr: resultOf(name, present(own, "moments")) };
  });
  return projected(grouped, [...keys.map(passThrough), ...items]);
}

function ofValues({ value }: Moments): Formula {
  const [count, mean, variance] = [
    aggregated("count", [value]),
    aggregated("avg", [value]),
    aggregated("var_pop", [value]),
  ];
  const size = cast(count.column, DOUBLE);
  return { calls: [count, mean, variance], results: [size, mean.column, call("*", [variance.column, size])] };
}

/** A group has at most two rows here: what was stored, and what arrived. */
function ofTwoParts({ count, mean, squares }: Moments): Formula {
  const [size, fewest] = [aggregated("sum", [count]), aggregated("min", [count])];
  const [low, high] = [aggregated("min", [mean]), aggregated("max", [mean])];
  const [total, inner] = [aggregated("sum", [call("*", [count, mean])]), aggregated("sum", [squares])];
  const gap = call("-", [high.column, low.column]);
  const weight = call("/", [call("*", [fewest.column, call("-", [size.column, fewest.column])]), size.column]);
  const any = compared(size.column, ">", 0);
  return {
    calls: [size, fewest, low, high, total, inner],
    results: [
      size.column,
      // Kept between the two means, so that equal values keep a variance of exactly 0.
      onlyIf(any, call("least", [high.column, call("greatest", [low.column, call("/", [total.column, size.column])])])),
      onlyIf(any, call("+", [inner.column, call("*", [call("*", [gap, weight]), gap])])),
    ],
  };
}

function resultOf(name: string, { count, squares }: Moments): Expr {
  const divisor = name.endsWith("_samp") ? call("-", [count, literal(1, DOUBLE)]) : count;
  const variance = onlyIf(compared(divisor, ">", 0), call("/", [squares, divisor]));
  return name.startsWith("stddev") ? call("sqrt", [variance]) : variance;
}
