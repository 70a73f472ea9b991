import {
  type Cast,
  type DataType,
  type Expr,
  isFloating,
  isIntegral,
  isNumeric,
  operandsOf,
  subexpressions,
  volatilityOf,
} from "@millrace/plan";

const NEVER_FAIL = new Set(
  "and or not = <=> != < <= > >= isnull isnotnull in coalesce concat upper lower length substring year month day".split(
    " ",
  ),
);

const WHOLE_DIGITS: Readonly<Record<string, number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

/** False only if no row can make the expression throw, so that it needs no guard before it. */
export function canFail(expr: Expr): boolean {
  if (expr.kind === "call" && !NEVER_FAIL.has(expr.name)) return true;
  if (expr.kind === "cast" && !alwaysConverts(expr)) return true;
  return expr.kind === "subquery" || operandsOf(expr).some(canFail);
}

function wholeDigits(type: DataType): number {
  return type.kind === "decimal" ? type.precision - type.scale : (WHOLE_DIGITS[type.kind] ?? Number.NaN);
}

function alwaysConverts({ input: { type: from }, type: to, onFailure }: Cast): boolean {
  if (onFailure === "null" || to.kind === "string" || to.kind === "date")
    return onFailure === "null" || from.kind !== "string";
  if (isFloating(to)) return isNumeric(from);
  if (isIntegral(to)) return isIntegral(from) && wholeDigits(from) <= wholeDigits(to);
  if (to.kind !== "decimal") return false;
  return wholeDigits(from) <= wholeDigits(to) && (from.kind !== "decimal" || from.scale <= to.scale);
}

export function isRandom(expr: Expr): boolean {
  return volatilityOf(expr) === "random";
}

export function hasSubquery(expr: Expr): boolean {
  return subexpressions(expr).some((part) => part.kind === "subquery");
}
