import { EVENTS, events, type Scenario } from "../scenario.ts";

const sessions = (gap: string): string =>
  `SELECT session_window.start, session_window.end, k, count(*) AS n, sum(v) AS total
  FROM ${EVENTS} GROUP BY session_window(ts, ${gap}), k`;

export const SESSION_TOTALS = sessions("'10 seconds'");

const VISITS = events(
  [
    [1, "a", 1],
    [6, "a", 2],
    [3, "b", 4],
  ],
  [
    [14, "a", 8],
    [19, "b", 16],
  ],
  [[40, "a", 32]],
  [
    [2, "b", 64],
    [60, "c", 128],
  ],
);

/** Session windows. */
export const SESSIONS: readonly Scenario[] = [
  { name: "session_append", sql: SESSION_TOTALS, outputMode: "append", ...VISITS },
  { name: "session_complete", sql: SESSION_TOTALS, outputMode: "complete", ...VISITS },
  {
    name: "session_gap_on_boundary",
    sql: SESSION_TOTALS,
    outputMode: "append",
    ...events(
      [
        [0, "a", 1],
        [10, "a", 2],
        [0, "b", 4],
        [10.000001, "b", 8],
        [0, "c", 16],
      ],
      [[10, "c", 32]],
      [[40, "z", 64]],
    ),
  },
  {
    name: "session_watermark_on_boundary",
    sql: SESSION_TOTALS,
    outputMode: "append",
    ...events(
      [
        [0, "a", 1],
        [14.999, "b", 2],
      ],
      [[15, "b", 4]],
      [
        [0, "c", 8],
        [0.001, "d", 16],
        [10, "a", 32],
      ],
      [[40, "z", 64]],
    ),
  },
  {
    name: "session_bridged",
    sql: SESSION_TOTALS,
    outputMode: "append",
    ...events(
      [
        [10, "a", 1],
        [24, "a", 2],
      ],
      [[17, "a", 4]],
      [[50, "z", 8]],
    ),
  },
  {
    name: "session_bridged_complete",
    sql: SESSION_TOTALS,
    outputMode: "complete",
    ...events(
      [
        [0, "a", 1],
        [18, "a", 2],
        [36, "a", 4],
      ],
      [[9, "a", 8]],
      [[27, "a", 16]],
    ),
  },
  {
    name: "session_extended_backwards",
    sql: SESSION_TOTALS,
    outputMode: "append",
    ...events([[20, "a", 1]], [[12, "a", 2]], [[4, "a", 4]], [[50, "z", 8]]),
  },
  {
    name: "session_overlaps_closed_one",
    sql: SESSION_TOTALS,
    outputMode: "append",
    ...events(
      [
        [0, "a", 1],
        [16, "b", 2],
      ],
      [[8, "a", 4]],
      [[50, "z", 8]],
    ),
  },
  {
    name: "session_gap_by_row",
    sql: sessions("CASE WHEN v > 0 THEN '10 seconds' WHEN v < 0 THEN '2 seconds' ELSE '0 seconds' END"),
    outputMode: "append",
    ...events(
      [
        [0, "a", 1],
        [3, "a", -2],
        [0, "b", -4],
        [3, "b", -8],
        [1, "c", 0],
      ],
      [[9, "a", -16]],
      [[40, "z", 32]],
    ),
  },
  {
    name: "session_nulls",
    sql: SESSION_TOTALS,
    outputMode: "append",
    ...events(
      [
        [1, null, 1],
        [null, "a", 2],
        [2, "a", null],
      ],
      [[5, null, 4]],
      [[40, "z", 8]],
    ),
  },
];
