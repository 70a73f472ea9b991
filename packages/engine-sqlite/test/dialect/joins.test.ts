import {
  allOf,
  assign,
  BIGINT,
  call,
  compileExpression,
  distinct,
  type Expr,
  extend,
  filter,
  intLiteral,
  type JoinType,
  join,
  type Plan,
  project,
  type Row,
  TRUE,
  unionAll,
} from "@millrace/plan";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { column, multiset, pick, select, summary } from "../../../engine/test/rendering/subject.ts";
import { Sandbox } from "./sandbox.ts";

const TYPES: readonly JoinType[] = ["inner", "left", "right", "full", "semi", "anti"];
const SCHEMA = "k INT, v INT";

type Shape = (table: () => Plan) => Plan;

const kept = (plan: Plan): Plan => filter(plan, call(">", [column(plan, "v"), intLiteral(0)]));
const plusOne = (expr: Expr): Expr => call("+", [expr, intLiteral(1)]);

/** Relations with the columns k and v. The first four read only tables, and can use their indexes. */
const SHAPES: Readonly<Record<string, Shape>> = {
  "a table": (table) => table(),
  "a filtered table": (table) => kept(table()),
  "a projected table": (table) => {
    const rows = table();
    return extend(pick(rows, "k"), [assign("v", call("coalesce", [column(rows, "k"), intLiteral(1)]))]);
  },
  "a union of tables": (table) => unionAll([kept(table()), table()]),
  "distinct rows": (table) => distinct(table()),
  "a union of subqueries": (table) => unionAll([distinct(table()), table()]),
  "a join": (table) => {
    const [left, right] = [table(), table()];
    const both = join("left", left, right, call("=", [column(left, "v"), column(right, "k")]));
    return project(both, [assign("k", column(left, "k")), assign("v", column(right, "v"))]);
  },
};

type Condition = (left: Plan, right: Plan) => Expr;

const CONDITIONS: Readonly<Record<string, Condition>> = {
  "=": (left, right) => call("=", [column(left, "k"), column(right, "k")]),
  "<=>": (left, right) => call("<=>", [column(right, "k"), column(left, "k")]),
  "a computed left key": (left, right) => call("=", [plusOne(column(left, "k")), column(right, "k")]),
  "a key and an inequality": (left, right) =>
    allOf([
      call("=", [column(left, "k"), column(right, "k")]),
      call("<", [column(left, "v"), plusOne(column(right, "v"))]),
    ]),
  "computed keys": (left, right) => call("=", [plusOne(column(left, "k")), plusOne(column(right, "k"))]),
};

function joinedByHand(
  type: JoinType,
  left: readonly Row[],
  right: readonly Row[],
  matches: (row: Row) => unknown,
): Row[] {
  const pairs = left.flatMap((a) => right.map((b) => [...a, ...b])).filter(matches);
  const leftAlone = left.filter((a) => !right.some((b) => matches([...a, ...b])));
  const rightAlone = right.filter((b) => !left.some((a) => matches([...a, ...b])));
  if (type === "anti") return leftAlone;
  if (type === "semi") return left.filter((a) => !leftAlone.includes(a));
  return [
    ...pairs,
    ...(type === "left" || type === "full" ? leftAlone.map((a) => [...a, null, null]) : []),
    ...(type === "right" || type === "full" ? rightAlone.map((b) => [null, null, ...b]) : []),
  ];
}

describe("joins", () => {
  it("give the rows of a join done by hand, whatever their sides and conditions", () => {
    const cell = fc.constantFrom(null, 0, 1, 2);
    const tables = fc.infiniteStream(fc.array(fc.tuple(cell, cell), { maxLength: 5 }));
    const shape = fc.constantFrom(...Object.values(SHAPES));
    const unequal: Condition = (left, right) => call("<", [column(left, "k"), column(right, "v")]);
    const condition = fc.constantFrom(...Object.values(CONDITIONS), unequal, () => TRUE);
    const property = fc.property(
      fc.constantFrom(...TYPES),
      shape,
      shape,
      condition,
      tables,
      fc.boolean(),
      (type, leftShape, rightShape, on, contents, probe) => {
        const sandbox = new Sandbox();
        const table = (): Plan => sandbox.table(SCHEMA, contents.next().value, probe ? "k" : undefined);
        const [left, right] = [leftShape(table), rightShape(table)];
        const plan = { ...join(type, left, right, on(left, right)), ...(probe && type === "inner" && { probe }) };
        const matches = compileExpression(plan.condition, [...left.columns, ...right.columns]);
        expect(multiset(sandbox.rows(plan))).toEqual(
          multiset(joinedByHand(type, sandbox.rows(left), sandbox.rows(right), matches)),
        );
      },
    );
    fc.assert(property, { seed: 3, numRuns: Number(process.env.MILLRACE_RUNS ?? 500), endOnFailure: true });
  });
});

