import type { Binder, Column, Expr, Plan } from "@millrace/plan";
import { lowerPerRow } from "../lowering/expressions.ts";
import { lowerQueryIn } from "../lowering/queries.ts";
import { lowerRelation } from "../lowering/relations.ts";
import { bindingsOf, rootContext, scopeOver } from "../lowering/scope.ts";
import type { Cursor } from "../syntax/cursor.ts";
import { parseExpression } from "../syntax/expressions.ts";
import { parseQuery } from "../syntax/queries.ts";
import { parseUnaliased } from "../syntax/relations.ts";

/** Parses a query now, to be lowered once the datasets that it reads are known. */
export function deferredQuery(cursor: Cursor): (binder: Binder) => Plan {
  const { script } = cursor;
  const query = parseQuery(cursor);
  return (binder) => lowerQueryIn(query, rootContext(script, binder));
}

/** The same for an expression over a row of `table`. `place` is as in "in an expectation". */
export function deferredExpression(
  cursor: Cursor,
  table: string,
  place: string,
): (columns: readonly Column[], binder: Binder) => Expr {
  const { script } = cursor;
  const expression = parseExpression(cursor);
  return (columns, binder) =>
    lowerPerRow(expression, scopeOver(rootContext(script, binder), bindingsOf(columns, table.split("."))), place);
}

/** The same for a table, a source or a subquery. `qualifier` is the name that may stand before its columns. */
export function deferredRelation(cursor: Cursor): {
  readonly query: (binder: Binder) => Plan;
  readonly qualifier: string;
} {
  const { script } = cursor;
  const relation = parseUnaliased(cursor);
  const qualifier = relation.kind === "read" && relation.target.kind === "table" ? relation.target.parts.join(".") : "";
  return { query: (binder) => lowerRelation(relation, rootContext(script, binder)).plan, qualifier };
}
