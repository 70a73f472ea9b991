import type { DatasetDeclaration } from "@millrace/plan";
import type { Cursor } from "../syntax/cursor.ts";
import { datasetName } from "../syntax/relations.ts";
import { unsupported } from "../syntax/script.ts";
import { deferredQuery } from "./deferred.ts";
import { parseTableClauses } from "./table-clauses.ts";
import { parseTableElements } from "./table-elements.ts";

/** Each kind of dataset, in today's spellings and the older ones. */
const KINDS = new Map<string, DatasetDeclaration["type"]>([
  ["STREAMING TABLE", "streamingTable"],
  ["STREAMING LIVE TABLE", "streamingTable"],
  ["INCREMENTAL LIVE TABLE", "streamingTable"],
  ["MATERIALIZED VIEW", "materializedView"],
  ["LIVE TABLE", "materializedView"],
  ["VIEW", "view"],
  ["LIVE VIEW", "view"],
  ["STREAMING VIEW", "view"],
  ["STREAMING LIVE VIEW", "view"],
  ["INCREMENTAL LIVE VIEW", "view"],
]);

/** What follows CREATE [OR REFRESH], for a table or a view. */
export function parseDataset(cursor: Cursor): DatasetDeclaration {
  const hidden = cursor.acceptAny("PRIVATE", "TEMPORARY", "TEMP") !== undefined;
  const type = parseKind(cursor);
  cursor.accept("IF NOT EXISTS");
  const origin = cursor.script.locate(cursor.at);
  const name = parseDatasetName(cursor);
  const { columns, expectations } = cursor.sees("(")
    ? parseTableElements(cursor, name)
    : { columns: [], expectations: [] };
  const clauses = parseTableClauses(cursor, type);
  const writtenByFlows = type === "streamingTable" && cursor.peek().kind === "end";
  if (!writtenByFlows && !cursor.sees("SELECT")) cursor.expect("AS");
  return {
    kind: "dataset",
    type,
    name,
    query: writtenByFlows ? undefined : deferredQuery(cursor),
    columns: columns.length > 0 ? columns : undefined,
    expectations,
    private: hidden && type !== "view",
    ...clauses,
    origin,
  };
}

export function parseDatasetName(cursor: Cursor): string {
  if (cursor.sees("AS")) throw cursor.unexpected("a name");
  return datasetName(cursor.dottedName("a name"));
}

function parseKind(cursor: Cursor): DatasetDeclaration["type"] {
  const type = KINDS.get(cursor.acceptAny(...KINDS.keys()) ?? "");
  if (type) return type;
  const { key, at } = cursor.peek();
  const refuse = (hint: string): Error => unsupported(cursor.script, at, `CREATE ${key}`, hint);
  if (key === "TABLE") throw refuse("Write CREATE MATERIALIZED VIEW, or CREATE STREAMING TABLE for a stream.");
  if (key === "FUNCTION") throw refuse("Write it in TypeScript, with sqlFunction.");
  if (["SCHEMA", "DATABASE", "CATALOG"].includes(key)) throw refuse("Remove it: a qualified name needs no schema.");
  if (key === "WIDGET") throw refuse("Put the value in the project's configuration.");
  if (key === "STREAMING" || key === "LIVE" || key === "MATERIALIZED") {
    cursor.next();
    cursor.expect(key === "MATERIALIZED" ? "VIEW" : "TABLE");
  }
  throw cursor.unexpected("STREAMING TABLE, MATERIALIZED VIEW, VIEW or FLOW");
}
