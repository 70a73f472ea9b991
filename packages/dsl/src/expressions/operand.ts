import {
  type Binder,
  call,
  type DataType,
  decimalType,
  type Expr,
  literal,
  literalOf,
  MAX_DECIMAL_PRECISION,
  type Column as PlanColumn,
  parseDecimal,
  stringLiteral,
} from "@millrace/plan";
import { isObject, isPlainObject } from "../arguments.ts";

/** Where an expression is used. */
export interface Scope {
  readonly binder: Binder;
  readonly columns: readonly PlanColumn[];
}

export const toExpr: unique symbol = Symbol("toExpr");

/** A column expression or a `sql` template. */
export interface Bindable {
  [toExpr](scope: Scope): Expr;
}

export function isBindable(value: unknown): value is Bindable {
  return isObject(value) && toExpr in value;
}

function holdsExpression(value: unknown): boolean {
  if (Array.isArray(value) || isPlainObject(value)) return Object.values(value).some(isBindable);
  return false;
}

/** An expression, an array or object of expressions, or a constant. A string is a constant, never a name. */
export function bindOperand(operand: unknown, scope: Scope): Expr {
  if (isBindable(operand)) return operand[toExpr](scope);
  if (!holdsExpression(operand)) return literalOf(operand);
  return Array.isArray(operand) ? call("array", bindOperands(operand, scope)) : bindStruct(operand, scope);
}

export function bindStruct(members: unknown, scope: Scope): Expr {
  const entries = isObject(members) ? Object.entries(members) : [];
  return call(
    "named_struct",
    entries.flatMap(([name, member]) => [stringLiteral(name), bindOperand(member, scope)]),
  );
}

/** Beside a DECIMAL, a constant such as 0.1 or "19.90" is exact, as it would be in SQL text. */
export function bindPeers(operands: readonly unknown[], scope: Scope): Expr[] {
  const exprs = bindOperands(operands, scope);
  if (!exprs.some((expr) => expr.type.kind === "decimal")) return exprs;
  return exprs.map((expr) => exactConstant(expr) ?? expr);
}

export function bindOperands(operands: readonly unknown[], scope: Scope): Expr[] {
  return operands.map((operand) => bindOperand(operand, scope));
}

function exactConstant(expr: Expr): Expr | undefined {
  if (expr.kind !== "literal" || !["double", "string"].includes(expr.type.kind)) return undefined;
  const text = String(expr.value);
  const [, whole, fraction = "", exponent = "0"] = /^[+-]?(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const scale = Math.max(fraction.length - Number(exponent), 0);
  const precision = Math.max(Math.max(whole.replace(/^0+/, "").length + Number(exponent), 0) + scale, 1);
  if (precision > MAX_DECIMAL_PRECISION) return undefined;
  const type = decimalType(precision, scale);
  const value = parseDecimal(text, type);
  return value === undefined ? undefined : literal(value, type);
}

/** A BIGINT computed from a JavaScript `bigint` is seen as one too, as its TypeScript type says. */
export function keepBigInt(result: Expr, args: readonly Expr[]): Expr {
  const exact = args.map((arg): DataType => arg.type).find((type) => type.kind === "bigint" && type.asBigInt);
  return exact && result.type.kind === "bigint" ? { ...result, type: exact } : result;
}
