import {
  type AggregateCall,
  allOf,
  BIGINT,
  type Column,
  call,
  cast,
  type DataType,
  DOUBLE,
  decimalType,
  type Expr,
  isIntegral,
  literal,
  newColumn,
  type Plan,
  passThrough,
  present,
} from "@millrace/plan";
import type { Circuit } from "../circuit.ts";
import { regrouped } from "../groups/regroup.ts";
import { addedUp, countWhere, DECIMAL_COUNT, sumOf, type Total, tallied } from "../groups/tally.ts";
import type { Operator } from "../operator.ts";
import { extended, projected } from "../operators/project.ts";
import { compared, onlyIf, selected, united } from "../plans.ts";
import { halvesOf, type Limbs, limbsOf, piecesOf } from "./double-limbs.ts";
import type { Measure } from "./measure.ts";

/** A BIGINT is added up in two halves, so that no total overflows on the way to a result that fits. */
const HALF = 2n ** 31n;
const WHOLE_NUMBER: DataType = decimalType(20, 0);

/** The sum of one column, as totals. */
interface Sum {
  readonly totals: readonly Total[];
  /** For a DOUBLE, whose `value` is a column that `mergeUnits` gives. */
  readonly double?: Limbs & { readonly sum: Column };
  readonly value: Expr;
}

/** Whether `summed` can maintain the call. */
export function isSummable({ name, args: [arg] }: AggregateCall): boolean {
  if (name === "count") return true;
  if (!arg || (name !== "sum" && name !== "avg")) return false;
  const { type } = arg;
  if (type.kind !== "decimal") return type.kind === "bigint" || type.kind === "double";
  const product = call("*", [newColumn("value", type), newColumn("count", DECIMAL_COUNT)]).type;
  return product.kind === "decimal" && product.scale === type.scale;
}

/**
 * count, sum and avg, from exact totals: no row is read but those that changed. State: the totals of each
 * group. With DOUBLEs there is a row of totals for each magnitude in the group, and one of their sums.
 */
export function summed(
  circuit: Circuit,
  input: Operator,
  keys: readonly Column[],
  measures: readonly Measure[],
): Operator {
  const counts = new Map<string, Total>();
  const sums = new Map<number, Sum>();
  const items = measures.map(({ column, name, args }) => {
    const ids = args.map(({ id }) => id).join();
    const count =
      counts.get(ids) ?? countWhere(args.length > 0 ? allOf(args.map((arg) => call("isnotnull", [arg]))) : undefined);
    counts.set(ids, count);
    if (name === "count") return { column, expr: count.column };
    const arg = present(args[0], "argument");
    const sum = sums.get(arg.id) ?? sumOfColumn(arg);
    sums.set(arg.id, sum);
    const result = name === "sum" ? cast(sum.value, column.type) : mean(sum.value, count.column, column.type);
    return { column, expr: onlyIf(compared(count.column, ">", 0), result) };
  });
  const all = [...sums.values()];
  const doubles = all.flatMap(({ double }) => double ?? []);
  const split = extended(
    input,
    doubles.flatMap((double) => double.items),
  );
  const totals = [...counts.values(), ...all.flatMap((sum) => sum.totals)];
  const tally = tallied(circuit, split, [...keys, ...doubles.map(({ unit }) => unit)], totals);
  const merged =
    doubles.length === 0
      ? tally
      : regrouped(circuit, tally, keys, (rows) => mergeUnits(rows, keys, [...counts.values()], all));
  return projected(merged, [...keys.map(passThrough), ...items]);
}

function sumOfColumn(value: Column): Sum {
  if (value.type.kind === "double") {
    const double = { ...limbsOf(value), sum: newColumn("sum", DOUBLE) };
    return { totals: double.limbs.map(sumOf), double, value: double.sum };
  }
  if (value.type.kind !== "bigint") {
    const total = sumOf(isIntegral(value.type) ? cast(value, BIGINT) : value);
    return { totals: [total], value: total.column };
  }
  const halves = halvesOf(value);
  const [high, low] = [sumOf(halves[0]), sumOf(halves[1])];
  const shifted = call("*", [cast(high.column, WHOLE_NUMBER), literal(HALF, decimalType(10, 0))]);
  return { totals: [high, low], value: call("+", [shifted, cast(low.column, WHOLE_NUMBER)]) };
}

function mean(sum: Expr, count: Column, type: DataType): Expr {
  if (type.kind !== "decimal") return call("/", [cast(sum, DOUBLE), cast(count, DOUBLE)]);
  // Straight to the mean's type, since a quotient with more digits would be rounded twice.
  return { kind: "call", name: "/", args: [sum, cast(count, WHOLE_NUMBER)], type };
}

/** One row for each group, from its rows for each unit. Only here is a sum of doubles rounded. */
function mergeUnits(rows: Plan, keys: readonly Column[], counts: readonly Total[], sums: readonly Sum[]): Plan {
  const whole = ({ column }: Total): Addends => ({ column, addends: [column] });
  const parts = [
    ...counts.map(whole),
    ...sums.flatMap(({ totals, double }) => {
      const limbs = totals.map(({ column }) => column);
      return double ? [{ column: double.sum, addends: piecesOf(double.unit, limbs) }] : totals.map(whole);
    }),
  ];
  const arms = Array.from({ length: Math.max(...parts.map(({ addends }) => addends.length)) }, (_, index) =>
    selected(rows, [...keys, ...parts.map(({ column, addends }) => addends[index] ?? literal(null, column.type))]),
  );
  const columns = parts.map(({ column }) => column);
  return addedUp(united([...keys, ...columns], arms), keys, columns);
}

interface Addends {
  readonly column: Column;
  readonly addends: readonly Expr[];
}
