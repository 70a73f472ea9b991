import type { DatasetDeclaration } from "@millrace/plan";
import type { Cursor } from "../syntax/cursor.ts";
import { parseProperties } from "../syntax/properties.ts";
import { parseDatasetName } from "./datasets.ts";

/** What follows CREATE SINK. */
export function parseSink(cursor: Cursor): DatasetDeclaration {
  const origin = cursor.script.locate(cursor.at);
  const name = parseDatasetName(cursor);
  const comment = cursor.accept("COMMENT") ? cursor.string() : undefined;
  cursor.expect("USING");
  const format = cursor.name("a format").text;
  const options = Object.fromEntries(
    (cursor.accept("OPTIONS") ? parseProperties(cursor) : []).map((option) => [option.name.text, option.value]),
  );
  return {
    kind: "dataset",
    type: "sink",
    name,
    comment,
    query: undefined,
    expectations: [],
    sink: { format, options, origin },
    origin,
  };
}
