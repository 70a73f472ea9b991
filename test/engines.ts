import type { Driver, Engine, OpenOptions } from "@millrace/engine";
import { duckdbDriver, openDuckdb } from "@millrace/engine-duckdb";
import { openSqlite, sqliteDriver } from "@millrace/engine-sqlite";

export interface EngineUnderTest {
  readonly name: string;
  open(options: OpenOptions): Promise<Engine>;
  /** What `open` builds on, for tests that put faults beneath it. */
  driver(options: OpenOptions): Driver | Promise<Driver>;
}

/** The engines that need no server. Suites that hold for every engine run on each of these, or on MILLRACE_ENGINE. */
export const ENGINES: readonly EngineUnderTest[] = [
  { name: "sqlite", open: openSqlite, driver: sqliteDriver },
  { name: "duckdb", open: openDuckdb, driver: duckdbDriver },
].filter(({ name }) => name === (process.env.MILLRACE_ENGINE ?? name));
