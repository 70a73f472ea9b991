import { EVENTS, events, type Scenario } from "../scenario.ts";
import { SESSION_TOTALS } from "./sessions.ts";
import { LOOKUP } from "./static-joins.ts";
import { pairs, TRAFFIC } from "./stream-joins.ts";

const ONE_ROW = events([[1, "a", 1]]);

/** Queries that Spark refuses to start. It runs every scenario of the other files. */
export const REFUSALS: readonly Scenario[] = [
  {
    name: "refused_append_without_watermark",
    sql: "SELECT count(*) AS n FROM STREAM events GROUP BY window(ts, '10 seconds')",
    outputMode: "append",
    ...ONE_ROW,
  },
  {
    name: "refused_append_without_event_time_key",
    sql: `SELECT k, count(*) AS n FROM ${EVENTS} GROUP BY k`,
    outputMode: "append",
    ...ONE_ROW,
  },
  { name: "refused_complete_without_aggregate", sql: `SELECT * FROM ${EVENTS}`, outputMode: "complete", ...ONE_ROW },
  { name: "refused_session_update", sql: SESSION_TOTALS, outputMode: "update", ...ONE_ROW },
  { name: "refused_sort_in_append", sql: `SELECT * FROM ${EVENTS} ORDER BY v`, outputMode: "append", ...ONE_ROW },
  {
    name: "refused_within_watermark_without_one",
    deduplicated: { sql: "SELECT * FROM STREAM events", method: "dropDuplicatesWithinWatermark", columns: ["k"] },
    sql: "SELECT * FROM STREAM deduplicated",
    outputMode: "append",
    ...ONE_ROW,
  },
  {
    name: "refused_static_side_preserved",
    sql: "SELECT v, label FROM labels l LEFT JOIN STREAM events e ON e.k = l.k",
    outputMode: "append",
    ...LOOKUP,
  },
  { name: "refused_outer_join_without_bound", sql: pairs("LEFT JOIN", "true"), ...TRAFFIC },
  { name: "refused_stream_join_complete", sql: pairs("JOIN"), ...TRAFFIC, outputMode: "complete" },
];
