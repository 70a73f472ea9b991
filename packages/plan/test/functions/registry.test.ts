import {
  aggregateCall,
  allFunctions,
  call,
  compileExpression,
  DOUBLE,
  evaluateConstant,
  findFunction,
  functionFamilies,
  INT,
  intLiteral,
  literalOf,
  newColumn,
  parseType,
  STRING,
  storeAs,
  stringLiteral,
  volatilityOf,
} from "@millrace/plan";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codeOf } from "../values/code-of.ts";

const run = (name: string, ...args: unknown[]) => evaluateConstant(call(name, args.map(literalOf)));

describe("the registry", () => {
  it("gives each name to one function", () => {
    const names = Object.values(functionFamilies())
      .flat()
      .flatMap(({ name, aliases = [] }) => [name, ...aliases]);
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
    expect(allFunctions().filter(({ name, internal }) => !internal && /^\w/.test(name)).length).toBeGreaterThan(200);
  });

  it("suggests the nearest name", () => {
    expect(() => call("uper", [])).toThrow(
      expect.objectContaining({ code: "UNRESOLVED_ROUTINE", hint: 'Did you mean "upper"?' }),
    );
  });

  it("shows the signature when arguments don't fit", () => {
    const hint = "Call it as substring(str, pos[, len]).";
    expect(() => run("SUBSTR", "a")).toThrow(expect.objectContaining({ code: "WRONG_NUM_ARGS", hint }));
    expect(() => run("SUBSTR", "a", true)).toThrow(expect.objectContaining({ code: "DATATYPE_MISMATCH", hint }));
  });

  it.each<[string, unknown[], string]>([
    ["rlike", ["("], "INVALID_PARAMETER_VALUE"],
    ["rlike", ["\\G"], "INVALID_PARAMETER_VALUE"],
    ["rlike", ["\\p{InGreek}"], "INVALID_PARAMETER_VALUE"],
    ["rlike", ["(?U)a"], "INVALID_PARAMETER_VALUE"],
    ["rlike", ["(".repeat(100_000)], "INVALID_PARAMETER_VALUE"],
    ["date_format", ["YYYY"], "INVALID_DATETIME_PATTERN"],
    ["to_date", ["EEE"], "INVALID_DATETIME_PATTERN"],
    ["from_utc_timestamp", ["Mars"], "INVALID_TIMEZONE"],
    ["from_json", ["a INT", new Map([["allowComments", "true"]])], "UNSUPPORTED_OPTION"],
    ["rand", [], "WRONG_NUM_ARGS"],
  ])("refuses a bad constant of %s before any row is read (%#)", (name, rest, code) => {
    expect(codeOf(() => call(name, [newColumn("x", STRING), ...rest.map(literalOf)]))).toBe(code);
  });

  it.each<[string, unknown[]]>([
    ["repeat", ["ab", 2 ** 30]],
    ["lpad", ["a", 2 ** 30]],
    ["sequence", [1, 2 ** 30]],
    ["array_repeat", [1, 2 ** 30]],
    ["array_insert", [[1], 2 ** 30, 1]],
  ])("refuses a result of %s that would exhaust memory", (name, args) => {
    expect(codeOf(() => run(name, ...args))).toBe("COLLECTION_SIZE_LIMIT_EXCEEDED");
  });

  it("knows which calls read the clock or are random", () => {
    const names = ["current_date", "unix_timestamp", "uuid", "pi"];
    expect(names.map((name) => volatilityOf(call(name, [])))).toEqual(["clock", "clock", "random", undefined]);
  });
});

describe("evaluation", () => {
  it("stops at the operand that decides", () => {
    const x = newColumn("x", INT);
    const guarded = call("or", [
      call("=", [x, intLiteral(0)]),
      call(">", [call("/", [intLiteral(1), x]), intLiteral(0)]),
    ]);
    expect(compileExpression(guarded, [x])([0])).toBe(true);
  });

  it("fails in a try_ function when one of its arguments does", () => {
    const failing = call("raise_error", [stringLiteral("no")]);
    expect(codeOf(() => evaluateConstant(call("try_add", [failing, intLiteral(1)])))).toBe("USER_RAISED_EXCEPTION");
  });

  it("raises an error with the code that a rewrite chose", () => {
    expect(codeOf(() => run("raise_coded", "SOME_CODE", "Message.", "Hint."))).toBe("SOME_CODE");
  });

  it("matches LIKE without backtracking", () => {
    expect(run("like", "a".repeat(5000), `${"%a".repeat(50)}%b`)).toBe(false);
  });

  it("reads a colon path's bare names in any case, and bracketed ones exactly", () => {
    const json = '{"Owner":{"zip code":7},"tags":[{"n":1}]}';
    const paths = ["owner.`ZIP CODE`", "['owner']", "['Owner']['zip code']", "tags[*].n", "tags[1]"];
    expect(paths.map((path) => run("json_path", json, path))).toEqual(["7", null, "7", "[1]", null]);
  });

  it("stores a struct's fields by name", () => {
    const stored = storeAs(literalOf([{ b: 1 }, null]), parseType("ARRAY<STRUCT<a: STRING, b: BIGINT>>"));
    expect(evaluateConstant(stored)).toEqual([[null, 1n], null]);
  });

  it.each(["sum", "avg", "collect_set", "mode", "max"])("gives one %s of doubles in any order", (name) => {
    const over = (values: readonly number[]) => {
      const [definition, at] = [findFunction(name), aggregateCall(name, [newColumn("x", DOUBLE)])];
      if (definition?.kind !== "aggregate" || at.kind !== "aggregate") throw new Error(`${name} is no aggregate`);
      const accumulator = definition.accumulator(at);
      for (const value of values) accumulator.add([value]);
      return accumulator.result();
    };
    const doubles = fc.double({ min: -1e20, max: 1e20, noNaN: true }).map((x) => x + 0);
    for (const values of fc.sample(fc.array(doubles), { seed: 9, numRuns: 200 }))
      expect(over(values.toReversed())).toEqual(over(values));
  });
});
