import type { AggregateCall, Call, Column, Expr, SortKey } from "./expression.ts";

type Rewrite = (expr: Expr) => Expr;

/** The expression with each direct operand rewritten. A subquery's plan is no operand. */
export function mapOperands(expr: Expr, rewrite: Rewrite): Expr {
  switch (expr.kind) {
    case "column":
    case "literal":
      return expr;
    case "call":
    case "aggregate":
      return mapArguments(expr, rewrite);
    case "userCall":
      return { ...expr, args: expr.args.map((arg) => rewrite(arg)) };
    case "cast":
    case "field":
      return { ...expr, input: rewrite(expr.input) };
    case "case":
      return {
        ...expr,
        branches: expr.branches.map(({ when, result }) => ({ when: rewrite(when), result: rewrite(result) })),
        otherwise: rewrite(expr.otherwise),
      };
    case "lambda":
      return { ...expr, body: rewrite(expr.body) };
    case "window":
      // The function belongs to the window: only its arguments are operands.
      return {
        ...expr,
        function: mapArguments(expr.function, rewrite),
        partitionBy: expr.partitionBy.map((key) => rewrite(key)),
        orderBy: mapSortKeys(expr.orderBy, rewrite),
      };
    case "subquery":
      return { ...expr, operands: expr.operands.map((operand) => rewrite(operand)) };
  }
}

function mapArguments(call: Call | AggregateCall, rewrite: Rewrite): Call | AggregateCall {
  const args = call.args.map((arg) => rewrite(arg));
  return call.kind === "call" ? { ...call, args } : { ...call, args, filter: call.filter && rewrite(call.filter) };
}

export function mapSortKeys(keys: readonly SortKey[], rewrite: Rewrite): SortKey[] {
  return keys.map((key) => ({ ...key, expr: rewrite(key.expr) }));
}

export function operandsOf(expr: Expr): Expr[] {
  const operands: Expr[] = [];
  mapOperands(expr, (operand) => {
    operands.push(operand);
    return operand;
  });
  return operands;
}

/** Rewrites from the top down. Where `replace` gives an expression, that one is not entered. */
export function replaceInExpr(expr: Expr, replace: (expr: Expr) => Expr | undefined): Expr {
  return replace(expr) ?? mapOperands(expr, (operand) => replaceInExpr(operand, replace));
}

/** The expression and all within it, outermost first. Subqueries' plans are not entered. */
export function subexpressions(expr: Expr, found: Expr[] = []): Expr[] {
  found.push(expr);
  for (const operand of operandsOf(expr)) subexpressions(operand, found);
  return found;
}

export function containsKind(expr: Expr, kind: Expr["kind"]): boolean {
  return subexpressions(expr).some((part) => part.kind === kind);
}

/** The terms of a chain of ANDs. TRUE has none. */
export function conjunctsOf(expr: Expr): Expr[] {
  if (expr.kind === "literal" && expr.value === true) return [];
  return expr.kind === "call" && expr.name === "and" ? expr.args.flatMap(conjunctsOf) : [expr];
}

export function idsOf(columns: readonly Column[]): Set<number> {
  return new Set(columns.map((column) => column.id));
}
