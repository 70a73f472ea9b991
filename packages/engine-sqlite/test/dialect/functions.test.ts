import {
  aggregateCall,
  allFunctions,
  call,
  compileExpression,
  type Expr,
  equalityKey,
  findFunction,
  literal,
  newColumn,
  type Row,
  type Value,
  volatilityOf,
} from "@millrace/plan";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EDGE_VALUES, type Edges } from "./edge-values.ts";
import { outcome, Sandbox, select, summary } from "./sandbox.ts";

const sandbox = new Sandbox();
const RUNS = Number(process.env.MILLRACE_RUNS ?? 150);
const COMMON = EDGE_VALUES.filter(({ name }) => name === "STRING" || name === "INT");

/** One row of arguments, each a column or a constant. */
const argumentLists = fc.array(
  fc
    .oneof(fc.constantFrom(...EDGE_VALUES), fc.constantFrom(...COMMON))
    .chain(({ type, values }) =>
      fc.record({ type: fc.constant(type), value: fc.constantFrom(...values), constant: fc.boolean() }),
    ),
  { maxLength: 3 },
);

function isFailure(result: unknown): boolean {
  return typeof result === "object" && result !== null && "code" in result;
}

function distinctRows(rows: readonly Row[]): Row[] {
  return [...new Map(rows.map((row) => [equalityKey(row), row])).values()];
}

/** Inside a stored collection, zero has no sign. */
function unsigned(value: Value): Value {
  return Array.isArray(value) ? value.map(unsigned) : value === 0 ? 0 : value;
}

describe("for any arguments, SQLite gives the evaluator's value or its coded error", () => {
  const samples = fc.sample(argumentLists, { seed: 11, numRuns: RUNS });
  const scalars = allFunctions().filter(({ kind, internal }) => (kind === "scalar" || kind === "macro") && !internal);

  it.each(scalars)("in $name", ({ name }) => {
    for (const args of samples) {
      const columns = args.map(({ type }, index) => newColumn(`x${index}`, type));
      const row = args.map(({ value }) => value);
      const operands = args.map(
        ({ type, value, constant }, index): Expr => (!constant && columns[index]) || literal(value, type),
      );
      const expr = outcome(() => call(name, operands));
      if ("code" in expr || volatilityOf(expr) || columns.length === 0) continue;
      const expected = outcome(() => unsigned(compileExpression(expr, columns)(row)));
      // Beside a NULL, or once another has decided the test, an operand that would fail need not be computed.
      if (isFailure(expected) && (row.includes(null) || ["in", "between", "and", "or"].includes(name))) continue;
      const actual = outcome(() => unsigned(sandbox.rows(select(sandbox.row(columns, row), expr))[0]?.[0] ?? null));
      expect({ args, result: actual }).toEqual({ args, result: expected });
    }
  });
});

describe("SQLite gives the accumulator's value", () => {
  const tame = ({ values }: Edges): Row[] =>
    values.filter((value) => !(Math.abs(Number(value)) > 1e15)).map((value) => [value]);

  it.each(allFunctions().filter(({ kind }) => kind === "aggregate"))("for $name", ({ name }) => {
    for (const edges of EDGE_VALUES) {
      const rows = tame(edges);
      const table = sandbox.table([newColumn("x", edges.type)], rows);
      const args = /_by|covar|corr|regr/.test(name) ? [...table.columns, ...table.columns] : table.columns;
      const at = outcome(() => aggregateCall(name, args));
      if ("code" in at || at.kind !== "aggregate") continue;
      const definition = findFunction(at.name);
      if (definition?.kind !== "aggregate") throw new Error(`${at.name} is no aggregate`);
      const expected = outcome(() => {
        const accumulator = definition.accumulator(at);
        for (const row of at.distinct ? distinctRows(rows) : rows)
          accumulator.add(at.args.map((arg) => compileExpression(arg, table.columns)(row)));
        return unsigned(accumulator.result());
      });
      expect(
        outcome(() => unsigned(sandbox.rows(summary(table, [], name, args))[0]?.[0] ?? null)),
        edges.name,
      ).toEqual(expected);
    }
  });
});
