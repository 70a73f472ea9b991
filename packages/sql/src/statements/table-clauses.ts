import type { DatasetDeclaration } from "@millrace/plan";
import type { Cursor, Refusals } from "../syntax/cursor.ts";
import { parseProperties } from "../syntax/properties.ts";
import { errorAt, unsupported } from "../syntax/script.ts";
import { parseSchedule, parseTrigger } from "./schedules.ts";

export type TableClauses = Pick<
  DatasetDeclaration,
  "comment" | "properties" | "partitionBy" | "clusterBy" | "conf" | "schedule" | "refreshPolicy" | "outputMode"
>;

interface Clause {
  readonly keywords: string;
  /** Clauses of one topic exclude each other. */
  readonly topic: string;
  readonly types: readonly DatasetDeclaration["type"][];
  parse(cursor: Cursor): TableClauses;
}

const STORED = ["streamingTable", "materializedView"] as const;
const ANY = [...STORED, "view"] as const;

const CLAUSES: readonly Clause[] = [
  { keywords: "COMMENT", topic: "comment", types: ANY, parse: (cursor) => ({ comment: cursor.string() }) },
  { keywords: "TBLPROPERTIES", topic: "list of properties", types: ANY, parse: parseTableProperties },
  { keywords: "PARTITIONED BY", topic: "partitioning", types: STORED, parse: parsePartitioning },
  { keywords: "CLUSTER BY", topic: "clustering", types: STORED, parse: parseClustering },
  { keywords: "USING", topic: "format", types: STORED, parse: parseFormat },
  { keywords: "SCHEDULE", topic: "schedule", types: STORED, parse: parseSchedule },
  { keywords: "TRIGGER", topic: "schedule", types: STORED, parse: parseTrigger },
  { keywords: "REFRESH POLICY", topic: "refresh policy", types: ["materializedView"], parse: parseRefreshPolicy },
  { keywords: "OUTPUT MODE", topic: "mode of output", types: STORED, parse: parseOutputMode },
];

const FILTER_IN_VIEW = "Filter the rows in a view over the table.";

const REFUSED_CLAUSES: Refusals = {
  LOCATION: 'Remove it: tables are kept under "storage" in the project\'s settings.',
  "WITH ROW FILTER": FILTER_IN_VIEW,
  "ROW FILTER": FILTER_IN_VIEW,
  "DEFAULT COLLATION": "Text is compared by code point. Use lower(…) to ignore case.",
  "CLUSTERED BY": "Use CLUSTER BY.",
  "STORED AS": "Remove it: the engine decides how tables are stored.",
  OPTIONS: "Use TBLPROPERTIES.",
  FLOW: "Declare the table, and then CREATE FLOW name AS INSERT INTO table BY NAME.",
};

/** The clauses between a dataset's columns and its query, in any order. */
export function parseTableClauses(cursor: Cursor, type: DatasetDeclaration["type"]): TableClauses {
  const topics = new Set<string>();
  let clauses: TableClauses = {};
  while (true) {
    const { at, script } = cursor;
    cursor.refuse(REFUSED_CLAUSES);
    const clause = CLAUSES.find(({ keywords }) => cursor.accept(keywords));
    if (!clause) return clauses;
    if (!clause.types.includes(type)) {
      const noun = type === "view" ? "view" : "streaming table";
      throw unsupported(script, at, `${clause.keywords} on a ${noun}`, "Remove it, or make this a materialized view.");
    }
    if (topics.has(clause.topic)) {
      throw errorAt(script, at, "SQL_SYNTAX", `This dataset already has a ${clause.topic}.`, "Keep one.");
    }
    topics.add(clause.topic);
    clauses = { ...clauses, ...clause.parse(cursor) };
  }
}

function parseTableProperties(cursor: Cursor): TableClauses {
  const properties = new Map<string, string>();
  for (const { name, value } of parseProperties(cursor)) {
    if (properties.has(name.text)) {
      throw errorAt(cursor.script, name.at, "SQL_SYNTAX", `The property "${name.text}" is set twice.`, "Keep one.");
    }
    properties.set(name.text, value);
  }
  return { properties: Object.fromEntries(properties) };
}

function parsePartitioning(cursor: Cursor): TableClauses {
  const column = (): string => {
    const { text, at } = cursor.name("a column name");
    if (!cursor.sees("(") && !cursor.seesName()) return text;
    const hint = "Declare or select the column, and give just its name here.";
    throw unsupported(cursor.script, at, `A ${cursor.sees("(") ? "transform" : "type"} in PARTITIONED BY`, hint);
  };
  return { partitionBy: cursor.parenthesized(() => cursor.list(column)) };
}

function parseClustering(cursor: Cursor): TableClauses {
  return cursor.acceptAny("AUTO", "NONE") ? {} : { clusterBy: cursor.names().map(({ text }) => text) };
}

/** DELTA is what DLT assumes, so naming it asks for nothing. */
function parseFormat(cursor: Cursor): TableClauses {
  const { text, at } = cursor.name("a format");
  if (text.toUpperCase() === "DELTA") return {};
  throw unsupported(cursor.script, at, `USING ${text}`, "Remove it: the engine decides how tables are stored.");
}

function parseOutputMode(cursor: Cursor): TableClauses {
  const mode = cursor.expectAny("APPEND", "UPDATE", "COMPLETE");
  return { outputMode: mode === "APPEND" ? "append" : mode === "UPDATE" ? "update" : "complete" };
}

function parseRefreshPolicy(cursor: Cursor): TableClauses {
  const policy = cursor.expectAny("AUTO", "FULL", "INCREMENTAL STRICT", "INCREMENTAL");
  return { refreshPolicy: policy === "AUTO" ? "auto" : policy === "FULL" ? "full" : "incremental" };
}
