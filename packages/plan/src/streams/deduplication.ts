import { present } from "../error.ts";
import { type Column, type Expr, intLiteral, sortKey } from "../expression.ts";
import { call, windowCall } from "../functions/index.ts";
import type { Deduplication, Plan } from "../node.ts";
import { distinct, filter, keepColumns } from "../operators.ts";
import { isStreaming } from "../plan-tree.ts";
import { liftWindows } from "../select.ts";

/** One row for each value of the keys. Hidden columns are dropped. */
export function dropDuplicates(input: Plan, deduplication: Deduplication): Plan {
  const node = distinct(input);
  if (isStreaming(input)) return { ...node, deduplication };
  const { keys } = deduplication;
  return node.columns.every((column) => keys.includes(column)) ? node : firstOfEach(node.input, keys, undefined);
}

/** Of the rows that agree in the keys, one with the least `order`. */
export function firstOfEach(rows: Plan, keys: readonly Column[], order: Expr | undefined): Plan {
  const orderBy = [sortKey(order ?? present(keys[0], "key"), false, false)];
  const place = windowCall({ name: "row_number", args: [] }, { partitionBy: keys, orderBy, frame: undefined });
  const { plan, exprs } = liftWindows(rows, [place]);
  return keepColumns(filter(plan, call("=", [present(exprs[0], "row number"), intLiteral(1)])), rows.columns);
}
