import { atOrigin, type Binder, type Column, type Expr, type Plan } from "@millrace/plan";
import { lowerExpr } from "./lowering/expressions.ts";
import { lowerQueryIn } from "./lowering/queries.ts";
import { bindingsOf, rootContext, scopeOver } from "./lowering/scope.ts";
import type { SqlText } from "./sql-text.ts";
import { Cursor } from "./syntax/cursor.ts";
import { parseExpression } from "./syntax/expressions.ts";
import { parseQuery } from "./syntax/queries.ts";
import { templateScript } from "./syntax/script.ts";

/** The plan of one query, which may end in a semicolon. */
export function lowerQuery(text: SqlText, binder: Binder): Plan {
  return atOrigin(text.origin, () => {
    const cursor = new Cursor(templateScript(text));
    const query = parseQuery(cursor);
    cursor.accept(";");
    cursor.expectEnd();
    return lowerQueryIn(query, rootContext(cursor.script, binder));
  });
}

/** One expression over these columns. It may hold aggregates and windows, which its caller lifts or refuses. */
export function lowerExpression(text: SqlText, columns: readonly Column[], binder: Binder): Expr {
  return atOrigin(text.origin, () => {
    const cursor = new Cursor(templateScript(text));
    const expression = parseExpression(cursor);
    cursor.expectEnd();
    return lowerExpr(expression, scopeOver(rootContext(cursor.script, binder), bindingsOf(columns)));
  });
}
