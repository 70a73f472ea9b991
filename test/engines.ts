import type { Engine, OpenOptions } from "@millrace/engine";
import { openSqlite } from "@millrace/engine-sqlite";

export interface EngineUnderTest {
  readonly name: string;
  open(options: OpenOptions): Promise<Engine>;
}

/** The engines that need no server. Suites that hold for every engine run on each of these. */
export const ENGINES: readonly EngineUnderTest[] = [{ name: "sqlite", open: openSqlite }];
