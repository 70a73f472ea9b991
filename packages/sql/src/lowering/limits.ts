import { type Expr, MillraceError, operandsOf } from "@millrace/plan";
import type { Context } from "./scope.ts";

/** Aliases, CTEs and functions such as `nullif` repeat their parts, so short SQL can stand for a vast plan. */
const MAX_EXPRESSION_PARTS = 100_000;
const MAX_SELECTS = 5000;

const sizes = new WeakMap<Expr, number>();

export function withinSizeLimit(expr: Expr): Expr {
  if (sizeOf(expr) <= MAX_EXPRESSION_PARTS) return expr;
  throw tooLarge(`Written out in full, this expression has more than ${MAX_EXPRESSION_PARTS} parts.`);
}

export function countSelects({ tally }: Context, count: number): void {
  tally.selects += count;
  if (tally.selects <= MAX_SELECTS) return;
  throw tooLarge(`With its CTEs written out at each use, this query has more than ${MAX_SELECTS} SELECTs.`);
}

function sizeOf(expr: Expr): number {
  if (expr.kind === "column" || expr.kind === "literal") return 1;
  const size = sizes.get(expr) ?? operandsOf(expr).reduce((sum, operand) => sum + sizeOf(operand), 1);
  sizes.set(expr, size);
  return size;
}

function tooLarge(message: string): MillraceError {
  return new MillraceError("SQL_TOO_LARGE", message, { hint: "Store a part of it as a materialized view." });
}
