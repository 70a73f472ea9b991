import { inspect, isDeepStrictEqual } from "node:util";
import {
  type Column,
  call,
  cast,
  compileExpression,
  DOUBLE,
  type Expr,
  fieldAccess,
  intLiteral,
  isNumeric,
  literal,
  MillraceError,
  newColumn,
  type Row,
  STRING,
  stringLiteral,
  subexpressions,
  type Value,
  values,
} from "@millrace/plan";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EDGE_VALUES, type Edges } from "./edge-values.ts";
import { isFailure, outcome, type Subject, select } from "./subject.ts";

function faultsIn(expr: Expr, columns: readonly Column[], row: Row): string[] {
  const results = subexpressions(expr).map((part) => outcome(() => compileExpression(part, columns)(row)));
  return results.filter(isFailure).map(({ code }) => code);
}

/** The rows for which the engine doesn't give the evaluator's answer, or its error. */
async function differences(sandbox: Subject, expr: Expr, columns: readonly Column[], rows: readonly Row[]) {
  const [evaluate, comparable] = [compileExpression(expr, columns), sandbox.comparable(expr.type)];
  const cases = rows.map((row) => ({ row, expected: outcome(() => comparable(evaluate(row))) }));
  const failing = cases.filter(({ expected }) => isFailure(expected));
  const stride = Math.ceil(failing.length / (sandbox.mostFailures ?? failing.length));
  const groups = [
    cases.filter(({ expected }) => !isFailure(expected)),
    ...failing.filter((_, index) => (failing.length - 1 - index) % stride === 0).map((one) => [one]),
  ];
  const found = [];
  for (const group of groups) {
    const answers = await sandbox.answers(
      expr,
      columns,
      group.map(({ row }) => row),
    );
    for (const [index, { row, expected }] of group.entries()) {
      const actual = answers[index];
      // As in Spark, an operand need not be computed once another is NULL.
      const spared = actual === null && row.includes(null) && isFailure(expected);
      // Of two faults in one row, either may be met first.
      const otherFault = isFailure(expected) && isFailure(actual) && faultsIn(expr, columns, row).includes(actual.code);
      if (!spared && !otherFault && !isDeepStrictEqual(actual, expected)) found.push({ expr, row, expected, actual });
    }
  }
  return found;
}

async function checkAll(sandbox: Subject, exprs: readonly Expr[], columns: readonly Column[], rows: readonly Row[]) {
  const found = [];
  for (const expr of exprs) found.push(...(await differences(sandbox, expr, columns, rows)).slice(0, 1));
  expect(found.map((difference) => inspect(difference, { depth: 5, breakLength: Infinity, compact: true }))).toEqual(
    [],
  );
}

/** Undefined if the types don't fit. */
function typed(make: () => Expr): Expr | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof MillraceError && error.code.includes("MISMATCH")) return undefined;
    throw error;
  }
}

async function checkEach(sandbox: Subject, edges: Edges, makers: readonly ((x: Column) => Expr)[]) {
  const x = newColumn("x", edges.type);
  const exprs = makers.flatMap((make) => typed(() => make(x)) ?? []);
  const rows = edges.values.map((value) => [value]);
  expect(exprs.length).toBeGreaterThan(0);
  await checkAll(sandbox, exprs, [x], rows);
}

const BINARY =
  "+ - * / % pmod div = != <=> < >= in and or coalesce concat & | greatest least contains startswith endswith instr concat_ws date_add date_sub datediff array".split(
    " ",
  );
const UNARY = [
  "negative abs not isnull isnan ~ floor ceil round sqrt size upper lower length octet_length trim ltrim rtrim md5",
  "year quarter month day dayofyear dayofweek weekday hour minute second",
  "unix_date unix_seconds unix_millis unix_micros timestamp_seconds timestamp_millis timestamp_micros date_from_unix_date",
].flatMap((names) => names.split(" "));

