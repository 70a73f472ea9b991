import { argument, type ExpressionWriter, standardCall } from "@millrace/engine";
import { type Call, type Cast, type FieldAccess, isIntegral, isNested, sameType } from "@millrace/plan";
import { dateCast, dateFunction } from "./datetime-functions.ts";
import { doubleArithmetic } from "./double-arithmetic.ts";
import { exactArithmetic } from "./exact-arithmetic.ts";
import { textLiteral } from "./literals.ts";
import { memberNames } from "./nested-json.ts";
import { numberFunction } from "./number-functions.ts";
import { isWideDecimal, sortsAsStored } from "./storage.ts";
import { textFunction } from "./text-functions.ts";

const ORDERINGS = new Set(["<", "<=", ">", ">="]);
const MOST_ARGUMENTS = 1000;

export function scalar(expr: Call | Cast | FieldAccess, writer: ExpressionWriter): string | undefined {
  if (expr.kind === "field") return member(expr, writer);
  if (expr.kind === "cast") return exactArithmetic(expr, writer) ?? conversion(expr, writer) ?? dateCast(expr, writer);
  if (ORDERINGS.has(expr.name) && !sortsAsStored(argument(expr, 0).type)) return wideComparison(expr, writer);
  if (expr.name === "<=>") return `(${expr.args.map((arg) => writer.value(arg)).join(" IS ")})`;
  if (expr.name === "size" && argument(expr, 0).type.kind === "array") {
    return `json_array_length(${writer.value(argument(expr, 0))})`;
  }
  if (expr.name !== "in" && expr.args.length > MOST_ARGUMENTS) return undefined;
  return (
    standardCall(expr, writer) ??
    exactArithmetic(expr, writer) ??
    doubleArithmetic(expr, writer) ??
    numberFunction(expr, writer) ??
    textFunction(expr, writer) ??
    dateFunction(expr, writer)
  );
}

function wideComparison(call: Call, writer: ExpressionWriter): string | undefined {
  if (!call.args.every((arg) => isWideDecimal(arg.type) && writer.repeatable(arg))) return undefined;
  const [left, right] = call.args.map((arg) => writer.value(arg));
  return `CASE WHEN ${left} >= '' OR ${right} >= '' THEN ${writer.hosted(call)} ELSE ${left} ${call.name} ${right} END`;
}

function conversion(cast: Cast, writer: ExpressionWriter): string | undefined {
  const { input, type: to } = cast;
  const from = input.type;
  const value = writer.value(input);
  const guarded = (range: string, sql: string): string | undefined =>
    writer.repeatable(input)
      ? `CASE WHEN ${value} NOT BETWEEN ${range} THEN ${writer.hosted(cast)} ELSE ${sql} END`
      : undefined;
  if (sameType(from, to) && !isNested(to) && !to.kind.endsWith("Interval")) return value;
  if (to.kind === "string" && isIntegral(from)) return `(${value} || '')`;
  if (to.kind === "boolean" && isIntegral(from)) return `(${value} <> 0)`;
  if (from.kind === "double" && (to.kind === "int" || to.kind === "bigint")) {
    return guarded("-2147483648 AND 2147483647", `+CAST(${value} AS INTEGER)`);
  }
  if (from.kind === "string" && (to.kind === "int" || to.kind === "bigint") && writer.repeatable(input)) {
    // Text that is just how its number is written back holds nothing else.
    const number = `(+CAST(${value} AS INTEGER))`;
    const beyond = to.kind === "int" ? ` OR ${number} NOT BETWEEN -2147483648 AND 2147483647` : "";
    return `CASE WHEN ${number} || '' <> ${value}${beyond} THEN ${writer.hosted(cast)} ELSE ${number} END`;
  }
  if (to.kind !== "double") return undefined;
  if (from.kind === "float") return value;
  if (isIntegral(from)) return `(${value} + 0.0)`;
  if (from.kind !== "decimal" || from.scale > 22) return undefined;
  // One division of two exact doubles is correctly rounded.
  const quotient = `(${value} / 1e${from.scale})`;
  return from.precision <= 15
    ? quotient
    : guarded(`-${Number.MAX_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER}`, quotient);
}

/** Whether SQLite reads a value of this kind out of JSON in its stored form. */
export function isReadFromJson(kind: string): boolean {
  return ["void", "boolean", "tinyint", "smallint", "int", "bigint", "string", "array", "map", "struct"].includes(kind);
}

function member({ input, index, type }: FieldAccess, writer: ExpressionWriter): string | undefined {
  const name = input.type.kind === "struct" ? memberNames(input.type.fields)[index] : undefined;
  if (!name || !/^\w+$/.test(name) || !isReadFromJson(type.kind) || !writer.repeatable(input)) return undefined;
  return `(${writer.value(input)} ->> ${textLiteral(`$.${name}`)})`;
}
