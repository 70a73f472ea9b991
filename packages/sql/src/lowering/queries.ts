import {
  allExpressions,
  evaluateConstant,
  isConstant,
  isIntegral,
  limit,
  MillraceError,
  materialize,
  nameKey,
  outerColumns,
  type Plan,
  refuseAggregates,
  refuseWindows,
  setOperation,
  sort,
  volatilityOf,
} from "@millrace/plan";
import type { Expression, Ordering, Query, QueryBody } from "../syntax/ast.ts";
import { errorAt, placed } from "../syntax/script.ts";
import { lowerExpr } from "./expressions.ts";
import { lowerOrdering } from "./ordering.ts";
import { renamed } from "./relations.ts";
import { bindingsOf, type Context, rowsOf, scopeOver } from "./scope.ts";
import { lowerSelect } from "./select.ts";

/** The plan has the query's columns and no others. */
export function lowerQueryIn(query: Query, surroundings: Context): Plan {
  const context = withCommonTables(query.ctes, surroundings);
  const plan = lowerBody(query.body, query.orderBy, context);
  if (!query.limit && !query.offset) return plan;
  return limit(plan, query.limit && rowCount(query.limit, context), query.offset && rowCount(query.offset, context));
}

function withCommonTables(ctes: Query["ctes"], surroundings: Context): Context {
  if (ctes.length === 0) return surroundings;
  const { script, tally } = surroundings;
  const commonTables = new Map(surroundings.commonTables);
  const context = { ...surroundings, commonTables };
  const own = new Set<string>();
  for (const { alias, query } of ctes) {
    const { text, at } = alias.name;
    if (own.has(nameKey(text))) {
      throw errorAt(script, at, "DUPLICATE_NAME", `This WITH has two queries named "${text}".`, "Rename one.");
    }
    own.add(nameKey(text));
    const before = tally.selects;
    const { plan } = renamed(rowsOf(lowerQueryIn(query, context)), alias, script);
    commonTables.set(nameKey(text), { plan: computedOnce(plan), selects: tally.selects - before });
    tally.selects = before;
  }
  return context;
}

/** Every use of a CTE sees the same random values. */
function computedOnce(plan: Plan): Plan {
  const random = allExpressions(plan).some(
    (expr) => expr.kind === "call" && volatilityOf({ ...expr, args: [] }) === "random",
  );
  return random && outerColumns(plan).length === 0 ? materialize(plan) : plan;
}

function lowerBody(body: QueryBody, orderBy: readonly Ordering[], context: Context): Plan {
  return placed(context.script, body.at, () => {
    if (body.kind === "select") return lowerSelect(body, orderBy, context);
    if (body.kind === "query") return ordered(lowerQueryIn(body, context), orderBy, context);
    const inputs = body.inputs.map((input) => lowerBody(input, [], context));
    return ordered(setOperation(body.operator, body.all, inputs), orderBy, context);
  });
}

function ordered(plan: Plan, orderBy: readonly Ordering[], context: Context): Plan {
  if (orderBy.length === 0) return plan;
  const bindings = bindingsOf(plan.columns);
  const keys = lowerOrdering(orderBy, { bindings }, scopeOver(context, bindings)).map(({ at, ...key }) =>
    placed(context.script, at, () => {
      refuseAggregates(key.expr, "to order a set operation or a query in parentheses");
      refuseWindows(key.expr, "to order a set operation or a query in parentheses");
      return key;
    }),
  );
  return sort(plan, keys);
}

function rowCount(expression: Expression, context: Context): number {
  return placed(context.script, expression.at, () => {
    const expr = lowerExpr(expression, scopeOver(context, []));
    const value = isIntegral(expr.type) && isConstant(expr) ? evaluateConstant(expr) : null;
    if (value !== null && Number.isSafeInteger(Number(value)) && Number(value) >= 0) return Number(value);
    throw new MillraceError("INVALID_LIMIT", "A limit or offset is a constant whole number from 0 up.", {
      hint: "Write it as in LIMIT 10.",
    });
  });
}
