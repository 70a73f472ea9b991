import { nodesOf, optimize, type Row, subqueriesOf } from "@millrace/plan";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lower, testBinder, useEngine } from "./workbench.ts";

const { read } = useEngine();
const SEED = 19_700_101;

const cell = fc.constantFrom(null, 0, 1, 1, 2, 3);
const rows = fc.array(fc.tuple(cell, cell), { maxLength: 5 });
const tablesOf = (t: Row[], u: Row[]) => ({ t: ["a INT, b INT", t], u: ["a INT, b INT", u] }) as const;

/** Text whose interpolated parts are drawn at random. */
function text(parts: TemplateStringsArray, ...holes: (fc.Arbitrary<string> | string)[]): fc.Arbitrary<string> {
  const drawn = holes.map((hole) => (typeof hole === "string" ? fc.constant(hole) : hole));
  return fc.tuple(...drawn).map((fillings) => String.raw(parts, ...fillings));
}

const oneOf = (...choices: string[]) => fc.constantFrom(...choices);
const later = (make: () => fc.Arbitrary<string>) => fc.constant(undefined).chain(make);

function value(aliases: string[], depth: number): fc.Arbitrary<string> {
  const column = text`${oneOf(...aliases)}.${oneOf("a", "b")}`;
  const simple = fc.oneof(column, column, column, oneOf("1", "2"), text`coalesce(${column}, 0)`, text`(${column} + 1)`);
  if (depth === 0) return simple;
  const total = oneOf("max(a)", "int(count(*))", "int(sum(b))", "int(count(b)) + 1");
  return fc.oneof(
    { arbitrary: simple, weight: 4 },
    { arbitrary: later(() => text`(SELECT ${total} FROM (${query(aliases, depth - 1)}))`), weight: 1 },
  );
}

function condition(aliases: string[], depth: number): fc.Arbitrary<string> {
  const plain = value(aliases, 0);
  const comparison = text`${plain} ${oneOf("=", "=", "<", "<>", "<=>")} ${value(aliases, depth)}`;
  const tests = [comparison, comparison, text`${plain} IS ${oneOf("", "NOT")} NULL`];
  if (depth > 0) {
    const inner = later(() => query(aliases, depth - 1));
    tests.push(
      text`${oneOf("", "NOT")} EXISTS (${inner})`,
      text`${plain} ${oneOf("", "NOT")} IN (SELECT a FROM (${inner}))`,
    );
  }
  const test = fc.oneof(...tests);
  return fc.oneof(test, text`(${test} ${oneOf("AND", "AND", "OR")} ${test})`);
}

/** A query of two INT columns, a and b, that may read the tables named in `outer`. */
function query(outer: string[], depth: number): fc.Arbitrary<string> {
  const [x, y] = [`x${depth}`, `y${depth}`];
  const table = oneOf("t", "u", "shared");
  const input =
    depth === 0
      ? table
      : fc.oneof(
          table,
          later(() => text`(${query([], depth - 1)})`),
        );
  const one = [x, x, ...outer];
  const where = condition(one, depth);
  const joined = text`${input} ${x} ${oneOf("", "LEFT", "RIGHT", "FULL")} JOIN ${input} ${y} ON ${condition([x, y], 0)}`;
  const plain = text`SELECT ${value([x], depth)} AS a, ${value(one, 0)} AS b FROM ${input} ${x} WHERE ${where}`;
  return fc.oneof(
    plain,
    text`SELECT ${x}.a, ${y}.b FROM ${joined} WHERE ${condition([x, y, ...outer], depth)}`,
    text`SELECT * FROM ${input} ${x} ${oneOf("SEMI", "ANTI")} JOIN ${input} ${y} ON ${condition([x, y], 0)} WHERE ${where}`,
    text`SELECT DISTINCT * FROM ${input} ${x} WHERE ${where}`,
    text`SELECT a, int(count(b)) AS b FROM ${input} ${x} WHERE ${where} GROUP BY ${oneOf("a", "ROLLUP (a)")}`,
    text`SELECT max(a) AS a, int(count(*)) AS b FROM ${input} ${x} WHERE ${where}`,
    text`SELECT a, rank() OVER (${oneOf("", "PARTITION BY a")} ORDER BY b) AS b FROM ${input} ${x} WHERE ${where}`,
    text`SELECT * FROM ${input} ${x} WHERE ${where} ORDER BY a, b LIMIT 2`,
    text`(${plain}) ${oneOf("UNION ALL", "UNION", "EXCEPT", "INTERSECT ALL")} (${plain})`,
  );
}

const multiset = (all: Row[]) => all.map((row) => JSON.stringify(row)).sort();

describe("the optimizer", () => {
  it.each([
    [0, 300],
    [1, 200],
    [2, 40],
  ])("changes the rows of no query nested %i deep", async (depth, numRuns) => {
    const sameRows = fc.asyncProperty(query([], depth), rows, rows, async (body, t, u) => {
      const sql = `WITH shared AS (SELECT * FROM t UNION ALL SELECT b, a FROM u) ${body}`;
      const plan = lower(sql, testBinder({ tables: tablesOf(t, u) }));
      expect(multiset(await read(optimize(plan)))).toEqual(multiset(await read(plan)));
    });
    await fc.assert(sameRows, { seed: SEED, numRuns, endOnFailure: true });
  });

  const optimized = (sql: string) => nodesOf(optimize(lower(sql, testBinder({ tables: tablesOf([], []) }))));

  it.each([
    ["SELECT * FROM t WHERE a IN (SELECT a FROM u)", ["semi"]],
    ["SELECT * FROM t WHERE NOT EXISTS (SELECT 1 FROM u WHERE u.a = t.a)", ["anti"]],
    ["SELECT (SELECT count(*) FROM u WHERE u.a = t.a) FROM t", ["left"]],
    ["SELECT * FROM t LEFT JOIN u ON t.a = u.a WHERE u.b > 0", ["inner"]],
  ])("makes joins of %s", (sql, types) => {
    const nodes = optimized(sql);
    expect(nodes.flatMap(subqueriesOf)).toEqual([]);
    expect(nodes.flatMap((node) => (node.kind === "join" ? [node.type] : []))).toEqual(types);
  });

  it("doesn't double a plan at each of many subqueries", () => {
    const terms = Array.from({ length: 40 }, (_, n) => `b <> (SELECT count(*) FROM u WHERE u.a < t.a + ${n})`);
    expect(optimized(`SELECT * FROM t WHERE ${terms.join(" AND ")}`).length).toBeLessThan(2000);
  });

  it("joins a list of tables by their keys, with no cross product", () => {
    const nodes = optimized("SELECT 1 FROM t, u, t v WHERE t.a = v.a AND u.b = v.b");
    expect(nodes.flatMap((node) => (node.kind === "join" ? [node.condition.kind] : []))).toEqual(["call", "call"]);
  });
});
