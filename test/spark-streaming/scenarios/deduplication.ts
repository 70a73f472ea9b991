import { type Deduplication, EVENTS, events, type Scenario } from "../scenario.ts";

const PLAIN = "SELECT * FROM STREAM events";
const WATERMARKED = `SELECT * FROM ${EVENTS}`;
export const BY_KEY_AND_TIME: Deduplication = { sql: WATERMARKED, method: "dropDuplicates", columns: ["k", "ts"] };
const WITHIN: Deduplication = { sql: WATERMARKED, method: "dropDuplicatesWithinWatermark", columns: ["k"] };

export const SURVIVORS = { sql: "SELECT * FROM STREAM deduplicated", outputMode: "append" } as const;
const WINDOWED =
  "SELECT window.start, count(*) AS n, sum(v) AS total FROM STREAM deduplicated GROUP BY window(ts, '10 seconds')";

/** Duplicates within a step are whole copies, because Spark doesn't promise which one it keeps. */
const RESENT = events(
  [
    [1, "a", 1],
    [1, "a", 1],
    [2, "b", 2],
    [3, null, 4],
  ],
  [
    [1, "a", 1],
    [2, "b", 8],
    [3, null, 4],
    [4, "c", 16],
  ],
  [[20, "a", 32]],
  [
    [1, "a", 1],
    [5, "d", 64],
    [18, "b", 128],
  ],
  [[40, "e", 256]],
);

/** `dropDuplicates`, `dropDuplicatesWithinWatermark` and DISTINCT. */
export const DEDUPLICATION: readonly Scenario[] = [
  { name: "dedup_whole_rows", deduplicated: { sql: PLAIN, method: "dropDuplicates" }, ...SURVIVORS, ...RESENT },
  {
    name: "dedup_by_key",
    deduplicated: { sql: PLAIN, method: "dropDuplicates", columns: ["k"] },
    ...SURVIVORS,
    ...RESENT,
  },
  { name: "dedup_with_watermark", deduplicated: BY_KEY_AND_TIME, ...SURVIVORS, ...RESENT },
  { name: "dedup_with_watermark_update", deduplicated: BY_KEY_AND_TIME, ...SURVIVORS, outputMode: "update", ...RESENT },
  { name: "dedup_watermark_not_in_key", deduplicated: { ...BY_KEY_AND_TIME, columns: ["k"] }, ...SURVIVORS, ...RESENT },
  {
    name: "dedup_on_boundary",
    deduplicated: BY_KEY_AND_TIME,
    ...SURVIVORS,
    ...events(
      [
        [10, "a", 1],
        [10.001, "b", 2],
        [15, "c", 4],
      ],
      [
        [10, "d", 8],
        [10.000001, "e", 16],
        [10.001, "b", 32],
      ],
    ),
  },
  { name: "dedup_select_distinct", sql: `SELECT DISTINCT ts, k FROM ${EVENTS}`, outputMode: "append", ...RESENT },
  { name: "dedup_within_watermark", deduplicated: WITHIN, ...SURVIVORS, ...RESENT },
  {
    name: "dedup_within_watermark_expiry_on_boundary",
    deduplicated: WITHIN,
    ...SURVIVORS,
    ...events(
      [
        [0, "a", 1],
        [9.999, "z", 2],
      ],
      [[8, "a", 4]],
      [[10, "y", 8]],
      [[9, "a", 16]],
      [[9.5, "a", 32]],
    ),
  },
  {
    name: "dedup_within_watermark_far_duplicate",
    deduplicated: WITHIN,
    ...SURVIVORS,
    ...events([[0, "a", 1]], [[100, "a", 2]], [[101, "a", 4]]),
  },
  { name: "chained_dedup_then_window", deduplicated: BY_KEY_AND_TIME, sql: WINDOWED, outputMode: "append", ...RESENT },
  { name: "chained_dedup_within_then_window", deduplicated: WITHIN, sql: WINDOWED, outputMode: "append", ...RESENT },
  {
    name: "chained_dedup_then_count_update",
    deduplicated: { sql: PLAIN, method: "dropDuplicates" },
    sql: "SELECT k, count(*) AS n FROM STREAM deduplicated GROUP BY k",
    outputMode: "update",
    ...RESENT,
  },
];
