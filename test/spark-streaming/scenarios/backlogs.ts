import { events, type Scenario } from "../scenario.ts";
import { BY_KEY_AND_TIME, SURVIVORS } from "./deduplication.ts";
import { SESSION_TOTALS } from "./sessions.ts";
import { pairs, TRAFFIC } from "./stream-joins.ts";
import { SLIDING, TUMBLING } from "./windows.ts";

/** The second step's old row is behind the watermark that closes, but not yet behind the one that drops. */
const CATCHING_UP = {
  ...events(
    [
      [1, "a", 1],
      [21, "a", 2],
    ],
    [
      [2, "a", 4],
      [22, "b", 8],
    ],
    [
      [3, "a", 16],
      [50, "b", 32],
    ],
  ),
  backlog: true,
} as const;

/** Batches with data that follow one another at once, as when a triggered update works through many files. */
export const BACKLOGS: readonly Scenario[] = [
  { name: "backlog_tumbling_append", sql: TUMBLING, outputMode: "append", ...CATCHING_UP },
  { name: "backlog_tumbling_update", sql: TUMBLING, outputMode: "update", ...CATCHING_UP },
  { name: "backlog_sliding_append", sql: SLIDING, outputMode: "append", ...CATCHING_UP },
  { name: "backlog_session_append", sql: SESSION_TOTALS, outputMode: "append", ...CATCHING_UP },
  { name: "backlog_dedup", deduplicated: BY_KEY_AND_TIME, ...SURVIVORS, ...CATCHING_UP },
  { name: "backlog_join_full", sql: pairs("FULL JOIN"), ...TRAFFIC, backlog: true },
];
