import {
  canCast,
  caster,
  commonType,
  comparator,
  equalityKey,
  parseType,
  STRING,
  typeName,
  type Value,
} from "@millrace/plan";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codeOf } from "./code-of.ts";

const read = (type: string, text: string) => caster(STRING, parseType(type))(text);
const write = (type: string, value: Value) => caster(parseType(type), STRING)(value);
const long = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });

describe("casts", () => {
  it.each<[string, fc.Arbitrary<Value>]>([
    ["INT", fc.integer()],
    ["BIGINT", long],
    ["FLOAT", fc.float()],
    ["DOUBLE", fc.double()],
    ["DECIMAL(38,12)", fc.bigInt({ min: 1n - 10n ** 38n, max: 10n ** 38n - 1n })],
    ["DECIMAL(6,6)", fc.bigInt({ min: -999_999n, max: 999_999n })],
    ["DATE", fc.integer()],
    ["TIMESTAMP", long],
    ["INTERVAL DAY TO SECOND", long],
    ["INTERVAL YEAR TO MONTH", fc.integer()],
  ])("read back the text of any %s", (type, values) => {
    for (const value of fc.sample(values, { seed: 3, numRuns: 500 }))
      expect(read(type, String(write(type, value)))).toBe(value);
  });

  it.each([
    ["INT", " +007 ", "7"],
    ["BIGINT", "9007199254740993", "9007199254740993"],
    ["DOUBLE", "1e7", "1.0E7"],
    ["FLOAT", "0.1", "0.1"],
    ["DECIMAL(4,2)", "-1.005", "-1.01"],
    ["DECIMAL(4,2)", "1e-999999", "0.00"],
    ["BOOLEAN", "Yes", "true"],
    ["DATE", "2024-2", "2024-02-01"],
    ["TIMESTAMP", "2024-01-01T00:30:00.1234567+01:00", "2023-12-31 23:30:00.123456"],
    ["TIMESTAMP", "2024-07-01 12:00:00 Europe/Paris", "2024-07-01 10:00:00"],
  ])("read the %s %j as %s", (type, text, shown) => {
    expect(write(type, read(type, text))).toBe(shown);
  });

  it.each([
    ["INT", "12x", "CAST_INVALID_INPUT"],
    ["INT", "2147483648", "CAST_INVALID_INPUT"],
    ["DOUBLE", "", "CAST_INVALID_INPUT"],
    ["DECIMAL(4,2)", "99.995", "NUMERIC_VALUE_OUT_OF_RANGE"],
    ["DECIMAL(4,2)", "1e999999", "NUMERIC_VALUE_OUT_OF_RANGE"],
    ["DATE", "2023-02-29", "CAST_INVALID_INPUT"],
    ["TIMESTAMP", "2024-01-01 24:00:00", "CAST_INVALID_INPUT"],
  ])("refuse the %s %j, or give NULL when only tried", (type, text, code) => {
    expect(codeOf(() => read(type, text))).toBe(code);
    expect(caster(STRING, parseType(type), "null")(text)).toBeNull();
  });

  it("count days as JavaScript's calendar does", () => {
    for (const days of fc.sample(fc.integer({ min: -719_162, max: 2_932_896 }), { seed: 3, numRuns: 1000 })) {
      expect(write("DATE", days)).toBe(new Date(days * 86_400_000).toISOString().slice(0, 10));
    }
  });

  it("don't exist between dates and numbers, or out of collections", () => {
    const pairs = [
      ["DATE", "INT"],
      ["INT", "DATE"],
      ["ARRAY<INT>", "INT"],
      ["BOOLEAN", "TIMESTAMP"],
    ] as const;
    expect(pairs.filter(([from, to]) => canCast(parseType(from), parseType(to)))).toEqual([]);
  });
});

it.each([
  ["INT", "BIGINT", "BIGINT"],
  ["INT", "FLOAT", "DOUBLE"],
  ["INT", "DECIMAL(3,2)", "DECIMAL(12,2)"],
  ["STRING", "INT", "BIGINT"],
  ["DATE", "TIMESTAMP", "TIMESTAMP"],
  ["ARRAY<INT>", "ARRAY<DOUBLE>", "ARRAY<DOUBLE>"],
  ["BOOLEAN", "INT", undefined],
])("the common type of %s and %s is %s", (left, right, expected) => {
  const common = commonType([parseType(left), parseType(right)]);
  expect(common && typeName(common)).toBe(expected);
});

describe("order and equality", () => {
  it.each<[string, Value[]]>([
    ["DOUBLE", [null, -Infinity, -1, 0, Infinity, Number.NaN]],
    ["STRING", [null, "", "Z", "a", "～", "😀"]],
    ["ARRAY<INT>", [null, [], [null], [1], [1, 0], [2]]],
  ])("sort %s as Spark does", (type, ascending) => {
    expect(ascending.toReversed().sort(comparator(parseType(type)))).toEqual(ascending);
  });

  it("keep apart lists that only look alike", () => {
    const lists: Value[] = [["a,b"], ["a", "b"], [null], ["null"], [""], []];
    expect(new Set(lists.map(equalityKey)).size).toBe(lists.length);
  });
});
