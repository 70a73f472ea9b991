import { EVENTS, events, type Scenario } from "../scenario.ts";

const totals = (window: string, from = EVENTS): string =>
  `SELECT window.start, window.end, k, count(*) AS n, sum(v) AS total FROM ${from} GROUP BY ${window}, k`;

const TEN_SECONDS = "window(ts, '10 seconds')";
export const TUMBLING = totals(TEN_SECONDS);
export const SLIDING = totals("window(ts, '10 seconds', '5 seconds')");

/** Out of order but in time at the second step, and too late at the fourth. */
const STRAGGLERS = events(
  [
    [1, "a", 1],
    [4, "b", 2],
    [12, "a", 4],
  ],
  [
    [8, "a", 8],
    [14, "b", 16],
  ],
  [
    [17, "a", 32],
    [23, "a", 64],
  ],
  [
    [3, "a", 128],
    [19, "b", 256],
  ],
  [[41, "c", 512]],
);

/** Tumbling and sliding windows. */
export const WINDOWS: readonly Scenario[] = [
  { name: "tumbling_append", sql: TUMBLING, outputMode: "append", ...STRAGGLERS },
  { name: "tumbling_update", sql: TUMBLING, outputMode: "update", ...STRAGGLERS },
  { name: "tumbling_complete", sql: TUMBLING, outputMode: "complete", ...STRAGGLERS },
  {
    name: "tumbling_update_no_watermark",
    sql: totals(TEN_SECONDS, "STREAM events"),
    outputMode: "update",
    ...STRAGGLERS,
  },
  {
    name: "tumbling_rows_on_boundary",
    sql: TUMBLING,
    outputMode: "append",
    ...events(
      [
        [-0.000001, "a", 1],
        [0, "a", 2],
        [9.999999, "a", 4],
        [10, "a", 8],
      ],
      [[20, "a", 16]],
      [[35, "a", 32]],
    ),
  },
  {
    name: "tumbling_watermark_on_boundary",
    sql: TUMBLING,
    outputMode: "append",
    ...events(
      [
        [2, "a", 1],
        [14.999, "a", 2],
      ],
      [[3, "a", 4]],
      [[15, "a", 8]],
      [
        [9.999999, "a", 16],
        [10, "a", 32],
      ],
      [[25, "a", 64]],
    ),
  },
  {
    name: "tumbling_watermark_in_milliseconds",
    sql: TUMBLING,
    outputMode: "append",
    ...events(
      [
        [2, "a", 1],
        [14.999999, "a", 2],
      ],
      [[15.000999, "a", 4]],
    ),
  },
  {
    name: "tumbling_behind_watermark_in_open_window",
    sql: TUMBLING,
    outputMode: "append",
    ...events(
      [[24, "a", 1]],
      [
        [11, "a", 2],
        [9, "a", 4],
      ],
      [[30, "a", 8]],
    ),
  },
  {
    name: "tumbling_old_row_in_same_batch",
    sql: TUMBLING,
    outputMode: "append",
    ...events(
      [
        [100, "a", 1],
        [1, "a", 2],
      ],
      [
        [200, "a", 4],
        [96, "a", 8],
        [2, "a", 16],
      ],
    ),
  },
  {
    name: "tumbling_late_rows_of_one_group",
    sql: TUMBLING,
    outputMode: "append",
    ...events(
      [[30, "a", 1]],
      [
        [1, "a", 2],
        [2, "a", 4],
        [3, "a", 8],
        [4, "b", 16],
      ],
    ),
  },
  {
    name: "tumbling_watermark_never_falls",
    sql: TUMBLING,
    outputMode: "update",
    ...events(
      [[28, "a", 1]],
      [[21, "a", 2]],
      [],
      [
        [28, "b", 4],
        [19, "b", 8],
      ],
    ),
  },
  {
    name: "tumbling_zero_delay",
    sql: totals(TEN_SECONDS, "STREAM events WATERMARK ts DELAY OF INTERVAL 0 SECONDS"),
    outputMode: "append",
    ...events(
      [[5, "a", 1]],
      [[10, "a", 2]],
      [
        [10, "a", 4],
        [9, "a", 8],
      ],
      [[20, "a", 16]],
    ),
  },
  {
    name: "tumbling_start_offset",
    sql: totals("window(ts, '10 seconds', '10 seconds', '3 seconds')"),
    outputMode: "append",
    ...events(
      [
        [2, "a", 1],
        [3, "a", 2],
        [12, "a", 4],
        [13, "a", 8],
      ],
      [[18, "a", 16]],
      [[40, "a", 32]],
    ),
  },
  {
    name: "tumbling_aligned_to_epoch",
    sql: totals("window(ts, '7 days')"),
    outputMode: "append",
    ...events(
      [
        [0, "a", 1],
        [259_199, "a", 2],
        [259_200, "a", 4],
      ],
      [[900_000, "a", 8]],
    ),
  },
  {
    name: "tumbling_nulls",
    sql: TUMBLING,
    outputMode: "append",
    ...events(
      [
        [null, "a", 1],
        [1, null, 2],
        [2, "é", null],
      ],
      [
        [3, null, -4],
        [null, null, 8],
      ],
      [[20, "a", 16]],
    ),
  },
  {
    name: "tumbling_many_aggregates",
    sql: `SELECT window, min(v) AS low, max(v) AS high, avg(v) AS mean, max_by(k, ts) AS latest,
        sort_array(collect_set(k)) AS keys, count(*) FILTER (WHERE v > 4) AS large
      FROM ${EVENTS} GROUP BY ${TEN_SECONDS}`,
    outputMode: "append",
    ...STRAGGLERS,
  },
  { name: "tumbling_having_update", sql: `${TUMBLING} HAVING count(*) > 1`, outputMode: "update", ...STRAGGLERS },
  {
    name: "tumbling_derived_event_time",
    sql: `SELECT window.start, count(*) AS n
      FROM STREAM events WATERMARK timestamp_seconds(1704067200 + v) AS seen DELAY OF INTERVAL 5 SECONDS
      GROUP BY window(seen, '10 seconds')`,
    outputMode: "append",
    ...events(
      [
        [90, "a", 1],
        [80, "a", 12],
      ],
      [[70, "a", 16]],
      [
        [99, "a", 2],
        [0, "a", 30],
      ],
    ),
  },
  { name: "sliding_append", sql: SLIDING, outputMode: "append", ...STRAGGLERS },
  { name: "sliding_update", sql: SLIDING, outputMode: "update", ...STRAGGLERS },
  { name: "sliding_complete", sql: SLIDING, outputMode: "complete", ...STRAGGLERS },
  {
    name: "sliding_rows_on_boundary",
    sql: SLIDING,
    outputMode: "append",
    ...events(
      [
        [4.999999, "a", 1],
        [5, "a", 2],
        [10, "a", 4],
      ],
      [[15, "a", 8]],
      [[30, "a", 16]],
    ),
  },
  {
    name: "sliding_late_for_one_window",
    sql: SLIDING,
    outputMode: "append",
    ...events(
      [
        [6, "a", 1],
        [16, "a", 2],
      ],
      [[7, "a", 4]],
      [[2, "a", 8]],
      [[40, "a", 16]],
    ),
  },
  {
    name: "sliding_uneven_slide",
    sql: totals("window(ts, '10 seconds', '4 seconds')"),
    outputMode: "append",
    ...events(
      [
        [1, "a", 1],
        [2, "a", 2],
        [8, "a", 4],
      ],
      [[30, "a", 8]],
    ),
  },
];
