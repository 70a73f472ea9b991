import type { CaptureDeclaration, ColumnChoice, FlowDeclaration, RowExpression } from "@millrace/plan";
import type { Cursor } from "../syntax/cursor.ts";
import { errorAt } from "../syntax/script.ts";
import { parseDatasetName } from "./datasets.ts";
import { deferredExpression, deferredRelation } from "./deferred.ts";

export const CAPTURE_KEYWORDS = ["AUTO CDC", "APPLY CHANGES"] as const;

type Clauses = Partial<CaptureDeclaration>;

const PLACE = "in a CDC flow's options";

/** Each clause's keywords, and the parser of its rest. They may come in any order. */
const CLAUSES: Readonly<Record<string, (cursor: Cursor, expression: () => RowExpression) => Clauses>> = {
  KEYS: (cursor) => ({ keys: names(cursor) }),
  "IGNORE NULL UPDATES": (cursor) => {
    cursor.refuse({ ON: "IGNORE NULL UPDATES holds for every column. Leave out the list." });
    return { ignoreNullUpdates: true };
  },
  "APPLY AS DELETE WHEN": (_, expression) => ({ applyAsDeletes: expression() }),
  "APPLY AS TRUNCATE WHEN": (_, expression) => ({ applyAsTruncates: expression() }),
  "SEQUENCE BY": (cursor, expression) => ({ sequenceBy: cursor.list(expression) }),
  COLUMNS: (cursor) => ({ columns: choice(cursor) }),
  "STORED AS SCD TYPE": (cursor) => {
    const { text } = cursor.peek();
    if (text !== "1" && text !== "2") throw cursor.unexpected("1 or 2");
    cursor.next();
    return { scdType: text === "1" ? 1 : 2 };
  },
  "TRACK HISTORY ON": (cursor) => ({ trackHistory: choice(cursor) }),
};

/** What follows AUTO CDC or APPLY CHANGES. */
export function parseCapture(
  cursor: Cursor,
): Pick<FlowDeclaration, "query" | "once" | "capture"> & { readonly target: string } {
  const once = cursor.accept("ONCE");
  cursor.expect("INTO");
  const target = parseDatasetName(cursor);
  cursor.expect("FROM");
  const fromSnapshots = !["KEYS", "."].includes(cursor.peek(1).key) && cursor.accept("SNAPSHOT");
  const { query, qualifier } = deferredRelation(cursor);
  const expression = (): RowExpression => deferredExpression(cursor, qualifier, PLACE);
  const allowed = Object.keys(CLAUSES).filter((keywords) => !fromSnapshots || !/^(APPLY|IGNORE)/.test(keywords));
  const given = new Map<string, Clauses>();
  for (
    let { at } = cursor, keywords = cursor.acceptAny(...allowed);
    keywords;
    at = cursor.at, keywords = cursor.acceptAny(...allowed)
  ) {
    if (given.has(keywords)) throw errorAt(cursor.script, at, "SQL_SYNTAX", `${keywords} is given twice.`, "Keep one.");
    given.set(keywords, CLAUSES[keywords]?.(cursor, expression) ?? {});
  }
  cursor.refuse({ WHERE: "Filter the source in a view, or in a subquery after FROM." });
  cursor.expectEnd();
  const missing = (fromSnapshots ? ["KEYS"] : ["KEYS", "SEQUENCE BY"]).find((keywords) => !given.has(keywords));
  if (missing) throw cursor.unexpected(missing);
  const defaults: CaptureDeclaration = {
    fromSnapshots,
    keys: [],
    sequenceBy: [],
    ignoreNullUpdates: false,
    scdType: 1,
  };
  return { target, query, once, capture: Object.assign(defaults, ...given.values()) };
}

function names(cursor: Cursor): string[] {
  return (cursor.sees("(") ? cursor.names() : cursor.list(() => cursor.name("a column name"))).map(({ text }) => text);
}

function choice(cursor: Cursor): ColumnChoice {
  if (!cursor.accept("*")) return { except: false, names: names(cursor) };
  return { except: true, names: cursor.accept("EXCEPT") ? names(cursor) : [] };
}
