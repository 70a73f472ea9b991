import { type SortKey, sameName } from "@millrace/plan";
import type { Ordering } from "../syntax/ast.ts";
import { lowerExpr } from "./expressions.ts";
import { type PlacedExpr, selectedAt } from "./grouping.ts";
import { findReference, type Scope } from "./scope.ts";
import type { SelectList } from "./select-list.ts";
import { sortKeyOf } from "./windows.ts";

/** A key is a position, or an expression in which a selected column's name hides the input's. */
export function lowerOrdering(
  orderBy: readonly Ordering[],
  { bindings }: Pick<SelectList, "bindings">,
  outer: Scope,
): (SortKey & PlacedExpr)[] {
  const scope = { ...outer, names: [bindings, ...outer.input] };
  const columns = bindings.map(({ column }) => column);
  return orderBy.flatMap((ordering) => {
    const { expression } = ordering;
    const exprs =
      orderBy.length === 1 && meansAll(ordering, scope)
        ? columns
        : [selectedAt(expression, columns, "ORDER", scope.script) ?? lowerExpr(expression, scope)];
    return exprs.map((expr) => ({ ...sortKeyOf(ordering, expr, scope.script), at: expression.at }));
  });
}

function meansAll({ expression }: Ordering, scope: Scope): boolean {
  if (expression.kind !== "reference" || !sameName(expression.parts.join("."), "all")) return false;
  return findReference(expression.parts, scope) === undefined;
}
