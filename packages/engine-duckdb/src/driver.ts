import type { Driver, OpenOptions, StoreSyntax } from "@millrace/engine";
import { duckdbDialect } from "./dialect/duckdb-dialect.ts";
import { publicColumn } from "./dialect/public-column.ts";
import { columnType } from "./dialect/storage.ts";
import { openReader } from "./sharing/reader.ts";
import { openWriter } from "./sharing/writer.ts";

const syntax: StoreSyntax = {
  // A transaction's snapshot of a database starts at its first look into it.
  beginRead: ["BEGIN; SELECT count(*) FROM duckdb_schemas()"],
  beginWrite: "BEGIN",
  findTable: (name) => `SELECT table_name FROM duckdb_tables() WHERE table_name = ${name}`,
  keyedTable: (columns, key) => `(${columns}, PRIMARY KEY (${key}))`,
  rowIdType: "BIGINT",
  nextRowId: (last) => `${last} + row_number() OVER ()`,
  stagedPosition: "rowid",
  renewTable: (relation) => `CREATE OR REPLACE TABLE ${relation} AS FROM ${relation}`,
  widenColumn: (relation, column, type) => [`ALTER TABLE ${relation} ALTER ${column} TYPE ${columnType(type)}`],
  publicColumn: (column, type) => publicColumn(column, type),
};

export async function duckdbDriver({ storage, access }: OpenOptions): Promise<Driver> {
  return {
    dialect: duckdbDialect,
    syntax,
    // A running statement takes one of the four threads of Node's pool. One is left for commits and files.
    capabilities: { parallelBatches: 3, indexes: false },
    ...(access === "write" ? await openWriter(storage) : openReader(storage)),
  };
}
