import { type DataType, isFloating, isIntegral, isNested, isNumeric } from "../data-type.ts";
import type { Call, Cast, Expr } from "../expression.ts";
import { operandsOf, subexpressions } from "../expression-tree.ts";
import { evaluateConstant, findFunction, volatilityOf } from "../functions/index.ts";
import type { Plan } from "../node.ts";
import { expressionsOf, nodesOf } from "../plan-tree.ts";

/** Functions that give a value for any arguments. Every other one is taken to be able to raise an error. */
const TOTAL_FUNCTIONS = new Set(
  (
    "= <=> != < <= > >= and or not isnull isnotnull isnan in coalesce least greatest concat concat_ws array " +
    "named_struct lower upper length trim ltrim rtrim substring left right replace startswith endswith contains " +
    "instr size array_contains year quarter month day dayofmonth dayofweek dayofyear weekday weekofyear hour " +
    "minute second datediff date_trunc trunc json_path get_json_object"
  ).split(" "),
);
const FLOATING_TOTAL_FUNCTIONS = new Set(["+", "-", "*", "negative", "abs"]);
const PATTERN_FUNCTIONS = new Set(["like", "ilike"]);
const INTEGER_DIGITS: Readonly<Record<string, number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

/** Whether some row could make the expression raise an error. It errs towards yes. */
export function canFail(expr: Expr): boolean {
  const total = isTotal(expr) && !operandsOf(expr).some(canFail);
  return !total && !isValidConstant(expr);
}

export function isRandom(expr: Expr): boolean {
  return subexpressions(expr).some((part) =>
    part.kind === "subquery" ? holdsRandom(part.plan) : part.kind === "call" && randomFunction(findFunction(part.name)),
  );
}

export function holdsRandom(plan: Plan): boolean {
  return nodesOf(plan).some((node) => expressionsOf(node).some(isRandom));
}

/** Whether the expression may be computed for more rows, or more often, than the query says. */
export function isMovable(expr: Expr): boolean {
  return !canFail(expr) && !isRandom(expr);
}

/** Whether a cast between integers keeps every value. */
export function widensInteger(from: DataType, to: DataType): boolean {
  return isIntegral(from) && isIntegral(to) && wholeDigits(from) <= wholeDigits(to);
}

function randomFunction(definition: ReturnType<typeof findFunction>): boolean {
  return definition?.kind === "scalar" && definition.volatility === "random";
}

function isTotal(expr: Expr): boolean {
  switch (expr.kind) {
    case "call":
      return isTotalCall(expr);
    case "cast":
      return isTotalCast(expr);
    case "subquery":
    case "userCall":
      return false;
    default:
      return true;
  }
}

function isTotalCall({ name, args, type }: Call): boolean {
  if (TOTAL_FUNCTIONS.has(name) || args.length === 0) return true;
  if (FLOATING_TOTAL_FUNCTIONS.has(name)) return isFloating(type);
  const second = args[1]?.kind === "literal" ? args[1].value : undefined;
  if (name === "%") return Number(second) > 0;
  return PATTERN_FUNCTIONS.has(name) && args.length === 2 && typeof second === "string" && !second.includes("\\");
}

function isTotalCast({ input: { type: from }, type: to, onFailure }: Cast): boolean {
  if (onFailure === "null" || from.kind === "void" || to.kind === "string") return true;
  if (isFloating(to)) return isNumeric(from);
  if (to.kind === "decimal") {
    const exact = from.kind === "decimal" ? from.scale <= to.scale : isIntegral(from);
    return exact && wholeDigits(from) <= wholeDigits(to);
  }
  if (to.kind === "date" || to.kind === "timestamp") return from.kind === "date" || from.kind === "timestamp";
  return widensInteger(from, to) || (from.kind === to.kind && !isNested(to));
}

function wholeDigits(type: DataType): number {
  return type.kind === "decimal" ? type.precision - type.scale : (INTEGER_DIGITS[type.kind] ?? 0);
}

function isValidConstant(expr: Expr): boolean {
  const constant = subexpressions(expr).every(({ kind }) => ["literal", "call", "cast", "case"].includes(kind));
  if (!constant || volatilityOf(expr)) return false;
  try {
    evaluateConstant(expr);
    return true;
  } catch {
    return false;
  }
}
