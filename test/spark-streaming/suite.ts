import type { Scenario } from "./scenario.ts";
import { AGGREGATES } from "./scenarios/aggregates.ts";
import { BACKLOGS } from "./scenarios/backlogs.ts";
import { DEDUPLICATION } from "./scenarios/deduplication.ts";
import { REFUSALS } from "./scenarios/refusals.ts";
import { SESSIONS } from "./scenarios/sessions.ts";
import { STATIC_JOINS } from "./scenarios/static-joins.ts";
import { STREAM_JOINS } from "./scenarios/stream-joins.ts";
import { WINDOWS } from "./scenarios/windows.ts";

/** The scenarios of each file, by its name, which is also the name of their recording. */
export const TOPICS: Readonly<Record<string, readonly Scenario[]>> = {
  windows: WINDOWS,
  sessions: SESSIONS,
  aggregates: AGGREGATES,
  deduplication: DEDUPLICATION,
  "static-joins": STATIC_JOINS,
  "stream-joins": STREAM_JOINS,
  backlogs: BACKLOGS,
  refusals: REFUSALS,
};
