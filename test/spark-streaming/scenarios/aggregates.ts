import { EVENT_COLUMNS, EVENTS, events, rowsOf, type Scenario } from "../scenario.ts";

const BY_KEY = "SELECT k, count(*) AS n, max(v) AS high FROM STREAM events GROUP BY k";
const PER_WINDOW = `SELECT window, k, sum(v) AS total FROM ${EVENTS} GROUP BY window(ts, '10 seconds'), k`;

const REPEATS = events(
  [
    [1, "a", 5],
    [2, "b", 1],
    [3, null, 2],
  ],
  [[4, "a", 3]],
  [],
  [
    [0, null, 9],
    [30, "c", null],
  ],
);

const SPREAD = events(
  [
    [1, "a", 1],
    [4, "b", 2],
    [12, "a", 4],
  ],
  [[16, "b", 8]],
  [
    [25, "a", 16],
    [3, "a", 32],
  ],
  [[50, "c", 64]],
);

/** Queries with no window, with several inputs, and with one aggregate after another. */
export const AGGREGATES: readonly Scenario[] = [
  {
    name: "stateless_keeps_late_rows",
    sql: `SELECT ts, k, v * 2 AS twice FROM ${EVENTS}`,
    outputMode: "append",
    ...SPREAD,
  },
  { name: "keyed_update", sql: BY_KEY, outputMode: "update", ...REPEATS },
  { name: "keyed_complete", sql: BY_KEY, outputMode: "complete", ...REPEATS },
  {
    name: "keyed_update_unchanged_result",
    sql: "SELECT k, max(v) AS high FROM STREAM events GROUP BY k",
    outputMode: "update",
    ...REPEATS,
  },
  {
    name: "keyed_update_ignores_watermark",
    sql: `SELECT k, sum(v) AS total FROM ${EVENTS} GROUP BY k`,
    outputMode: "update",
    ...SPREAD,
  },
  { name: "keyed_complete_top", sql: `${BY_KEY} ORDER BY high DESC LIMIT 2`, outputMode: "complete", ...REPEATS },
  {
    name: "global_complete",
    sql: "SELECT count(*) AS n, sum(v) AS total FROM STREAM events",
    outputMode: "complete",
    ...events(
      [],
      [
        [1, "a", 5],
        [2, "b", null],
      ],
      [[3, "a", -7]],
    ),
  },
  {
    name: "grouped_by_event_time",
    sql: `SELECT ts, sum(v) AS total FROM ${EVENTS} GROUP BY ts`,
    outputMode: "append",
    ...events(
      [
        [1, "a", 1],
        [1, "b", 2],
        [5, "a", 4],
        [6, "a", 8],
      ],
      [[10, "a", 16]],
      [
        [5, "a", 32],
        [6, "a", 64],
      ],
      [[20, "a", 128]],
    ),
  },
  {
    name: "union_takes_least_watermark",
    streams: { events: EVENT_COLUMNS, slow: EVENT_COLUMNS },
    sql: `SELECT window.start, sum(v) AS total
      FROM (SELECT * FROM ${EVENTS} UNION ALL SELECT * FROM STREAM slow WATERMARK ts DELAY OF INTERVAL 10 SECONDS)
      GROUP BY window(ts, '10 seconds')`,
    outputMode: "append",
    steps: [
      {
        events: rowsOf([
          [1, "a", 1],
          [40, "a", 2],
        ]),
      },
      {
        slow: rowsOf([
          [2, "a", 4],
          [20, "a", 8],
        ]),
      },
      {
        events: rowsOf([
          [12, "a", 16],
          [3, "a", 32],
        ]),
      },
      { slow: rowsOf([[90, "a", 64]]) },
    ],
  },
  {
    name: "chained_window_of_window",
    sql: `SELECT window.start, window.end, count(*) AS groups, sum(total) AS total
      FROM (SELECT window AS small, total FROM (${PER_WINDOW})) GROUP BY window(small, '20 seconds')`,
    outputMode: "append",
    ...SPREAD,
  },
  {
    name: "chained_window_time",
    sql: `SELECT window.start, window.end, max(total) AS high
      FROM (SELECT window_time(window) AS closed, total FROM (${PER_WINDOW})) GROUP BY window(closed, '20 seconds')`,
    outputMode: "append",
    ...SPREAD,
  },
  {
    name: "chained_same_window",
    sql: `SELECT window.start, count(*) AS keys, max(total) AS high FROM (${PER_WINDOW}) GROUP BY window`,
    outputMode: "append",
    ...SPREAD,
  },
];
