import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as m from "millrace";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { completed } from "../../../test/support/embedded.ts";

const { z } = m;
const Order = z.object({ id: z.int(), who: z.string(), amount: z.number().nullable(), ts: z.date() });
const Person = z.object({ who: z.string(), credit: m.decimal(10, 2), tags: z.array(z.string()) });
const ordersTable = m.table({ name: "orders" }, () => m.readStream.pushed({ schema: Order }));
const peopleTable = m.table({ name: "people" }, () => m.readStream.pushed({ schema: Person }));

const orders = m.read(ordersTable);
const people = m.read(peopleTable);
const ids = orders.select("id", "who");
const credits = people.select("who", "credit");
const first = orders.filter((o) => o.id.eq(1));

const root = mkdtempSync(join(tmpdir(), "millrace-test-"));
let pipeline: m.Pipeline;

beforeAll(async () => {
  pipeline = await m.openPipeline({ root, definitions: [ordersTable, peopleTable] });
  await pipeline.push(ordersTable, [
    { id: 1, who: "ann", amount: 10, ts: new Date("2024-01-31T10:20:00Z") },
    { id: 2, who: "ann", amount: 30, ts: new Date("2024-02-01T00:00:00Z") },
    { id: 3, who: "bob", amount: null, ts: new Date("2024-02-02T00:00:00Z") },
  ]);
  await pipeline.push(peopleTable, [
    { who: "ann", credit: "0.10", tags: ["x", "y"] },
    { who: "cy", credit: "0.20", tags: [] },
  ]);
  completed(await pipeline.update());
});

afterAll(async () => {
  await pipeline?.close();
  rmSync(root, { recursive: true });
});

/** Each row as its values, joined. */
async function lines(query) {
  return (await pipeline.query(query)).map((row) => Object.values(row).map(String).join(" "));
}

describe("operators", () => {
  it.each([
    ["select by name", orders.select("amount", "id"), ["10 1", "30 2", "null 3"]],
    ["withColumns, in place", ids.withColumns((o) => ({ n: 0, id: o.id.times(2) })), ["2 ann 0", "4 ann 0", "6 bob 0"]],
    ["drop and rename", ids.drop("id").rename({ who: "name" }).select("name"), ["ann", "ann", "bob"]],
    ["filter, where NULL fails", orders.filter((o) => o.amount.gt(10).not()).select("id"), ["1"]],
    ["filter by SQL text", ids.filter("who = 'bob'"), ["3 bob"]],
    ["filter by a template", ids.filter((o) => m.sql<boolean>`${o.id} > ${2}`), ["3 bob"]],
    ["join", ids.join(credits, "who"), ["ann 1 0.10", "ann 2 0.10"]],
    ["leftJoin", ids.leftJoin(credits, "who"), ["ann 1 0.10", "ann 2 0.10", "bob 3 null"]],
    ["rightJoin", ids.rightJoin(credits, "who"), ["ann 1 0.10", "ann 2 0.10", "cy null 0.20"]],
    ["fullJoin", ids.fullJoin(credits, "who"), ["ann 1 0.10", "ann 2 0.10", "bob 3 null", "cy null 0.20"]],
    ["semiJoin", credits.semiJoin(ordersTable, "who"), ["ann 0.10"]],
    ["antiJoin", ids.antiJoin(people, (o, p) => o.who.eq(p.who)), ["3 bob"]],
    ["crossJoin", first.select("id").crossJoin(credits), ["1 ann 0.10", "1 cy 0.20"]],
    [
      "a self-join",
      ids.join(
        ids,
        (a, b) => a.id.plus(1).eq(b.id),
        (a, b) => ({ a: a.id, b: b.id }),
      ),
      ["1 2", "2 3"],
    ],
    [
      "groupBy",
      orders.groupBy("who").agg((o) => ({ total: m.sum(o.amount), n: m.count() })),
      ["ann 40 2", "bob null 1"],
    ],
    [
      "groupBy a computed key",
      orders.groupBy((o) => ({ month: o.ts.month() })).agg(() => ({ n: m.count() })),
      ["1 1", "2 2"],
    ],
    ["agg of no rows", orders.filter("id < 0").agg((o) => ({ n: m.count(), top: m.max(o.id) })), ["0 null"]],
    ["distinct", orders.select("who").distinct(), ["ann", "bob"]],
    ["union, by name", ids.union(first.select("who", "id")), ["1 ann", "1 ann", "2 ann", "3 bob"]],
    ["intersect", orders.select("who").intersect(people.select("who")), ["ann"]],
    ["except", orders.select("who").except(people.select("who")), ["bob"]],
    ["except all", orders.select("who").except(people.select("who"), { all: true }), ["ann", "bob"]],
    ["explode", people.select("tags").explode("tags", { position: "at" }), ["x 0", "y 1"]],
    ["explode outer", people.select("who", "tags").explode("tags", { outer: true }), ["ann x", "ann y", "cy null"]],
    [
      "a filter on a window",
      ids.filter((o) => m.rowNumber().over({ partitionBy: o.who, orderBy: o.id.desc() }).eq(1)),
      ["2 ann", "3 bob"],
    ],
    ["map", first.map((o) => ({ n: o.ts.getUTCDate() }), z.object({ n: z.int() })), ["31"]],
    ["flatMap", people.flatMap((p) => p.tags.map((tag) => ({ tag })), "tag STRING"), ["x", "y"]],
    [
      "mapBatches",
      ids.mapBatches(async (rows) => rows.map((o) => ({ n: -o.id })), { schema: "n INT" }),
      ["-1", "-2", "-3"],
    ],
    ["a template over a query", m.sql`SELECT id FROM ${ids} WHERE who = ${"bob"}`, ["3"]],
    ["a parameter, which is never text", m.sql`SELECT id FROM ${ordersTable} WHERE who = ${"' OR 1=1 --"}`, []],
    ["steps after a template", m.sql<{ id: number }>`SELECT id FROM orders`.filter((o) => o.id.gte(3)), ["3"]],
  ])("%s", async (_, query, expected) => {
    expect((await lines(query)).sort()).toEqual(expected);
  });

  it("orderBy and limit", async () => {
    expect(await lines(orders.orderBy("amount").select("id"))).toEqual(["3", "1", "2"]);
    expect(
      await lines(
        orders
          .orderBy((o) => o.amount.desc({ nulls: "first" }))
          .limit(2, 1)
          .select("id"),
      ),
    ).toEqual(["2", "1"]);
  });
});