/** The full scans that run inside another loop, or once for each row of an enclosing query. */
function repeatedScans(sandbox: Sandbox, plan: Plan): string[] {
  const lines = sandbox
    .stored(plan, "EXPLAIN QUERY PLAN ")
    .map(([id, parent, , text]) => ({ id, parent, text: String(text) }));
  const repeats = (id: unknown): boolean =>
    lines.some(
      (line) =>
        line.id === id &&
        !line.text.startsWith("MATERIALIZE") &&
        (line.text.startsWith("CORRELATED") || repeats(line.parent)),
    );
  return lines
    .filter(({ text, parent }, index) => {
      if (!text.startsWith("SCAN")) return false;
      // A correlated query gives only one outer row's matches, and its own reads have lines of their own.
      if (lines.some((line) => line.parent === parent && line.text === text.replace("SCAN", "CO-ROUTINE")))
        return false;
      const loops = lines.slice(0, index).filter((line) => line.parent === parent && /^(SCAN|SEARCH)/.test(line.text));
      return loops.length > 0 || (repeats(parent) && text !== "SCAN once");
    })
    .map(({ text }) => text);
}

describe.each(Object.entries(SHAPES))("a join with %s", (_name, shape) => {
  it.each(Object.entries(CONDITIONS))("is never quadratic on %s", (_on, on) => {
    const sandbox = new Sandbox();
    const table = (): Plan => sandbox.table(SCHEMA);
    for (const type of TYPES) {
      const [left, right] = [kept(table()), shape(table)];
      const plan = join(type, left, right, on(left, right));
      expect(repeatedScans(sandbox, plan), `${type}\n${sandbox.explain(plan).join("\n")}`).toEqual([]);
    }
  });

  it("is not quadratic as a correlated count", () => {
    const sandbox = new Sandbox();
    for (const on of Object.values(CONDITIONS)) {
      const [outer, inner] = [sandbox.table(SCHEMA), shape(() => sandbox.table(SCHEMA))];
      const count = summary(filter(inner, on(outer, inner)), [], "count", []);
      const plan = select(outer, { kind: "subquery", test: "scalar", operands: [], plan: count, type: BIGINT });
      expect(repeatedScans(sandbox, plan), sandbox.explain(plan).join("\n")).toEqual([]);
    }
  });
});

describe.each(Object.entries(SHAPES).slice(0, 4))("a join with %s that has an index", (_name, shape) => {
  it.each(Object.entries(CONDITIONS).slice(0, 4))("reads it only through the index on %s", (_on, on) => {
    for (const type of ["inner", "left", "semi", "anti"] as const) {
      const sandbox = new Sandbox();
      const [left, right] = [sandbox.table(SCHEMA), shape(() => sandbox.table(SCHEMA, [], "k"))];
      const lines = sandbox.explain({ ...join(type, left, right, on(left, right)), probe: true });
      const reads = lines.filter((line) => /^(SCAN|SEARCH) t\d/.test(line));
      const tables = right.kind === "setOperation" ? right.inputs.length : 1;
      const passes = type === "inner" ? tables : type === "left" && tables > 1 ? tables + 1 : 1;
      // The join's own result is read once too, where SQLite doesn't merge it into the outer query.
      const results = lines.filter((line) => line.startsWith("CO-ROUTINE")).length;
      expect(
        reads.filter((line) => line.startsWith("SCAN")),
        lines.join("\n"),
      ).toHaveLength(passes + results);
      for (const line of reads.filter((read) => read.startsWith("SEARCH")))
        expect(line).toMatch(/INDEX table\d_index \(k=\?/);
    }
  });
});

describe("a chain of probes", () => {
  it("keeps to the tables' indexes, even beside filters by equality", () => {
    const sandbox = new Sandbox();
    let plan: Plan = sandbox.table(SCHEMA);
    for (let step = 0; step < 8; step++) {
      const table = sandbox.table(SCHEMA, [], "k");
      const right = filter(table, call("=", [column(table, "v"), intLiteral(1)]));
      plan = { ...join("inner", plan, right, call("<=>", [column(plan, "k"), column(right, "k")])), probe: true };
    }
    expect(sandbox.explain(plan).slice(1)).toEqual(Array(8).fill(expect.stringMatching(/USING INDEX table\d_index/)));
  });
});
