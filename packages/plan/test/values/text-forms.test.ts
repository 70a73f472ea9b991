import {
  datetimePattern,
  formatJsonNode,
  MAX_JSON_DEPTH,
  parseFields,
  parseJsonExact,
  parseType,
  typeName,
  valueToJson,
} from "@millrace/plan";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codeOf } from "./code-of.ts";

describe("JSON", () => {
  it("reads what JSON.stringify writes", () => {
    for (const value of fc.sample(fc.jsonValue({ stringUnit: "binary" }), { seed: 5, numRuns: 500 })) {
      const text = JSON.stringify(value);
      expect(formatJsonNode(parseJsonExact(text))).toBe(text);
    }
  });

  it("keeps every digit of a number", () => {
    expect(formatJsonNode(parseJsonExact("[9007199254740993, 0.10]"))).toBe("[9007199254740993,0.10]");
    const type = parseType("STRUCT<b: BIGINT, m: DECIMAL(3,2), d: DOUBLE, t: TIMESTAMP>");
    expect(valueToJson([2n ** 53n + 1n, 10n, Number.NaN, 1n], type)).toBe(
      '{"b":9007199254740993,"m":0.10,"d":"NaN","t":"1970-01-01T00:00:00.000001Z"}',
    );
  });

  it.each(["", "[1,]", "{'a':1}", "01", '"a', "1 2", "NaN"])("refuses %j", (text) => {
    expect(codeOf(() => parseJsonExact(text))).toBe("MALFORMED_JSON");
  });

  it("refuses to nest past its limit", () => {
    const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);
    expect(codeOf(() => parseJsonExact(nested(MAX_JSON_DEPTH)))).toBeUndefined();
    expect(codeOf(() => parseJsonExact(nested(MAX_JSON_DEPTH + 1)))).toBe("MALFORMED_JSON");
  });
});

describe("types", () => {
  it.each([
    ["long", "BIGINT"],
    ["numeric", "DECIMAL(10,0)"],
    ["varchar(3)", "STRING"],
    ["map<string,array<struct<`a b`:int>>>", "MAP<STRING, ARRAY<STRUCT<`a b`: INT>>>"],
  ])("read %s as %s", (text, name) => {
    expect(typeName(parseType(text))).toBe(name);
  });

  it.each([
    ["a VARIANT", "UNSUPPORTED_DATATYPE"],
    ["a ARRAY<INT", "INVALID_TYPE"],
    ["a INT, A INT", "INVALID_TYPE"],
    ["a DECIMAL(2,3)", "INVALID_TYPE"],
  ])("refuse %s", (text, code) => {
    expect(codeOf(() => parseFields(text))).toBe(code);
  });

  it("refuse to nest without end", () => {
    expect(codeOf(() => parseType("ARRAY<".repeat(100_000)))).toBe("INVALID_TYPE");
  });
});

describe("datetime patterns", () => {
  it.each(["yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX", "d MMMM yyyy h:m:s.SSSSSS a", "yyyyDDDkkmmssSSSSSS"])(
    "read back what %s writes",
    (text) => {
      const pattern = datetimePattern(text);
      const times = fc.bigInt({ min: -(10n ** 16n), max: 10n ** 17n });
      for (const micros of fc.sample(times, { seed: 5, numRuns: 300 }))
        expect(pattern.parse(pattern.format(micros))).toBe(micros);
    },
  );

  it("let text leave out an optional section", () => {
    const { parse } = datetimePattern("yyyy-MM-dd[ HH]");
    expect(["1970-01-01", "1970-01-01 01", "1970-01-01 "].map(parse)).toEqual([0n, 3_600_000_000n, undefined]);
  });

  it.each(["YYYY", "yyyy 'open", "ddd", "]"])("refuse %s", (text) => {
    expect(codeOf(() => datetimePattern(text))).toBe("INVALID_DATETIME_PATTERN");
  });
});
