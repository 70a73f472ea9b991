import {
  allOf,
  type Column,
  call,
  type Expr,
  filter,
  limit,
  present,
  type SortKey,
  sort,
  sortKey,
} from "@millrace/plan";
import { matching, sameAs } from "../lookup.ts";
import type { Operator } from "../operator.ts";
import type { Pass } from "../pass.ts";
import { selected } from "../plans.ts";

/** The value after `skipped` others in a group's order, now, leaving NULLs out. NULL if there are too few. */
export type Seek = (group: readonly Expr[], skipped: number) => Expr;

/** A way to read groups in order from an input table's index, if the input and the engine allow it. */
export function seekIn(pass: Pass, input: Operator, keys: readonly Column[], order: SortKey): Seek | undefined {
  const index = pass.context.indexed ? input.indexOn?.([...keys, order.expr]) : undefined;
  if (!index) return undefined;
  pass.useIndex(index);
  return (group, skipped) => {
    const rows = selected(input.rows, [...keys, order.expr]);
    const value = present(rows.columns.at(-1), "ordered value");
    const own = filter(rows, allOf([matching(rows.columns, sameAs(group)), call("isnotnull", [value])]));
    const first = limit(sort(own, [sortKey(value, order.descending)]), 1, skipped);
    return { kind: "subquery", test: "scalar", operands: [], plan: selected(first, [value]), type: value.type };
  };
}
