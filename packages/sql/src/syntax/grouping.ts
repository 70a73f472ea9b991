import type { Expression, Grouping } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { parseExpression } from "./expressions.ts";
import { errorAt } from "./script.ts";

export const MAX_GROUPING_SETS = 4096;

type Sets = readonly (readonly Expression[])[];

/** What follows GROUP BY. */
export function parseGrouping(cursor: Cursor): Grouping {
  if (cursor.accept("ALL")) return { kind: "all" };
  const keys: Expression[] = [];
  let plain = true;
  const elements = cursor.list((): Sets => {
    const sets = parseAnalytics(cursor, keys);
    plain &&= sets === undefined;
    return sets ?? [parseSet(cursor, keys)];
  });
  if (!plain) return { kind: "sets", keys, sets: product(cursor, elements) };
  const suffix = cursor.acceptAny("WITH ROLLUP", "WITH CUBE");
  const terms = elements.flat();
  const sets = suffix === "WITH CUBE" ? cube(cursor, terms) : suffix ? rollup(terms) : parseAnalytics(cursor, keys);
  return sets ? { kind: "sets", keys, sets } : { kind: "keys", keys };
}

/** ROLLUP, CUBE or GROUPING SETS, if one comes next. Its expressions are added to `keys`. */
function parseAnalytics(cursor: Cursor, keys: Expression[]): Sets | undefined {
  const form = cursor.acceptAny("ROLLUP (", "CUBE (", "GROUPING SETS (");
  if (!form) return undefined;
  const nestable = form === "GROUPING SETS (";
  const term = (): Sets => (nestable && parseAnalytics(cursor, keys)) || [parseSet(cursor, keys)];
  const terms = cursor.list(() => cursor.nested(term)).flat();
  checkCount(cursor, terms.length);
  cursor.expect(")");
  return nestable ? terms : form === "CUBE (" ? cube(cursor, terms) : rollup(terms);
}

function parseSet(cursor: Cursor, keys: Expression[]): Expression[] {
  if (cursor.accept("( )")) return [];
  const expression = parseExpression(cursor);
  const set = expression.kind === "tuple" ? expression.items.map((item) => item.expression) : [expression];
  for (const key of set) keys.push(key);
  return set;
}

function rollup(terms: Sets): Sets {
  return Array.from({ length: terms.length + 1 }, (_, dropped) => terms.slice(0, terms.length - dropped).flat());
}

function cube(cursor: Cursor, terms: Sets): Sets {
  return product(
    cursor,
    terms.map((term) => [term, []]),
  );
}

function product(cursor: Cursor, factors: readonly Sets[]): Sets {
  return factors.reduce(
    (sets, factor) => {
      checkCount(cursor, sets.length * factor.length);
      return sets.flatMap((set) => factor.map((more) => [...set, ...more]));
    },
    [[]],
  );
}

function checkCount(cursor: Cursor, count: number): void {
  if (count <= MAX_GROUPING_SETS) return;
  const message = `This GROUP BY has more than ${MAX_GROUPING_SETS} grouping sets.`;
  throw errorAt(cursor.script, cursor.at, "TOO_MANY_GROUPING_SETS", message, "List the sets that you need.");
}