type Expressions = (o: m.Columns<m.RowOf<typeof ordersTable>>) => Record<string, readonly [m.Column<unknown>, unknown]>;

const SCALARS: Expressions = (o) => ({
  compare: [
    o.id
      .lte(1)
      .and(o.id.ne(2))
      .and(o.id.between(0, 1))
      .and(o.id.lt(0).or(o.who.isIn(["ann"]))),
    true,
  ],
  emptyList: [o.id.isIn([]), false],
  nulls: [o.amount.isNotNull().and(o.amount.eqNullSafe(null).not()).and(m.lit(null).isNull()), true],
  arithmetic: [o.amount.minus(5).dividedBy(2).negate().abs(), 2.5],
  rounded: [o.id.plus(6).mod(4).dividedBy(2).round(), 2],
  text: [m.lit(" É ").trim().lower().concat(o.who.upper().substring(2, 1)), "éN"],
  matches: [
    o.who
      .like("a_n")
      .and(o.who.rlike("n+"))
      .and(o.who.startsWith("a"))
      .and(o.who.endsWith("n"))
      .and(o.who.contains("nn")),
    true,
  ],
  extracted: [o.who.replace("a", "b").regexpExtract("^(.n)").length(), 2],
  split: [m.lit("a,b").split(","), ["a", "b"]],
  element: [m.lit("a,b").split(",").at(1), "b"],
  size: [m.lit("a,b").split(",").size(), 2],
  parts: [o.ts.year().plus(o.ts.day()).plus(o.ts.hour()).plus(o.ts.minute()), 2085],
  nextDay: [o.ts.toDate().addDays(o.id), "2024-02-01"],
  days: [o.ts.daysSince("2024-01-01"), 30],
  month: [o.ts.startOf("month"), new Date("2024-01-01T00:00:00Z")],
  formatted: [m.lit("2024-03-04 05:06:07").toTimestamp().format("dd/MM HH"), "04/03 05"],
  exact: [o.id.cast("decimal(4,1)").times(0.1).plus("0.2"), "0.30"],
  lenient: [o.who.tryCast("int").orElse(-1), -1],
  branch: [m.when(o.id.gt(1), "late").when(o.id.eq(1), "first").otherwise("none"), "first"],
  fallback: [m.coalesce(m.when(o.id.gt(1), 5), o.id), 1],
  member: [m.struct({ key: o.id, name: o.who }).field("name"), "ann"],
  byName: [m.fn("initcap", o.who), "Ann"],
  lambda: [m.fn("transform", [o.who], (item) => item.upper()), ["ANN"]],
  clock: [m.currentTimestamp().toDate().eq(m.currentDate()), true],
});

