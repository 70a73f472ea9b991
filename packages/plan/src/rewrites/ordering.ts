import { newColumn, type SortKey } from "../expression.ts";
import { idsOf } from "../expression-tree.ts";
import type { Plan } from "../node.ts";
import { extend, passThrough, project, sort } from "../operators.ts";
import { withInputs } from "../plan-tree.ts";

/** Rows in no order, with the columns to order them by. */
export interface Ordering {
  /** Has the original plan's columns, and may have more. */
  readonly plan: Plan;
  /** Each is a column of `plan`. None if the rows had no order. */
  readonly keys: readonly SortKey[];
}

/** Takes out the sort that orders a plan's rows, carrying its keys up through projections, filters and limits. */
export function exposeOrder(plan: Plan): Ordering {
  if (plan.kind === "sort") {
    const items = plan.keys.map(({ expr }) => ({ column: newColumn("order", expr.type), expr }));
    const keys = plan.keys.map((key, index) => ({ ...key, expr: items[index]?.column ?? key.expr }));
    return { plan: extend(plan.input, items), keys };
  }
  if (plan.kind !== "project" && plan.kind !== "filter" && plan.kind !== "limit") return { plan, keys: [] };
  const { plan: input, keys } = exposeOrder(plan.input);
  if (keys.length === 0) return { plan, keys };
  if (plan.kind !== "project")
    return { plan: withInputs(plan, [plan.kind === "limit" ? sort(input, keys) : input]), keys };
  const own = idsOf(plan.columns);
  const carried = keys.flatMap(({ expr }) => (expr.kind === "column" && !own.has(expr.id) ? [passThrough(expr)] : []));
  return { plan: project(input, [...plan.items, ...carried]), keys };
}