export function expressions(sandbox: Subject) {
  describe.each(EDGE_VALUES)("$name in SQL and in JavaScript", (edges) => {
    it("agree on functions of one value", async () => {
      await checkEach(
        sandbox,
        edges,
        UNARY.map((name) => (x) => call(name, [x])),
      );
    });

    it("agree on casts", async () => {
      const casts = EDGE_VALUES.flatMap(({ type }) => [(x: Expr) => cast(x, type), (x: Expr) => cast(x, type, "null")]);
      await checkEach(sandbox, edges, casts);
    });

    it("agree on operators", async () => {
      const partners = EDGE_VALUES.filter(
        (other) =>
          other === edges ||
          (isNumeric(edges.type) && isNumeric(other.type)) ||
          (edges.name === "DATE" && other.name === "INT") ||
          (edges.name === "TIMESTAMP" && other.type.kind === "dayTimeInterval"),
      );
      for (const other of partners) {
        const columns = [newColumn("a", edges.type), newColumn("b", other.type)];
        const rows = edges.values.flatMap((a) => other.values.map((b) => [a, b]));
        const exprs = BINARY.flatMap((name) => typed(() => call(name, columns)) ?? []);
        await checkAll(sandbox, exprs, columns, rows);
      }
    });

    it("agree on literals", async () => {
      const rows = edges.values.map((value) => [value]);
      expect(await sandbox.rows(values([{ name: "x", type: edges.type }], rows))).toEqual(rows);
    });
  });

  describe("SQL and JavaScript", () => {
    const edgesOf = (kind: string): Edges[] => EDGE_VALUES.filter(({ type }) => type.kind === kind);

    it("agree on LIKE and substring", async () => {
      const patterns = ["a", "a%", "%b", "_", "a_b", "%*[?", "a\\%%", "%", "", "_x", "\ufffd"];
      const spans = [[1], [2], [1, 0], [2, 1], [0, 2], [-1, 1], [9, 2], [1, -1]];
      for (const edges of edgesOf("string")) {
        await checkEach(
          sandbox,
          edges,
          patterns.map((pattern) => (x) => call("like", [x, stringLiteral(pattern)])),
        );
        await checkEach(
          sandbox,
          edges,
          spans.map((span) => (x) => call("substring", [x, ...span.map(intLiteral)])),
        );
      }
    });

    it("agree on text functions with a constant", async () => {
      const constants = ["", "a", "b", " 1", "é", "😀x", "\0b", "it's"].map(stringLiteral);
      const makers = constants.flatMap((text) => [
        ...["endswith", "replace", "btrim"].map((name) => (x: Expr) => call(name, [x, text])),
        ...["ltrim", "rtrim"].map((name) => (x: Expr) => call(name, [text, x])),
        (x: Expr) => call("replace", [x, text, x]),
        (x: Expr) => call("concat_ws", [text, x, stringLiteral(""), literal(null, STRING), x]),
      ]);
      const ends = [-1, 0, 1, 9].map((count) => (x: Expr) => call("right", [x, intLiteral(count)]));
      for (const edges of edgesOf("string")) await checkEach(sandbox, edges, [...makers, ...ends]);
    });

    it("agree on rounding", async () => {
      const makers = [-1, 0, 1, 3, 12].map((places) => (x: Expr) => call("round", [x, intLiteral(places)]));
      for (const edges of EDGE_VALUES.filter(({ type }) => isNumeric(type))) await checkEach(sandbox, edges, makers);
    });

    it("agree on truncating and formatting times", async () => {
      const units = ["YEAR", "quarter", "month", "week", "day", "hour", "minute", "second", "age"].map(stringLiteral);
      const patterns = ["yyyy-MM-dd HH:mm:ss", "yyyyMMdd", "dd/MM/yy", "", "mm%"].map(stringLiteral);
      const makers = [
        ...units.flatMap((unit) => [(x: Expr) => call("date_trunc", [unit, x]), (x: Expr) => call("trunc", [x, unit])]),
        ...patterns.map((pattern) => (x: Expr) => call("date_format", [x, pattern])),
      ];
      for (const edges of [...edgesOf("date"), ...edgesOf("timestamp")]) await checkEach(sandbox, edges, makers);
    });

    it("agree on a struct's fields", async () => {
      for (const edges of edgesOf("struct"))
        await checkEach(
          sandbox,
          edges,
          [..."snbda"].map((name) => (x) => fieldAccess(x, name)),
        );
    });

    it("agree on random trees of arithmetic", async () => {
      const numbers = EDGE_VALUES.filter(({ type }) => isNumeric(type));
      const columns = numbers.map(({ type }, index) => newColumn(`x${index}`, type));
      const small = (value: Value): boolean => Math.abs(Number(value)) < 20_000;
      const rowOf = (keep: (value: Value) => boolean): fc.Arbitrary<Row> =>
        fc.tuple(
          ...numbers.map((edges) => fc.constantFrom(...edges.values.filter((value) => value !== null && keep(value)))),
        );
      const { tree } = fc.letrec<{ tree: Expr }>((tie) => ({
        tree: fc.oneof(
          { maxDepth: 4 },
          fc.constantFrom<Expr>(...columns, intLiteral(3)),
          fc.tuple(tie("tree"), fc.constantFrom(...numbers)).map(([x, { type }]) => cast(x, type)),
          tie("tree").map((x) => call("negative", [x])),
          {
            weight: 4,
            arbitrary: fc
              .tuple(fc.constantFrom("+", "-", "*", "/", "%"), tie("tree"), tie("tree"))
              .map(([name, ...args]) => call(name, args)),
          },
        ),
      }));
      const rows = fc.array(
        fc.oneof(
          rowOf(small),
          rowOf(() => true),
        ),
        { minLength: 12, maxLength: 12 },
      );
      const agree = (expr: Expr, sample: Row[]) => checkAll(sandbox, [expr], columns, sample);
      await fc.assert(fc.asyncProperty(tree, rows, agree), {
        seed: 7,
        numRuns: Number(process.env.MILLRACE_RUNS ?? 400),
        endOnFailure: true,
      });
    });

    it("read back any double and any text that is written as a literal", async () => {
      const short = fc
        .tuple(fc.integer(), fc.integer({ min: 0, max: 12 }))
        .map(([digits, scale]) => Number(`${digits}e-${scale}`));
      const doubles = fc.sample(fc.oneof(fc.double(), short), { seed: 1, numRuns: 3000 }).map((value) => [value]);
      const texts = fc.sample(fc.string({ unit: "binary" }), { seed: 1, numRuns: 300 }).map((value) => [value]);
      expect(await sandbox.rows(values([{ name: "x", type: DOUBLE }], doubles))).toEqual(doubles);
      expect(await sandbox.rows(values([{ name: "x", type: STRING }], texts))).toEqual(texts);
      expect(await sandbox.rows(select(values([], [[]]), literal("'; --\0", STRING)))).toEqual([["'; --\0"]]);
    });
  });
}
