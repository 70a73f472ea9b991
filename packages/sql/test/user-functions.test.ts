import {
  check,
  extractUserCalls,
  INT,
  nodesOf,
  STRING,
  type UserFunction,
  type Value,
  visibleColumns,
} from "@millrace/plan";
import { beforeEach, describe, expect, it } from "vitest";
import { lowerExpression, plainSql } from "../src/index.ts";
import { errorOf, lower, testBinder, useEngine } from "./workbench.ts";

const { run } = useEngine();
let calls: Value[];

const unplaced = { fingerprint: "1", origin: undefined };
const twice: UserFunction = {
  ...unplaced,
  name: "twice",
  parameters: [INT],
  returns: INT,
  apply([value = null]) {
    calls.push(value);
    return value === null ? null : Number(value) * 2;
  },
};
const shout: UserFunction = {
  ...unplaced,
  name: "shout",
  parameters: [STRING],
  returns: STRING,
  apply: async ([value]) => (typeof value === "string" ? value.toUpperCase() : null),
};
const binder = testBinder({ functions: [twice, shout] });
const firstColumn = async (sql: string) => (await run(lower(sql, binder))).map(([value]) => value);

beforeEach(() => {
  calls = [];
});

describe("a TypeScript function", () => {
  it.each([
    ["SELECT twice(twice(id)) + 1 FROM orders ORDER BY id", [5, 9, 13, 17]],
    ["SELECT twice('21')", [42]],
    ["SELECT id FROM orders WHERE shout(customer) = 'ADA' ORDER BY twice(-id)", [3, 1]],
    ["SELECT sum(twice(amount)) FROM orders", [30n]],
    ["SELECT shout(customer) FROM orders GROUP BY shout(customer) HAVING twice(count(*)) > 2", ["ADA"]],
    ["SELECT sum(twice(id)) OVER (ORDER BY id) FROM orders ORDER BY id", [2n, 6n, 12n, 20n]],
    ["SELECT explode(array(twice(id))) FROM orders WHERE id = 2", [4]],
    ["SELECT city FROM orders LEFT JOIN customers ON shout(customer) = name ORDER BY id", ["Oslo", null, "Oslo", null]],
    ["SELECT a.id FROM orders a JOIN orders b ON twice(a.id + b.id) = 16", [4]],
    ["SELECT name FROM customers WHERE name IN (SELECT shout(customer) FROM orders)", ["ADA"]],
    ["SELECT name FROM customers WHERE EXISTS (SELECT 1 FROM orders WHERE shout(customer) = name)", ["ADA"]],
    ["SELECT (SELECT max(twice(b.id)) FROM orders b WHERE b.id < a.id) FROM orders a ORDER BY id", [null, 2, 4, 6]],
    ["SELECT transform(array(1), x -> x + twice(id)) FROM orders WHERE id = 1", [[3]]],
    ["SELECT twice(id) FROM (SELECT id FROM orders ORDER BY id DESC) LIMIT 2", [8, 6]],
  ])("runs in %s", async (sql, expected) => {
    expect(await firstColumn(sql)).toEqual(expected);
  });

  it.each([
    ["SELECT CASE WHEN amount > 0 THEN twice(100 div amount) END FROM orders", [10, 20]],
    ["SELECT CASE WHEN id = 1 THEN 0 WHEN twice(id) = 4 THEN 1 ELSE twice(-id) END FROM orders", [-4, -3, 2, 3, 4]],
    ["SELECT coalesce(amount, twice(id)) FROM orders", [3]],
    ["SELECT id > 1 OR twice(id) = 2 FROM orders", [1]],
    ["SELECT id FROM orders WHERE twice(id) > 0 AND id > 3", [4]],
    ["SELECT twice(id), twice(id) + 1 FROM orders WHERE id = 1", [1]],
  ])("is called just for the rows that reach it in %s", async (sql, expected) => {
    await firstColumn(sql);
    expect(calls.map(Number).sort((a, b) => a - b)).toEqual(expected);
  });

  it("adds no visible column to the rows that an expectation checks", () => {
    const rows = lower("SELECT id FROM orders");
    const predicate = lowerExpression(plainSql("twice(id) > 2"), rows.columns, binder);
    const rule = { name: "big", action: "drop", predicate, failAbove: undefined, origin: undefined } as const;
    const plan = extractUserCalls(check(rows, "t", [rule]));
    expect(plan.columns).toEqual(rows.columns);
    expect(nodesOf(plan).flatMap((node) => (node.kind === "check" ? visibleColumns(node) : []))).toEqual(rows.columns);
  });

  it.each([
    ["SELECT transform(array(1), x -> twice(x))", "MISPLACED_USER_FUNCTION"],
    ["SELECT 1 FROM orders a LEFT JOIN orders b ON twice(a.id + b.id) = 4", "MISPLACED_USER_FUNCTION"],
    ["SELECT twice(1, 2)", "WRONG_NUM_ARGS"],
  ])("is refused in %s", (sql, code) => {
    expect(errorOf(() => extractUserCalls(lower(sql, binder))).code).toBe(code);
  });
});
