import type { Bound, Ordering, WindowSpecification } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { parseExpression, parseExpressions, parseValue } from "./expressions.ts";

export function parseOrdering(cursor: Cursor): Ordering {
  const expression = parseExpression(cursor);
  const descending = cursor.acceptAny("ASC", "DESC") === "DESC";
  const nullsFirst = cursor.accept("NULLS") ? cursor.expectAny("FIRST", "LAST") === "FIRST" : !descending;
  return { expression, descending, nullsFirst };
}

/** What follows OVER, or AS in a WINDOW clause. */
export function parseWindow(cursor: Cursor): WindowSpecification {
  if (!cursor.sees("(")) return { base: cursor.name("a window"), partitionBy: [], orderBy: [], frame: undefined };
  return cursor.parenthesized(() => {
    const named = cursor.seesName() && [")", "PARTITION", "ORDER", "ROWS", "RANGE"].includes(cursor.peek(1).key);
    const base = named ? cursor.name() : undefined;
    const partitionBy = cursor.acceptAny("PARTITION BY", "DISTRIBUTE BY") ? parseExpressions(cursor) : [];
    const orderBy = cursor.acceptAny("ORDER BY", "SORT BY") ? cursor.list(() => parseOrdering(cursor)) : [];
    const frame = parseFrame(cursor);
    cursor.refuse({ GROUPS: "Use a ROWS or RANGE frame.", EXCLUDE: "Subtract the rows to leave out." });
    return { base, partitionBy, orderBy, frame };
  });
}

function parseFrame(cursor: Cursor): WindowSpecification["frame"] {
  const word = cursor.acceptAny("ROWS", "RANGE");
  if (!word) return undefined;
  const unit = word === "ROWS" ? "rows" : "range";
  if (!cursor.accept("BETWEEN")) return { unit, start: parseBound(cursor), end: { kind: "currentRow" } };
  const start = parseBound(cursor);
  cursor.expect("AND");
  return { unit, start, end: parseBound(cursor) };
}

function parseBound(cursor: Cursor): Bound {
  if (cursor.accept("CURRENT ROW")) return { kind: "currentRow" };
  const offset = cursor.accept("UNBOUNDED") ? undefined : parseValue(cursor);
  const preceding = cursor.expectAny("PRECEDING", "FOLLOWING") === "PRECEDING";
  if (offset) return { kind: preceding ? "preceding" : "following", offset };
  return { kind: preceding ? "unboundedPreceding" : "unboundedFollowing" };
}
