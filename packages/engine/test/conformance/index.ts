import { describe } from "vitest";
import { commits } from "./commits.ts";
import { queries } from "./queries.ts";
import type { Open } from "./subject.ts";
import { tables } from "./tables.ts";
import { versions } from "./versions.ts";

/** What the Engine contract promises. Every engine runs it unchanged. */
export function conformance(open: Open) {
  for (const part of [commits, versions, tables, queries]) describe(part.name, () => part(open));
}
