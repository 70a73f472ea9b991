import type { Engine } from "@millrace/engine";
import {
  type Binder,
  type Field,
  fixClock,
  MillraceError,
  nameKey,
  optimize,
  type Plan,
  parseType,
  present,
  type Row,
  type TableDefinition,
  tableNode,
  typeName,
  unknownName,
  visibleColumns,
} from "@millrace/plan";
import { lowerQuery, plainSql } from "@millrace/sql";
import { type Failure, type Result, readRecorded } from "./answer.ts";
import { fromCell, toCell } from "./cell.ts";
import { type Query, readTables } from "./suite.ts";

const NOW_MS = Date.UTC(2025, 5, 15, 12);

export type Attempt = Result | (Failure & { readonly cause: MillraceError });

/** The suite's tables with the rows that Spark gave for them, so that no SQL of Millrace's has a part in them. */
export function recordedTables(): { table: TableDefinition; rows: Row[] }[] {
  const recorded = readRecorded("tables");
  return readTables().map(({ name }) => {
    const answer = recorded.get(`table_${name}`);
    if (!answer || "error" in answer) throw new Error(`Spark's rows of table ${name} are not recorded.`);
    const fields = answer.columns.map(([column, type]): Field => ({ name: column, type: parseType(type) }));
    const rows = answer.rows.map((row) => fields.map((field, index) => fromCell(row[index] ?? null, field.type)));
    return { table: { name, fields, role: "dataset" }, rows };
  });
}

export async function storeTables(engine: Engine): Promise<void> {
  const changes = recordedTables().flatMap(({ table, rows }) => [
    { kind: "ensureTable", table } as const,
    { kind: "appendRows", table, rows, time: NOW_MS } as const,
  ]);
  await engine.alter(changes);
}

/** Millrace's answer in the form of Spark's. An error that is no `MillraceError` is a fault, and is thrown. */
export async function attempt(engine: Engine, query: Query): Promise<Attempt> {
  const { tables } = await engine.catalog();
  let stage: Failure["stage"] = "analysis";
  try {
    const plan = lower(query, tables);
    stage = "execution";
    const rows = await readAll(engine, [...tables.keys()], fixClock(optimize(plan), NOW_MS));
    const columns = visibleColumns(plan);
    return {
      columns: columns.map((column) => [column.name, typeName(column.type)]),
      rows: rows.map((row) =>
        columns.map((column) => toCell(present(row[plan.columns.indexOf(column)], column.name), column.type)),
      ),
    };
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    return { error: error.code, stage, cause: error };
  }
}

async function readAll(engine: Engine, tables: readonly string[], plan: Plan): Promise<Row[]> {
  const batch = await engine.begin(tables);
  try {
    const rows: Row[] = [];
    for await (const piece of batch.read(plan)) rows.push(...piece);
    return rows;
  } finally {
    await batch.close();
  }
}

export function lower(query: Query, tables: ReadonlyMap<string, TableDefinition>): Plan {
  return lowerQuery(plainSql(query.sql, { file: query.file, line: query.line, column: 1 }), binderOver(tables));
}

function binderOver(tables: ReadonlyMap<string, TableDefinition>): Binder {
  const unavailable = (): never => {
    throw new Error("The suite's queries read only its tables.");
  };
  return {
    configuration: {},
    dataset(name, stream, origin) {
      if (typeof name !== "string" || stream) return unavailable();
      const table = tables.get(nameKey(name));
      if (!table) throw unknownName("TABLE_OR_VIEW_NOT_FOUND", "table", name, [...tables.keys()], origin);
      return tableNode(table.name, table.fields, { kind: "current" });
    },
    source: unavailable,
    rowFunction: unavailable,
    userFunction: () => undefined,
    cached: unavailable,
    warn: () => undefined,
  };
}
