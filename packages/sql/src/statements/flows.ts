import { type FlowDeclaration, OUTPUT_MODES, sameName, unknownName } from "@millrace/plan";
import type { Cursor } from "../syntax/cursor.ts";
import { parseProperties } from "../syntax/properties.ts";
import { CAPTURE_KEYWORDS, parseCapture } from "./change-capture.ts";
import { parseDatasetName } from "./datasets.ts";
import { deferredQuery } from "./deferred.ts";

/** What a flow does, as opposed to what it is called. */
type FlowBody = Pick<FlowDeclaration, "target" | "query" | "once">;

/** What follows CREATE FLOW. */
export function parseFlow(cursor: Cursor): FlowDeclaration {
  const origin = cursor.script.locate(cursor.at);
  const name = parseDatasetName(cursor);
  const comment = cursor.accept("COMMENT") ? cursor.string() : undefined;
  const options = cursor.accept("OPTIONS") ? parseOptions(cursor) : {};
  cursor.expect("AS");
  const body = cursor.acceptAny(...CAPTURE_KEYWORDS) ? parseCapture(cursor) : parseInsert(cursor);
  return { kind: "flow", name, comment, ...options, ...body, origin };
}

/** AUTO CDC or APPLY CHANGES as a statement of its own. Its flow is named after its table. */
export function parseUnnamedCapture(cursor: Cursor): FlowDeclaration {
  const origin = cursor.script.locate(cursor.at);
  const body = parseCapture(cursor);
  return { kind: "flow", name: body.target, ...body, origin };
}

const FLOW_OPTIONS = ["checkpointLocation", "outputMode"] as const;

function parseOptions(cursor: Cursor): Pick<FlowDeclaration, (typeof FLOW_OPTIONS)[number]> {
  const options = parseProperties(cursor).map(({ name, value }) => {
    const known = FLOW_OPTIONS.find((option) => sameName(option, name.text));
    if (!known)
      throw unknownName("UNKNOWN_OPTION", "flow option", name.text, FLOW_OPTIONS, cursor.script.locate(name.at));
    if (known !== "outputMode") return [known, value];
    const mode = OUTPUT_MODES.find((one) => sameName(one, value));
    if (mode) return [known, mode];
    throw unknownName("INVALID_OPTION", "output mode", value, OUTPUT_MODES, cursor.script.locate(name.at));
  });
  return Object.fromEntries(options);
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
  cursor.refuse({
    "REPLACE USING": "Use AUTO CDC INTO.",
    "REPLACE WHERE": "A flow only appends. Use a materialized view.",
  });
  return { target, once, query: deferredQuery(cursor) };
}
