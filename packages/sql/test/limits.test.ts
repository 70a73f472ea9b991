import { describe, expect, it } from "vitest";
import { lower, mistakeIn, useEngine } from "./workbench.ts";

const { run } = useEngine();
const times = (count: number, part: (index: number) => string, separator = ", ") =>
  Array.from({ length: count }, (_, index) => part(index)).join(separator);
const nest = (depth: number, open: string, core: string, close: string) =>
  open.repeat(depth) + core + close.repeat(depth);

const NESTINGS: Record<string, (depth: number) => string> = {
  parentheses: (depth) => `SELECT ${nest(depth, "(", "id", ")")} FROM orders`,
  calls: (depth) => `SELECT ${nest(depth, "abs(", "id", ")")} FROM orders`,
  negations: (depth) => `SELECT ${nest(depth, "NOT ", "id = 1", "")} FROM orders`,
  signs: (depth) => `SELECT ${nest(depth, "- ", "id", "")} FROM orders`,
  sums: (depth) => `SELECT ${nest(depth, "", "id", " + 1")} FROM orders`,
  casts: (depth) => `SELECT ${nest(depth, "", "id", "::STRING::INT")} FROM orders`,
  cases: (depth) => `SELECT ${nest(depth, "CASE WHEN id > 0 THEN ", "id", " END")} FROM orders`,
  subqueries: (depth) => nest(depth, "SELECT id + 1 AS id FROM (", "SELECT id FROM orders", ")"),
  "scalar subqueries": (depth) => nest(depth, "SELECT (", "SELECT 1", ")"),
  differences: (depth) => nest(depth, "", "SELECT id FROM orders", " EXCEPT SELECT 1"),
  joins: (depth) =>
    `SELECT id FROM orders ${times(depth, (n) => `LEFT JOIN customers c${n} ON c${n}.name = customer`, " ")}`,
  CTEs: (depth) =>
    `WITH t0 AS (SELECT 1 AS x), ${times(depth, (n) => `t${n + 1} AS (SELECT x + 1 AS x FROM t${n})`)} TABLE t${depth}`,
  aliases: (depth) => `SELECT id AS a0, ${times(depth, (n) => `a${n} + 1 AS a${n + 1}`)} FROM orders`,
};

describe.each(Object.entries(NESTINGS))("nested %s", (_name, query) => {
  it("run at a depth of 50", async () => {
    expect((await run(lower(query(50)))).length).toBeGreaterThan(0);
  });

  it.each([201, 20_000])("are refused at a depth of %i", (depth) => {
    expect(mistakeIn(`CREATE VIEW v AS ${query(depth)}`)).toMatchObject({ code: "SQL_TOO_DEEP", origin: { line: 1 } });
  });
});

describe("short SQL that stands for a vast plan is refused", () => {
  const doubling = times(40, (n) => `t${n + 1} AS (TABLE t${n} UNION ALL TABLE t${n})`);
  it.each([
    ["SQL_TOO_LARGE", `SELECT ${nest(60, "nullif(", "id", ", 1)")} FROM orders`],
    ["SQL_TOO_LARGE", `SELECT ${nest(60, "CASE ", "id", " WHEN 1 THEN 1 WHEN 2 THEN 2 END")} FROM orders`],
    ["SQL_TOO_LARGE", `SELECT ${nest(60, "CASE (SELECT ", "1", ") WHEN 1 THEN 1 WHEN 2 THEN 2 END")}`],
    [
      "SQL_TOO_LARGE",
      `SELECT id + 1 AS a0, ${times(60, (n) => `a${n} + a${n} AS a${n + 1}`)} FROM orders GROUP BY ALL`,
    ],
    ["SQL_TOO_LARGE", `WITH t0 AS (SELECT 1), ${doubling} TABLE t40`],
    ["SQL_TOO_LARGE", "SELECT * FROM range(1000000000000)"],
    ["TOO_MANY_GROUPING_SETS", `SELECT 1 FROM orders GROUP BY CUBE (${times(40, (n) => `id + ${n}`)})`],
  ])("with %s (%#)", (code, query) => {
    expect(mistakeIn(`CREATE VIEW v AS ${query}`).code).toBe(code);
  });
});

describe("long lists are not nesting", () => {
  it.each([
    ["IN", `SELECT id FROM orders WHERE id IN (${times(5000, (n) => String(n + 4))})`, 1],
    ["OR", `SELECT id FROM orders WHERE ${times(1000, (n) => `id = ${n + 4}`, " OR ")}`, 1],
    ["VALUES", `VALUES ${times(5000, (n) => `(${n}, 'a')`)}`, 5000],
    ["UNION ALL", times(1000, (n) => `SELECT ${n}`, " UNION ALL "), 1000],
    ["columns", `SELECT ${times(1000, (n) => `id + ${n} AS c${n}`)} FROM orders`, 4],
  ])("%s", async (_name, query, rowCount) => {
    expect(await run(lower(query))).toHaveLength(rowCount);
  });
});
