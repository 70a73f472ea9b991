import { openSqlite } from "@millrace/engine-sqlite";
import { BIGINT, DOUBLE, INT, type Row, STRING } from "@millrace/plan";
import Database from "better-sqlite3";
import { describe, expect, test, vi } from "vitest";
import { Bench, openEngine } from "./bench.ts";

const CUSTOMERS = 40;
const REGIONS = 4;
const STORED_TABLE = /(_millrace_\d+_\w+) AS (t\d+)/g;

const TABLES = {
  orders: [
    { name: "id", type: BIGINT },
    { name: "customer", type: INT },
    { name: "amount", type: DOUBLE },
  ],
  customers: [
    { name: "id", type: BIGINT },
    { name: "region", type: STRING },
  ],
};

const order = (id: number): Row => [BigInt(id), id % CUSTOMERS, id / 4];
const customer = (id: number): Row => [BigInt(id), `region ${id % REGIONS}`];
const range = (from: number, count: number) => Array.from({ length: count }, (_, index) => from + index);

/** Counts the rows of stored tables that SQLite looks at, and notes each plan that reads one whole. */
async function measured(work: () => Promise<void>) {
  const { prepare } = Database.prototype;
  const ready = new WeakSet<object>();
  const result = { visited: 0, scans: [] as string[] };
  const spy = vi.spyOn(Database.prototype, "prepare").mockImplementation(function (this: Database.Database, sql) {
    if (!ready.has(this)) this.function("visit", (_row: unknown) => Math.sign(++result.visited));
    ready.add(this);
    const counting = sql.replaceAll(STORED_TABLE, "(SELECT * FROM $1 AS stored_$2 WHERE visit(rowid)) AS $2");
    if (counting !== sql) {
      const steps = JSON.stringify(prepare.call(this, `EXPLAIN QUERY PLAN ${counting}`).all([]), ["detail"]);
      if (/SCAN stored|stored_t\d+ USING AUTOMATIC|BLOOM FILTER ON stored/.test(steps))
        result.scans.push(`${sql}\n${steps}`);
    }
    return prepare.call(this, counting);
  });
  await work().finally(() => spy.mockRestore());
  return result;
}

/** The same customers have more and more orders, and the change takes away their first and last ones. */
async function costOfChange(query: string, history: number) {
  const bench = new Bench(await openEngine(openSqlite), { ...TABLES });
  await bench.edit({ customers: { add: range(0, CUSTOMERS).map(customer) } });
  const orders = bench.lower(
    `SELECT CAST(i AS BIGINT), i % ${CUSTOMERS}, i / 4 FROM (SELECT explode(sequence(0, ${history - 1})) AS i)`,
  );
  await bench.inBatch(async (batch) => {
    await batch.write({ kind: "append", table: bench.definition("orders"), rows: orders });
    // Other views' indexes, which the planner might take for good enough.
    const others = [["customer"], ["id"]].map((columns) => ({ table: "orders", columns }));
    await batch.commit(
      others.map((index) => ({ kind: "ensureIndex", index })),
      0,
    );
  });
  const view = await bench.view(query);
  await bench.edit({
    orders: { remove: [...range(0, 20), ...range(history - 20, 20)].map(order), add: range(history, 10).map(order) },
    customers: { add: [customer(CUSTOMERS)] },
  });
  const cost = await measured(() => view.refresh());
  expect(await view.rows()).toEqual(await view.recomputed());
  return cost;
}

describe("on SQLite, the work of a refresh doesn't grow with history", () => {
  const joined = "orders o JOIN customers c ON o.customer = c.id";
  test.each([
    ["join with aggregate", `SELECT region, sum(amount) AS total, count(*) AS n FROM ${joined} GROUP BY region`],
    ["left join", "SELECT o.*, region FROM orders o LEFT JOIN customers c ON o.customer = c.id"],
    ["full join", "SELECT o.*, region FROM customers c FULL JOIN orders o ON o.customer = c.id"],
    ["anti join", "SELECT * FROM customers c WHERE NOT EXISTS (SELECT 1 FROM orders o WHERE o.customer = c.id)"],
    [
      "min and max",
      "SELECT customer, min(amount) AS low, max(amount) AS high, count(*) AS n FROM orders GROUP BY customer",
    ],
    [
      "latest row per key",
      "SELECT * FROM orders QUALIFY row_number() OVER (PARTITION BY customer ORDER BY id DESC) = 1",
    ],
    [
      "first rows per key, through a subquery",
      "SELECT id FROM (SELECT *, rank() OVER (PARTITION BY customer ORDER BY amount) AS place FROM orders) WHERE place <= 3",
    ],
    ["filtered maximum", "SELECT customer, max(amount) AS high FROM orders WHERE id >= 0 GROUP BY customer"],
    ["maximum of all", "SELECT max(amount) AS high FROM orders"],
    ["distinct count", "SELECT customer, count(DISTINCT amount) AS n FROM orders GROUP BY customer"],
    ["ORDER BY with LIMIT", "SELECT * FROM orders ORDER BY amount DESC LIMIT 5"],
  ])("%s", async (_, query) => {
    const [small, large] = [await costOfChange(query, 1200), await costOfChange(query, 12_000)];
    // With no key to search by, a view scans its own few rows.
    if (/ BY (customer|region)|JOIN|EXISTS/.test(query)) expect(large.scans).toEqual([]);
    expect(small.visited).toBeGreaterThan(0);
    expect(large.visited).toBeLessThanOrEqual(small.visited * 1.1);
  });

  test("the measure does see work that grows", async () => {
    const query = "SELECT customer, median(amount) AS middle FROM orders GROUP BY customer";
    const [small, large] = [await costOfChange(query, 1200), await costOfChange(query, 12_000)];
    expect(large.visited).toBeGreaterThan(small.visited * 5);
  });
});
