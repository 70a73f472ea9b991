import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const SUITE_FOLDER = fileURLToPath(new URL(".", import.meta.url));

export interface Query {
  readonly name: string;
  readonly sql: string;
  /** What Spark runs: `sql`, unless only Databricks has its syntax, or Spark would lose digits. */
  readonly sparkSql: string;
  /** Whether its rows must come in Spark's order. */
  readonly ordered: boolean;
  /** Whether its doubles may differ from Spark's in their last bits. */
  readonly approximate: boolean;
  readonly file: string;
  readonly line: number;
}

/** The queries of one file. */
export interface Topic {
  readonly name: string;
  readonly queries: readonly Query[];
}

/** Each query's rows are the table of its name. */
export function readTables(): Query[] {
  return topicsIn("tables").flatMap((topic) => topic.queries);
}

/** The first topic reads each table back whole. */
export function readTopics(): Topic[] {
  const stored = readTables().map((table) => {
    const sql = `SELECT * FROM ${table.name}`;
    return { ...table, name: `table_${table.name}`, sql, sparkSql: sql };
  });
  return [{ name: "tables", queries: stored }, ...topicsIn("queries")];
}

function topicsIn(folder: string): Topic[] {
  return readdirSync(join(SUITE_FOLDER, folder))
    .filter((file) => file.endsWith(".sql"))
    .sort()
    .map((file) => ({ name: basename(file, ".sql"), queries: queriesIn(join(SUITE_FOLDER, folder, file)) }));
}

function queriesIn(file: string): Query[] {
  let nextLine = 1;
  return readFileSync(file, "utf8")
    .split(/^(?=-- name:)/m)
    .flatMap((block) => {
      const line = nextLine + 1;
      nextLine += block.split("\n").length - 1;
      if (!block.startsWith("-- name:")) return [];
      const [, name, approximate, body] = /^-- name: (\w+)( \(approximate\))?\n(.+);\s*$/s.exec(block) ?? [];
      if (!name || !body) throw new Error(`${file}:${line}: expected "-- name: word", then a query and a semicolon`);
      const [sql = body, sparkSql = sql] = body.split(";\n-- on Spark:\n");
      return [{ name, sql, sparkSql, ordered: isOrdered(sql), approximate: approximate !== undefined, file, line }];
    });
}

function isOrdered(sql: string): boolean {
  let depth = 0;
  for (const [token] of sql.matchAll(/'(?:\\.|[^'\\])*'|[()]|\bORDER\s+BY\b/gi)) {
    if (token === "(") depth += 1;
    else if (token === ")") depth -= 1;
    else if (depth === 0 && !token.startsWith("'")) return true;
  }
  return false;
}
