import type { ExpressionWriter } from "@millrace/engine";
import { type DataType, type Expr, operandsOf } from "@millrace/plan";
import { literal } from "./literals.ts";

/** `sql`, except for the rows in doubt, which go to JavaScript. The doubt may repeat the expression's operands. */
export function unless(doubt: string, sql: string, expr: Expr, writer: ExpressionWriter): string | undefined {
  if (!operandsOf(expr).every((operand) => writer.repeatable(operand))) return undefined;
  return `CASE WHEN ${doubt} THEN ${writer.hosted(expr)} ELSE ${sql} END`;
}

/** Tests whether a value's stored or unscaled integer is further from zero than `bound`. */
export function beyond(sql: string, bound: bigint, type: DataType): string {
  if (type.kind !== "decimal") return `${sql} NOT BETWEEN ${-bound} AND ${bound}`;
  if (bound >= 10n ** BigInt(type.precision)) return "FALSE";
  return `${sql} NOT BETWEEN ${literal(-bound, type)} AND ${literal(bound, type)}`;
}
