import { type LimitNode, limit, type Plan, type SortKey, sort } from "@millrace/plan";
import { type Circuit, NotIncremental } from "../circuit.ts";
import { byGroup } from "../groups/by-group.ts";
import { groupReader } from "../groups/group-reader.ts";
import { topRows } from "../groups/top-rows.ts";
import type { Operator } from "../operator.ts";
import { narrowed } from "./project.ts";

/** ORDER BY with LIMIT: the first rows of one group. An OFFSET is then cut from those at every change. */
export function limited(circuit: Circuit, input: Operator, node: LimitNode, order: readonly SortKey[]): Operator {
  const { count, offset } = node;
  if (count === undefined) throw new NotIncremental("it has an OFFSET with no LIMIT, so any change may move every row");
  const inOrder = (rows: Plan): Plan => (order.length > 0 ? sort(rows, order) : rows);
  const reach = Math.min(count + offset, Number.MAX_SAFE_INTEGER);
  const top = topRows(circuit, input, { keys: [], order, count: reach, pick: (rows) => limit(inOrder(rows), reach) });
  circuit.steps.push(
    `Keep the first ${reach === 1 ? "row" : `${reach} rows`}, and look for more only when some leave.`,
  );
  if (offset === 0) return narrowed(top, node.columns);
  const cut = (rows: Plan): Plan => limit(inOrder(rows), count, offset);
  const read = groupReader(circuit, top, []);
  const page = byGroup(circuit, {
    kind: "page",
    input: top,
    keys: [],
    severalRows: true,
    rows: cut(top.rows),
    update: ({ pass, groups, change }) => cut(read(pass, groups, change)),
  });
  return narrowed(page, node.columns);
}
