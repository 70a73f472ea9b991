import type { Name } from "./ast.ts";
import type { Cursor } from "./cursor.ts";

/** Words that are never a column or an alias unless they are quoted. */
const RESERVED = new Set(
  "AND AS CREATE ELSE EXCEPT FROM HAVING INTERSECT JOIN ON OR SELECT THEN UNION WHEN WHERE".split(" "),
);

/** Words that may name a column, but start a clause where an alias without AS could stand. */
const CLAUSE_WORDS = new Set(
  `ANTI BETWEEN CASE CLUSTER COLLATE CROSS DISTRIBUTE FETCH FOR FULL GROUP IN INNER INTO IS LATERAL LEFT LIKE LIMIT MINUS
  NATURAL NOT NULL OFFSET ORDER OUTER OVER PIVOT QUALIFY RIGHT SEMI SORT TABLESAMPLE UNPIVOT USING WATERMARK WINDOW WITH`.split(
    /\s+/,
  ),
);

export function isReserved(key: string): boolean {
  return RESERVED.has(key);
}

/** An alias that follows without AS. */
export function bareAlias(cursor: Cursor): Name | undefined {
  const { key } = cursor.peek();
  if (!cursor.seesName() || RESERVED.has(key)) return undefined;
  const endsItem = [",", "FROM"].includes(cursor.peek(1).key);
  return CLAUSE_WORDS.has(key) && !endsItem ? undefined : cursor.name();
}

const AFTER_QUERY = new Set([")", "UNION", "INTERSECT", "EXCEPT", "MINUS", "ORDER", "LIMIT", "OFFSET"]);

/** Whether the next token opens parentheses that hold a query, and not an expression or a join that starts with one. */
export function seesSubquery(cursor: Cursor): boolean {
  if (!cursor.sees("(")) return false;
  let ahead = 1;
  for (; cursor.peek(ahead).key === "("; ahead++) {
    if (!AFTER_QUERY.has(cursor.peek(cursor.pastParentheses(ahead)).key)) return false;
  }
  const [{ key }, following] = [cursor.peek(ahead), cursor.peek(ahead + 1)];
  if (key === "VALUES") return following.key === "(" || following.kind === "number" || following.kind === "string";
  return key === "SELECT" || key === "FROM" || ((key === "WITH" || key === "TABLE") && following.kind !== "symbol");
}
