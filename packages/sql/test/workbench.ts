import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Engine } from "@millrace/engine";
import { openSqlite } from "@millrace/engine-sqlite";
import {
  type Binder,
  extractUserCalls,
  MillraceError,
  nameKey,
  optimize,
  type Plan,
  parseFields,
  type Row,
  type SourceRequest,
  sourceNode,
  tableNode,
  type UserFunction,
  unknownName,
  values,
} from "@millrace/plan";
import { runOnEngine } from "@millrace/runtime";
import { afterAll, beforeAll } from "vitest";
import { declareSqlFile, lowerQuery, plainSql } from "../src/index.ts";

export const FILE = "/project/pipeline.sql";

export type Tables = Record<string, readonly [schema: string, rows: readonly Row[]]>;

export const TABLES: Tables = {
  orders: [
    "id INT, customer STRING, amount INT",
    [
      [1, "ada", 10],
      [2, "bo", 0],
      [3, "ada", null],
      [4, null, 5],
    ],
  ],
  customers: [
    "name STRING, city STRING",
    [
      ["ADA", "Oslo"],
      ["CY", "Lima"],
    ],
  ],
};

interface Setup {
  readonly tables?: Tables;
  readonly configuration?: Record<string, string>;
  readonly functions?: readonly UserFunction[];
}

/** A binder over tables in memory, which notes what it is asked. */
export function testBinder({ tables = TABLES, configuration = {}, functions = [] }: Setup = {}) {
  const requests: SourceRequest[] = [];
  const warnings: { code: string; message: string; origin: unknown }[] = [];
  const unavailable = (): never => {
    throw new Error("SQL has no use for this.");
  };
  const binder: Binder = {
    configuration,
    dataset(name, stream, origin) {
      if (typeof name !== "string") return unavailable();
      const table = new Map(Object.entries(tables)).get(nameKey(name));
      if (!table) throw unknownName("UNKNOWN_DATASET", "dataset", name, Object.keys(tables), origin);
      const fields = parseFields(table[0]);
      return stream ? tableNode(name, fields, { kind: "stream", changes: stream }) : values(fields, table[1]);
    },
    source(request) {
      requests.push(request);
      const { connector, streaming, origin, fields = parseFields("id INT") } = request;
      const hiddenFields = parseFields("_metadata STRUCT<file_name: STRING>");
      const described = { identity: "", options: {}, settings: {}, watchable: true };
      return sourceNode({ connector, streaming, origin, fields, hiddenFields, ...described });
    },
    rowFunction: unavailable,
    cached: unavailable,
    userFunction: (name) => functions.find((candidate) => candidate.name === name),
    warn: (code, message, details) => void warnings.push({ code, message, origin: details?.origin }),
  };
  return { ...binder, requests, warnings };
}

export function lower(sql: string, binder: Binder = testBinder()): Plan {
  return lowerQuery(plainSql(sql), binder);
}

/** A file's declarations. It must have no mistake. */
export function declare(text: string, binder: Binder = testBinder()) {
  const { declarations, errors } = declareSqlFile(FILE, text, binder);
  if (errors[0]) throw errors[0];
  return declarations.filter((declaration) => declaration.kind !== "function");
}

export function declareDataset(text: string, binder: Binder = testBinder()) {
  const dataset = declare(text, binder).at(-1);
  if (dataset?.kind !== "dataset") throw new Error("The last statement declares no dataset.");
  return dataset;
}

export function errorOf(work: () => unknown): MillraceError {
  try {
    work();
  } catch (error) {
    if (error instanceof MillraceError) return error;
    throw error;
  }
  throw new Error("Nothing was refused.");
}

/** The first mistake in a file, in reading it or in binding its queries. */
export function mistakeIn(text: string, binder: Binder = testBinder()): MillraceError {
  return errorOf(() => declare(text, binder).map(({ query }) => query?.(binder)));
}

/** Runs plans on SQLite for the tests of one file. */
export function useEngine() {
  let storage: string;
  let engine: Engine;
  beforeAll(async () => {
    storage = await mkdtemp(join(tmpdir(), "millrace-sql-"));
    engine = await openSqlite({ storage, access: "write" });
  });
  afterAll(async () => {
    await engine.close();
    await rm(storage, { recursive: true, force: true });
  });
  const read = async (plan: Plan): Promise<Row[]> => {
    const batch = await engine.begin([]);
    try {
      const rows: Row[] = [];
      for await (const piece of batch.read(await runOnEngine(batch, plan))) rows.push(...piece);
      return rows;
    } finally {
      await batch.close();
    }
  };
  return { read, run: (plan: Plan) => read(optimize(extractUserCalls(plan))) };
}
