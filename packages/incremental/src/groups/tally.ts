import {
  aggregate,
  BIGINT,
  bigintLiteral,
  type Column,
  call,
  cast,
  type DataType,
  decimalType,
  type Expr,
  filter,
  newColumn,
  type Plan,
  passThrough,
  present,
  project,
} from "@millrace/plan";
import { countOf } from "../change.ts";
import type { Circuit } from "../circuit.ts";
import type { Operator } from "../operator.ts";
import { aggregated, columnsOf, compared, onlyIf, selected, united } from "../plans.ts";
import { byGroup, type Grouped } from "./by-group.ts";

/** A DECIMAL is multiplied by a count of this type. */
export const DECIMAL_COUNT: DataType = decimalType(10, 0);

/** A running total that is exact, so that taking a row out undoes putting it in. It is 0 for no values. */
export interface Total {
  readonly column: Column;
  /** A BIGINT or DECIMAL to add up. Without one, rows are counted. */
  readonly addend: Expr | undefined;
  readonly where: Expr | undefined;
}

export interface Tally extends Grouped {
  /** How many rows the group has. */
  readonly size: Column;
}

export function countWhere(where: Expr | undefined): Total {
  return { column: newColumn("count", BIGINT), addend: undefined, where };
}

export function sumOf(addend: Expr): Total {
  return { column: aggregated("sum", [addend]).column, addend, where: undefined };
}

/**
 * Gives the keys, the size and the totals of each group. A new total is the old one plus each changed
 * value times its count, so no other row is read. A group goes when its size is 0, unless it has no keys.
 */
export function tallied(circuit: Circuit, input: Operator, keys: readonly Column[], wanted: readonly Total[]): Tally {
  const size = countWhere(undefined);
  const totals = [size, ...wanted];
  const totalled = (rows: Plan, partOf: (total: Total) => ReturnType<typeof aggregated>): Plan => {
    const parts = totals.map(partOf);
    const items = totals.map(({ column }, index) => {
      const part = cast(present(columnsOf(parts)[index], "total"), column.type);
      return { column, expr: call("coalesce", [part, cast(bigintLiteral(0), column.type)]) };
    });
    return project(aggregate(rows, keys.map(passThrough), parts), [...keys.map(passThrough), ...items]);
  };
  const grouped = byGroup(circuit, {
    kind: "totals",
    input,
    keys,
    severalRows: false,
    rows: totalled(input.rows, ({ addend, where }) =>
      aggregated(addend ? "sum" : "count", addend ? [addend] : [], where),
    ),
    update({ change, before }) {
      const shares = selected(change.rows, [...keys, ...totals.map((total) => shareOf(total, countOf(change.rows)))]);
      const after = totalled(united(before.columns, [before, shares]), ({ column }) => aggregated("sum", [column]));
      return keys.length > 0 ? filter(after, compared(size.column, ">", 0)) : after;
    },
  });
  return { ...grouped, size: size.column };
}

function shareOf({ column, addend, where }: Total, count: Column): Expr {
  if (!addend) return onlyIf(where, count);
  const times = addend.type.kind === "decimal" ? cast(count, DECIMAL_COUNT) : count;
  return onlyIf(where, cast(call("*", [addend, times]), column.type));
}
