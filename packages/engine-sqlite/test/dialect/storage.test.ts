import { comparator, newColumn, parseType, sort, sortKey, type Value, valueToText } from "@millrace/plan";
import { describe, expect, it } from "vitest";
import { EDGE_VALUES } from "../../../engine/test/rendering/edge-values.ts";
import { publicColumn, sqliteDialect } from "../../src/dialect/index.ts";
import { Sandbox } from "./sandbox.ts";

const sandbox = new Sandbox();

function seenOutside(name: string, value: Value): unknown {
  const type = parseType(name);
  const query = `SELECT ${publicColumn("x", type)} FROM (SELECT ${sqliteDialect.literal(value, type)} AS x)`;
  return sandbox.database.prepare(query).pluck().get();
}

it.each(EDGE_VALUES)("a stored $name is read back in Spark's order", ({ type, values }) => {
  const x = newColumn("x", type);
  const table = sandbox.table(
    [x],
    values.map((value) => [value]),
  );
  expect(sandbox.rows(sort(table, [sortKey(x)])).map(([value]) => value)).toEqual(values.toSorted(comparator(type)));
});

describe("another client sees", () => {
  it.each(EDGE_VALUES.filter(({ name }) => name === "DATE" || name === "TIMESTAMP"))(
    "any $name in ISO 8601",
    ({ name, type, values }) => {
      const texts = values.map((value) => (value === null ? null : valueToText(value, type)));
      expect(values.map((value) => seenOutside(name, value))).toEqual(texts);
    },
  );

  it.each<[string, Value, unknown]>([
    ["BOOLEAN", true, 1n],
    ["DOUBLE", Number.NaN, "NaN"],
    ["DECIMAL(10,2)", -1235n, -12.35],
    ["DECIMAL(38,2)", 10n ** 15n - 1n, 9_999_999_999_999.99],
    ["DECIMAL(38,2)", -(10n ** 30n) - 1n, "-10000000000000000000000000000.01"],
    ["DECIMAL(38,30)", 5n, `0.${"0".repeat(29)}5`],
    ["DECIMAL(38,30)", null, null],
    ["DECIMAL(38,0)", 10n ** 19n, "10000000000000000000"],
    ["STRUCT<a: ARRAY<BIGINT>, d: DATE>", [[2n ** 53n + 1n], 0], '{"a":[9007199254740993],"d":"1970-01-01"}'],
  ])("a %s without loss (%#)", (name, value, seen) => {
    expect(seenOutside(name, value)).toBe(seen);
  });
});
