import type { Engine, OpenOptions } from "@millrace/engine";
import { openSqlite, tryLockFile } from "@millrace/engine-sqlite";
import { type Clock, unknownName } from "@millrace/plan";
import type { Platform } from "@millrace/runtime";

/** The one place where an engine's name is read. */
const ENGINES = new Map<string, (options: OpenOptions) => Promise<Engine>>([
  ["sqlite", openSqlite],
  ["duckdb", async (options) => (await import("@millrace/engine-duckdb")).openDuckdb(options)],
]);

export function platformFor(engine: string, clock: Clock): Platform {
  const openEngine = ENGINES.get(engine);
  if (!openEngine) throw unknownName("UNKNOWN_ENGINE", "engine", engine, [...ENGINES.keys()]);
  return { clock, openEngine, tryLock: tryLockFile };
}
