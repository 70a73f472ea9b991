import type { ExpressionWriter } from "@millrace/engine";
import type { Call, Expr } from "@millrace/plan";
import { NAN } from "./storage.ts";

const LONGEST = 1000;

/** SQLite's own minus and abs would get the sign of a zero wrong. */
const OPERATIONS: ReadonlyMap<string, (left: string, right: string) => string> = new Map([
  ["+", (left: string, right: string): string => `(${left} + ${right})`],
  ["-", (left: string, right: string): string => `(${left} - ${right})`],
  ["*", (left: string, right: string): string => `(${left} * ${right})`],
  ["/", (left: string, right: string): string => `(${left} / ${right})`],
  ["negative", (value: string): string => `(${value} * -1.0)`],
  ["abs", (value: string): string => `(abs(${value}) + 0.0)`],
]);

/**
 * A tree of DOUBLE arithmetic. SQLite gives NULL for NaN and for a division by zero, and reads a stored
 * NaN as 0, so those rows go to JavaScript.
 */
export function doubleArithmetic(call: Call, writer: ExpressionWriter): string | undefined {
  if (call.type.kind !== "double" || !OPERATIONS.has(call.name)) return undefined;
  const leaves: Expr[] = [];
  const write = (expr: Expr): string => {
    const operation = expr.kind === "call" && OPERATIONS.get(expr.name);
    if (operation) {
      const [left = "", right = ""] = expr.args.map(write);
      return operation(left, right);
    }
    if (expr.kind !== "literal" || !Number.isFinite(expr.value)) leaves.push(expr);
    return writer.value(expr);
  };
  const sql = write(call);
  if (sql.length > LONGEST || leaves.length === 0 || !leaves.every((leaf) => writer.repeatable(leaf))) return undefined;
  const hosted = writer.hosted(call);
  const inputs = [...new Set(leaves.map((leaf) => writer.value(leaf)))].join(", ");
  return `CASE '${NAN}' IN (${inputs}) WHEN 0 THEN coalesce(${sql}, ${hosted}) WHEN 1 THEN ${hosted} END`;
}
