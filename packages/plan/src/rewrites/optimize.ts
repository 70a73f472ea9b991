import type { Plan } from "../node.ts";
import { pruneColumns } from "./prune-columns.ts";
import { pushFilters } from "./push-filters.ts";
import { unnestSubqueries } from "./unnest-subqueries.ts";

/**
 * An equal plan that engines run, and views maintain, more cheaply: subqueries become joins, filters move
 * down and into join conditions, and unread columns go. It has the same output columns, and a source,
 * map, check or materialize node that appeared twice is still one node.
 */
export function optimize(plan: Plan): Plan {
  return streamline(unnestSubqueries(plan));
}

/** The part of `optimize` that adds no join or aggregate, which over a stream would need state. */
export function streamline(plan: Plan): Plan {
  const pushed = new Map<Plan, Plan>();
  return pruneColumns(pushFilters(plan, pushed), (subquery) => pushFilters(subquery, pushed));
}
