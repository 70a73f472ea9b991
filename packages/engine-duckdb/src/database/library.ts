import { createRequire } from "node:module";
import type * as DuckDB from "@duckdb/node-api";

let library: typeof DuckDB | undefined;

/** Loaded at its first use: a reader that is served by another process never needs it. */
export function duckdb(): typeof DuckDB {
  const loaded: typeof DuckDB = library ?? createRequire(import.meta.url)("@duckdb/node-api");
  library = loaded;
  return loaded;
}
