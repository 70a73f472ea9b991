import type { FlowDeclaration } from "@millrace/plan";
import type { Cursor, Refusals } from "../syntax/cursor.ts";
import { parseDatasetName } from "./datasets.ts";
import { deferredQuery } from "./deferred.ts";

const LATEST_ROW = "Keep each key's latest row in a materialized view, with QUALIFY row_number() OVER (…) = 1.";

/** Both start a flow's body, or a statement of their own. */
export const REFUSED_CHANGE_CAPTURE: Refusals = { "AUTO CDC": LATEST_ROW, "APPLY CHANGES": LATEST_ROW };

/** What a flow does, as opposed to what it is called. */
type FlowBody = Pick<FlowDeclaration, "target" | "query" | "once">;

/** What follows CREATE FLOW. */
export function parseFlow(cursor: Cursor): FlowDeclaration {
  const origin = cursor.script.locate(cursor.at);
  const name = parseDatasetName(cursor);
  const comment = cursor.accept("COMMENT") ? cursor.string() : undefined;
  cursor.expect("AS");
  cursor.refuse(REFUSED_CHANGE_CAPTURE);
  return { kind: "flow", name, comment, ...parseInsert(cursor), origin };
}

/** DLT's manual has had ONCE on either side of INTO. */
function parseInsert(cursor: Cursor): FlowBody {
  cursor.expect("INSERT");
  cursor.refuse({ OVERWRITE: "A flow only appends. Use a materialized view." });
  const before = cursor.accept("ONCE");
  cursor.expect("INTO");
  const once = before || (!cursor.sees("ONCE BY") && cursor.seesName(1) && cursor.accept("ONCE"));
  const target = parseDatasetName(cursor);
  cursor.expect("BY NAME");
  cursor.refuse({ "REPLACE USING": LATEST_ROW, "REPLACE WHERE": "A flow only appends. Use a materialized view." });
  return { target, once, query: deferredQuery(cursor) };
}
