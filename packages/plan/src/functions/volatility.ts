import { type Expr, literal } from "../expression.ts";
import { subexpressions } from "../expression-tree.ts";
import type { Plan } from "../node.ts";
import { allExpressions, replaceInPlan } from "../plan-tree.ts";
import type { ScalarFunction } from "./definition.ts";
import { findFunction } from "./registry.ts";

type Volatility = ScalarFunction["volatility"];

/** Why an expression may give another value for the same row, subqueries included. "random" outranks "clock". */
export function volatilityOf(expr: Expr): Volatility {
  const found = subexpressions(expr)
    .flatMap((part) => (part.kind === "subquery" ? allExpressions(part.plan) : [part]))
    .map(ownVolatility);
  return found.includes("random") ? "random" : found.find((volatility) => volatility !== undefined);
}

function ownVolatility(expr: Expr): Volatility {
  const definition = expr.kind === "call" ? findFunction(expr.name) : undefined;
  return definition?.kind === "scalar" ? definition.volatility : undefined;
}

/** The plan with the time written in. Every function that reads the clock is built on `current_timestamp`. */
export function fixClock(plan: Plan, nowMs: number): Plan {
  const micros = BigInt(Math.floor(nowMs)) * 1000n;
  return replaceInPlan(plan, (expr) => (ownVolatility(expr) === "clock" ? literal(micros, expr.type) : undefined));
}
