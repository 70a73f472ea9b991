import { EVENT_COLUMNS, type Event, rowsOf, type Scenario } from "../scenario.ts";

const SHOWS = "STREAM shows WATERMARK ts DELAY OF INTERVAL 5 SECONDS";
const CLICKS = "STREAM clicks WATERMARK ts DELAY OF INTERVAL 5 SECONDS";
const WITHIN_TEN = "c.ts BETWEEN s.ts AND s.ts + INTERVAL 10 SECONDS";

export const pairs = (join: string, bound = WITHIN_TEN): string =>
  `SELECT s.v AS shown, c.v AS clicked FROM ${SHOWS} s ${join} ${CLICKS} c ON s.k = c.k AND ${bound}`;

type Step = readonly [shows: readonly Event[], clicks: readonly Event[]];

function arrivals(...steps: readonly Step[]): Pick<Scenario, "streams" | "steps" | "outputMode"> {
  return {
    streams: { shows: EVENT_COLUMNS, clicks: EVENT_COLUMNS },
    steps: steps.map(([shows, clicks]) => ({ shows: rowsOf(shows), clicks: rowsOf(clicks) })),
    outputMode: "append",
  };
}

/** Values name the rows. Matches come in one step and across steps, from either side first; the fourth step is late. */
export const TRAFFIC = arrivals(
  [
    [
      [1, "a", 1],
      [2, "b", 2],
      [3, "c", 3],
    ],
    [
      [4, "a", 101],
      [6, "d", 102],
      [5, "e", 103],
    ],
  ],
  [
    [[5, "d", 4]],
    [
      [8, "b", 104],
      [9, "a", 105],
      [14, "c", 106],
    ],
  ],
  [[[30, "f", 5]], [[31, "g", 107]]],
  [[[4, "e", 6]], [[7, "c", 108]]],
  [[[60, "h", 7]], [[60, "h", 109]]],
);

const ON_BOUNDS = arrivals(
  [
    [
      [10, "a", 1],
      [10, "b", 2],
    ],
    [
      [9.999999, "a", 101],
      [10, "a", 102],
      [20, "b", 103],
      [20.000001, "b", 104],
    ],
  ],
  [[[60, "z", 3]], [[60, "z", 105]]],
);

const windowed = (stream: string): string => `(SELECT k, v, window(ts, '10 seconds') AS w FROM ${stream})`;

/** Two streams joined. */
export const STREAM_JOINS: readonly Scenario[] = [
  { name: "join_inner", sql: pairs("JOIN"), ...TRAFFIC },
  { name: "join_left", sql: pairs("LEFT JOIN"), ...TRAFFIC },
  { name: "join_right", sql: pairs("RIGHT JOIN"), ...TRAFFIC },
  { name: "join_full", sql: pairs("FULL JOIN"), ...TRAFFIC },
  {
    name: "join_semi",
    sql: `SELECT s.v AS shown FROM ${SHOWS} s LEFT SEMI JOIN ${CLICKS} c ON s.k = c.k AND ${WITHIN_TEN}`,
    ...TRAFFIC,
  },
  {
    name: "join_inner_no_watermark",
    sql: "SELECT s.v AS shown, c.v AS clicked FROM STREAM shows s JOIN STREAM clicks c ON s.k = c.k",
    ...TRAFFIC,
  },
  { name: "join_inclusive_bounds", sql: pairs("FULL JOIN"), ...ON_BOUNDS },
  {
    name: "join_exclusive_bounds",
    sql: pairs("FULL JOIN", "c.ts > s.ts AND c.ts < s.ts + INTERVAL 10 SECONDS"),
    ...ON_BOUNDS,
  },
  {
    name: "join_watermark_on_boundary",
    sql: pairs("FULL JOIN"),
    ...arrivals(
      [
        [
          [0, "a", 1],
          [14.999, "z", 2],
        ],
        [
          [10, "b", 101],
          [14.999, "z", 102],
        ],
      ],
      [[[15, "y", 3]], [[15, "y", 103]]],
      [[[10, "b", 4]], [[10, "a", 104]]],
      [[[15.001, "x", 5]], [[15.001, "x", 105]]],
      [[[15.002, "w", 6]], [[15.002, "w", 106]]],
    ),
  },
  {
    name: "join_quiet_side_holds_watermark",
    sql: pairs("LEFT JOIN"),
    ...arrivals(
      [
        [
          [1, "a", 1],
          [2, "b", 2],
        ],
        [],
      ],
      [[[100, "c", 3]], []],
      [[], [[3, "a", 101]]],
      [[], [[50, "z", 102]]],
    ),
  },
  {
    name: "join_null_keys",
    sql: pairs("LEFT JOIN"),
    ...arrivals(
      [
        [
          [1, null, 1],
          [2, "a", 2],
        ],
        [
          [1, null, 101],
          [3, "a", 102],
        ],
      ],
      [[[60, "z", 3]], [[60, "z", 103]]],
    ),
  },
  {
    name: "join_copies",
    sql: pairs("FULL JOIN"),
    ...arrivals(
      [
        [
          [2, "a", 1],
          [2, "a", 1],
          [2, "b", 2],
          [2, "b", 2],
        ],
        [[3, "a", 101]],
      ],
      [[], [[3, "a", 101]]],
      [[[60, "z", 3]], [[60, "z", 102]]],
    ),
  },
  { name: "join_left_extra_condition", sql: pairs("LEFT JOIN", `${WITHIN_TEN} AND c.v - s.v > 100`), ...TRAFFIC },
  {
    name: "join_left_equal_times",
    sql: pairs("LEFT JOIN", "s.ts = c.ts"),
    ...arrivals(
      [
        [
          [1, "a", 1],
          [5, "b", 2],
          [6, "c", 3],
        ],
        [[1, "a", 101]],
      ],
      [[[10, "z", 4]], [[10, "z", 102]]],
      [[], [[6, "c", 103]]],
    ),
  },
  {
    name: "join_left_same_window",
    sql: `SELECT s.v AS shown, c.v AS clicked, s.w.start
      FROM ${windowed(SHOWS)} s LEFT JOIN ${windowed(CLICKS)} c ON s.k = c.k AND s.w = c.w`,
    ...TRAFFIC,
  },
  {
    name: "chained_join_then_window",
    sql: `SELECT window.start, count(*) AS n, count(clicked) AS clicks
      FROM (SELECT s.ts, c.v AS clicked FROM ${SHOWS} s LEFT JOIN ${CLICKS} c ON s.k = c.k AND ${WITHIN_TEN})
      GROUP BY window(ts, '10 seconds')`,
    ...TRAFFIC,
  },
  {
    name: "chained_windows_then_join",
    sql: `SELECT s.window.start, s.n AS shows, c.n AS clicks
      FROM (SELECT window, count(*) AS n FROM ${SHOWS} GROUP BY window(ts, '10 seconds')) s
      JOIN (SELECT window, count(*) AS n FROM ${CLICKS} GROUP BY window(ts, '10 seconds')) c ON s.window = c.window`,
    ...TRAFFIC,
  },
];