const AGGREGATES: Expressions = (o) => ({
  values: [m.count(o.amount), 2],
  different: [m.countDistinct(o.who), 2],
  filtered: [m.sum(o.id).filter(o.who.eq("ann")), 3],
  mean: [m.avg(o.amount), 20],
  span: [m.max(o.id).minus(m.min(o.id)), 2],
  latest: [m.maxBy(o.who, o.ts), "bob"],
  earliest: [m.minBy(o.who, o.ts), "ann"],
  spread: [m.variance(o.id).plus(m.stddev(o.id)), 2],
  listed: [m.collectList(o.who).size(), 3],
  set: [m.collectSet(o.who).size(), 2],
});

const WINDOWS: Expressions = (o) => ({
  rank: [m.rank().over({ orderBy: o.who }), [1, 1, 3]],
  denseRank: [m.denseRank().over({ orderBy: o.who }), [1, 1, 2]],
  ntile: [m.ntile(2).over({ orderBy: o.id }), [1, 1, 2]],
  lag: [m.lag(o.id, 1, 0).over({ orderBy: o.id }), [0, 1, 2]],
  lead: [m.lead(o.id).over({ partitionBy: o.who, orderBy: o.id }), [2, null, null]],
  rows: [m.sum(o.id).over({ orderBy: o.id, rows: [-1, 0] }), [1, 3, 5]],
  range: [m.count().over({ orderBy: o.id, range: [0, Infinity] }), [3, 2, 1]],
  first: [m.first(o.id).over({ orderBy: o.id.desc() }), [3, 3, 3]],
  last: [m.last(o.id).over({ orderBy: o.id }), [1, 2, 3]],
  whole: [m.sum(o.id).over(), [6, 6, 6]],
});

describe("expressions", () => {
  /** Gives the columns, and keeps the values that go with them in `expected`. */
  const columnsOf = (cases: Expressions, expected: object) => (o) => {
    const entries = Object.entries(cases(o));
    Object.assign(expected, Object.fromEntries(entries.map(([name, [, value]]) => [name, value])));
    return Object.fromEntries(entries.map(([name, [column]]) => [name, column]));
  };

  it("of one row", async () => {
    const expected = {};
    expect(await pipeline.query(first.select(columnsOf(SCALARS, expected)))).toEqual([expected]);
  });

  it("of a group", async () => {
    const expected = {};
    expect(await pipeline.query(orders.agg(columnsOf(AGGREGATES, expected)))).toEqual([expected]);
  });

  it("over a window", async () => {
    const expected = {};
    const rows = await pipeline.query(orders.withColumns(columnsOf(WINDOWS, expected)).orderBy("id"));
    expect(Object.fromEntries(Object.keys(expected).map((name) => [name, rows.map((row) => row[name])]))).toEqual(
      expected,
    );
  });
});

describe("mistakes that types didn't catch", () => {
  const loose = m.read("orders");

  it.each([
    ["UNKNOWN_COLUMN", loose.select("idd")],
    ["COLUMN_AS_VALUE", loose.filter((o) => o.id > 1)],
    ["INVALID_ARGUMENT", loose.filter((o) => o.id === 1)],
    ["DUPLICATE_COLUMN", loose.join(loose, "id")],
    ["COLUMN_MISMATCH", loose.union(people)],
    ["UNGROUPED_COLUMN", loose.groupBy("who").agg((o) => ({ id: o.id }))],
    ["MISPLACED_AGGREGATE", loose.filter(() => m.count().gt(1))],
    ["NO_COLUMNS", ids.drop("id", "who")],
    ["INVALID_LIMIT", loose.limit(-1)],
    ["UNKNOWN_OPTION", loose.explode("who", { outr: true })],
    ["UNKNOWN_ROW_TYPE", loose.map((o) => o)],
    ["INVALID_VALUE", loose.map(() => ({ n: 0.5 }), "n INT")],
    ["USER_FUNCTION_FAILED", loose.map(() => JSON.parse("{"), "n INT")],
  ])("%s", async (code, query) => {
    await expect(pipeline.query(query)).rejects.toMatchObject({ code });
  });
});
