import { type DataType, type DecimalType, decimalType, isIntegral, MAX_DECIMAL_PRECISION } from "../../data-type.ts";
import type { Expr } from "../../expression.ts";
import { asDecimalType } from "../../values/common-type.ts";
import { argumentAt, unified } from "../arguments.ts";
import { coerce } from "../coercion.ts";

const LEAST_KEPT_SCALE = 6;

/** Both operands as DECIMALs, each with its own digits, if one is a DECIMAL and the other is exact. */
export function decimalOperands(args: readonly Expr[]): readonly [Expr, Expr] | undefined {
  const exact = args.every(({ type }) => type.kind === "decimal" || isIntegral(type));
  if (!exact || !args.some(({ type }) => type.kind === "decimal")) return undefined;
  return [asDecimal(argumentAt(args, 0)), asDecimal(argumentAt(args, 1))];
}

/** An integer literal takes only the digits that it has. */
function asDecimal(arg: Expr): Expr {
  const written = arg.kind === "literal" && arg.value !== null && isIntegral(arg.type) && arg.type.kind !== "tinyint";
  return coerce(arg, written ? decimalType(String(arg.value).replace("-", "").length, 0) : asDecimalType(arg.type));
}

/** Two operands in the one type in which they are compared. */
export function comparable(args: readonly Expr[]): readonly Expr[] {
  return unified(decimalOperands(args) ?? args).args;
}

/** Past 38 digits, Spark keeps the whole ones, and of the fraction at least six. */
function adjusted(precision: number, scale: number): DecimalType {
  if (precision <= MAX_DECIMAL_PRECISION) return decimalType(precision, scale);
  const kept = Math.max(MAX_DECIMAL_PRECISION - (precision - scale), Math.min(scale, LEAST_KEPT_SCALE));
  return decimalType(MAX_DECIMAL_PRECISION, kept);
}

export function boundedDecimal(precision: number, scale: number): DecimalType {
  return decimalType(Math.min(precision, MAX_DECIMAL_PRECISION), Math.min(scale, MAX_DECIMAL_PRECISION));
}

/** The type of an arithmetic operator's result over two DECIMALs. */
export function decimalResult(operator: string, left: DataType, right: DataType): DecimalType {
  const [a, b] = [asDecimalType(left), asDecimalType(right)];
  const wholes = [a.precision - a.scale, b.precision - b.scale] as const;
  const scale = Math.max(a.scale, b.scale);
  switch (operator) {
    case "*":
      return adjusted(a.precision + b.precision + 1, a.scale + b.scale);
    case "/": {
      const fraction = Math.max(LEAST_KEPT_SCALE, a.scale + b.precision + 1);
      return adjusted(wholes[0] + b.scale + fraction, fraction);
    }
    case "%":
    case "pmod":
      return adjusted(Math.min(...wholes) + scale, scale);
    default:
      return adjusted(Math.max(...wholes) + scale + 1, scale);
  }
}
