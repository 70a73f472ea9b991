import { createHash } from "node:crypto";
import {
  type Expr,
  expressionKey,
  nameKey,
  nodesOf,
  type Plan,
  replaceInExpr,
  stringLiteral,
  typeName,
} from "@millrace/plan";
import type { MicroBatch } from "./micro-batch.ts";

/** Raise it when a rule changes what its state means. */
const STATE_FORMAT = 1;

/**
 * Changes when the state's layout does, or how its keys and values are computed from the input's columns.
 * Filters, delays, and what is done with a step's result don't count. Absent if there is no state.
 */
export function signatureOf(plan: Plan, { circuit, memories }: MicroBatch): string | undefined {
  if (circuit.states.length === 0) return undefined;
  const digest = (text: string): string => createHash("sha256").update(text).digest("hex");
  const meanings = new Map<number, string>();
  const meaningOf = (expr: Expr): string => {
    if (expr.kind === "column") return meanings.get(expr.id) ?? nameKey(expr.name);
    const named = replaceInExpr(expr, (part) => {
      if (part.kind === "subquery") return stringLiteral(part.test);
      return part.kind === "column" ? stringLiteral(meaningOf(part)) : undefined;
    });
    return digest(expressionKey(named));
  };
  for (const node of nodesOf(plan)) {
    if (node.kind === "explode") meanings.set(node.element.id, meaningOf(node.array));
    const items = node.kind === "aggregate" ? [...node.groups, ...node.aggregates] : "items" in node ? node.items : [];
    for (const { column, expr } of items) meanings.set(column.id, meaningOf(expr));
  }
  const layout = circuit.states.map(({ suffix, fields }) => [suffix, fields.map(({ type }) => typeName(type))]);
  const steps = memories.map(({ description, exprs }) => [description, exprs.map(meaningOf)]);
  return digest(JSON.stringify([STATE_FORMAT, layout, steps]));
}
