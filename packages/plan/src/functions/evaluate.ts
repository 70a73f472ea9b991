import { MillraceError, present } from "../error.ts";
import { type Call, type Case, type Cast, type Column, type Expr, type Lambda, literal } from "../expression.ts";
import { idsOf, operandsOf, subexpressions } from "../expression-tree.ts";
import { caster } from "../values/caster.ts";
import { isList } from "../values/form.ts";
import type { Row, Value } from "../values/value.ts";
import type { Evaluator, LambdaValue } from "./definition.ts";
import { findFunction } from "./registry.ts";
import { volatilityOf } from "./volatility.ts";

type Compiled = (row: Row) => Value;

/** How to read each column and lambda parameter, by id. */
type Scope = ReadonlyMap<number, Compiled>;

const NO_LAMBDAS: readonly LambdaValue[] = [];

/** A call's evaluator, which gives NULL for a NULL argument unless the function takes them. */
export function callEvaluator(call: Call): Evaluator {
  const definition = findFunction(call.name);
  if (definition?.kind !== "scalar") throw new Error(`Internal error: ${call.name} is not a scalar function`);
  const evaluate = definition.evaluator(call);
  if (definition.takesNulls) return evaluate;
  const strict = call.args.flatMap((arg, index) => (arg.kind === "lambda" ? [] : [index]));
  return (args, lambdas) => {
    for (const index of strict) if (args[index] === null) return null;
    return evaluate(args, lambdas);
  };
}

/** Computes an expression in JavaScript, for rows of these columns. It holds no aggregate, window or subquery. */
export function compileExpression(expr: Expr, columns: readonly Column[]): (row: Row) => Value {
  return compile(expr, new Map(columns.map(({ id }, index) => [id, (row: Row): Value => row[index] ?? null])));
}

/** The value of an expression that reads no column. */
export function evaluateConstant(expr: Expr): Value {
  return compile(expr, new Map())([]);
}

/** Whether an expression has one value, whatever the row and the time. */
export function isConstant(expr: Expr): boolean {
  const parts = subexpressions(expr);
  const bound = idsOf(parts.flatMap((part) => (part.kind === "lambda" ? part.parameters : [])));
  const varies = (part: Expr): boolean =>
    part.kind === "column" ? !bound.has(part.id) : ["aggregate", "window", "subquery", "userCall"].includes(part.kind);
  return !parts.some(varies) && !volatilityOf(expr);
}

/** A call or cast of literals as a literal. One that fails is kept, since a CASE may never reach it. */
export function folded(expr: Call | Cast): Expr {
  if (!operandsOf(expr).every((operand) => operand.kind === "literal")) return expr;
  try {
    return literal(evaluateConstant(expr), expr.type);
  } catch (error) {
    if (error instanceof MillraceError) return expr;
    throw error;
  }
}

function compile(expr: Expr, scope: Scope): Compiled {
  switch (expr.kind) {
    case "literal": {
      const { value } = expr;
      return () => value;
    }
    case "column":
      return scope.get(expr.id) ?? refuse(`The column "${expr.name}"`);
    case "cast": {
      const [input, convert] = [compile(expr.input, scope), caster(expr.input.type, expr.type, expr.onFailure)];
      return (row) => convert(input(row));
    }
    case "field": {
      const input = compile(expr.input, scope);
      return (row) => {
        const fields = input(row);
        return isList(fields) ? (fields[expr.index] ?? null) : null;
      };
    }
    case "case":
      return compileCase(expr, scope);
    case "call":
      return expr.args.some((arg) => arg.kind === "lambda")
        ? compileHigherOrder(expr, scope)
        : compileCall(expr, scope);
    case "lambda":
      return refuse("A lambda");
    case "aggregate":
      return refuse("An aggregate");
    case "window":
      return refuse("A window function");
    case "subquery":
      return refuse("A subquery");
    case "userCall":
      return refuse(`The function ${expr.function.name}`);
  }
}

function refuse(subject: string): never {
  throw new MillraceError("UNSUPPORTED_EXPRESSION", `${subject} can't be used here.`, {
    hint: "Use constants and built-in scalar functions, or compute it as a column in an earlier step.",
  });
}

function compileCase(expr: Case, scope: Scope): Compiled {
  const branches = expr.branches.map(({ when, result }) => ({
    when: compile(when, scope),
    result: compile(result, scope),
  }));
  const otherwise = compile(expr.otherwise, scope);
  return (row) => {
    for (const { when, result } of branches) if (when(row) === true) return result(row);
    return otherwise(row);
  };
}

/** AND, OR and coalesce stop at the operand that decides them, so a later one may be an error. */
function compileCall(call: Call, scope: Scope): Compiled {
  const args = call.args.map((arg) => compile(arg, scope));
  if (call.name === "coalesce") {
    return (row) => {
      for (const arg of args) {
        const value = arg(row);
        if (value !== null) return value;
      }
      return null;
    };
  }
  if (call.name === "and" || call.name === "or") {
    const decisive = call.name === "or";
    const [left, right] = [present(args[0], "operand"), present(args[1], "operand")];
    return (row) => {
      const first = left(row);
      if (first === decisive) return decisive;
      const second = right(row);
      return second === decisive || first !== null ? second : null;
    };
  }
  const evaluate = callEvaluator(call);
  return (row) =>
    evaluate(
      args.map((arg) => arg(row)),
      NO_LAMBDAS,
    );
}

function compileHigherOrder(call: Call, scope: Scope): Compiled {
  const args = call.args.map((arg): Compiled => (arg.kind === "lambda" ? () => null : compile(arg, scope)));
  const lambdas = call.args.flatMap((arg) => (arg.kind === "lambda" ? [compileLambda(arg, scope)] : []));
  const evaluate = callEvaluator(call);
  return (row) =>
    evaluate(
      args.map((arg) => arg(row)),
      lambdas.map((bind) => bind(row)),
    );
}

function compileLambda(lambda: Lambda, outer: Scope): (row: Row) => LambdaValue {
  let current: readonly Value[] = [];
  const own = lambda.parameters.map(({ id }, index): [number, Compiled] => [id, () => current[index] ?? null]);
  const body = compile(lambda.body, new Map([...outer, ...own]));
  return (row) =>
    (...parameters) => {
      current = parameters;
      return body(row);
    };
}
