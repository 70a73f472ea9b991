import { EVENTS, events, type Scenario } from "../scenario.ts";

export const LOOKUP = {
  tables: {
    labels: {
      columns: "k STRING, label STRING",
      rows: [
        ["a", "first"],
        ["b", "second"],
        ["b", "again"],
        ["x", "unused"],
        [null, "nothing"],
      ],
    },
  },
  ...events(
    [
      [1, "a", 1],
      [2, "c", 2],
      [3, null, 4],
    ],
    [
      [4, "b", 8],
      [21, "a", 16],
    ],
    [
      [5, "a", 32],
      [36, "b", 64],
    ],
  ),
};

/** A stream joined to a static table. */
export const STATIC_JOINS: readonly Scenario[] = [
  {
    name: "static_inner",
    sql: "SELECT e.*, label FROM STREAM events e JOIN labels l ON e.k = l.k",
    outputMode: "append",
    ...LOOKUP,
  },
  {
    name: "static_left",
    sql: `SELECT e.*, label FROM ${EVENTS} e LEFT JOIN labels l ON e.k = l.k`,
    outputMode: "append",
    ...LOOKUP,
  },
  {
    name: "static_right",
    sql: "SELECT e.*, label FROM labels l RIGHT JOIN STREAM events e ON e.k = l.k",
    outputMode: "append",
    ...LOOKUP,
  },
  {
    name: "static_semi",
    sql: "SELECT * FROM STREAM events e LEFT SEMI JOIN labels l ON e.k = l.k",
    outputMode: "append",
    ...LOOKUP,
  },
  {
    name: "static_anti",
    sql: "SELECT * FROM STREAM events e LEFT ANTI JOIN labels l ON e.k = l.k",
    outputMode: "append",
    ...LOOKUP,
  },
  {
    name: "static_then_window",
    sql: `SELECT window.start, label, sum(v) AS total
      FROM ${EVENTS} e LEFT JOIN labels l ON e.k = l.k GROUP BY window(ts, '10 seconds'), label`,
    outputMode: "append",
    ...LOOKUP,
  },
];
