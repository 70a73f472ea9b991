import type { Dialect, Explosion, ExpressionWriter } from "@millrace/engine";
import { arrayType, call, cast, type DataType, type Expr, INT, isFloating, STRING } from "@millrace/plan";
import { aggregate, IN_GROUP } from "./aggregates.ts";
import { literal, quote } from "./literals.ts";
import { isReadFromJson, scalar } from "./scalars.ts";
import { isWideDecimal, sortsAsStored } from "./storage.ts";
import { window } from "./windows.ts";

type Elements = Explosion & { readonly relation: string };

/** Within 64 bits, and exact as a double. */
const NEAR_64_BITS = 9_000_000_000_000_000_000n;

export const sqliteDialect: Dialect = {
  quote,
  // With no affinity anywhere, no value is ever converted, and an index serves any comparison.
  columnType: () => "",
  literal,
  scalar,
  aggregate: (aggregateCall, writer) => aggregate(aggregateCall, writer, IN_GROUP),
  window,
  orderTerms,
  groupValue: (key, type) => (isFloating(type) ? `CASE ${key} WHEN 0 THEN 0.0 ELSE ${key} END` : key),
  singleValue,
  explode: { asRelation },
  limit: (count, offset) => `LIMIT ${count ?? -1}${offset > 0 ? ` OFFSET ${offset}` : ""}`,
  fence: "LIMIT -1 OFFSET 0",
  shortCircuits: true,
  multisetOperations: false,
  outerJoinSubqueries: true,
  calendarRanges: false,
  // The planner takes any recursive query to give billions of rows.
  nestedLoops: { repetitionHint: (self) => `SELECT 1 UNION ALL SELECT 1 FROM ${self} WHERE 0` },
};

function orderTerms(expr: Expr, writer: ExpressionWriter): string[] {
  const value = writer.value(expr);
  if (sortsAsStored(expr.type)) return [value];
  const key = `${writer.hostFunction({ kind: "orderKey", type: expr.type })}(${value})`;
  if (!isWideDecimal(expr.type) || !writer.repeatable(expr)) return [key];
  const [bound, within] = [NEAR_64_BITS, NEAR_64_BITS - 1n];
  return [
    `max(min(${value} + 0, ${bound}), -${bound})`,
    `CASE WHEN ${value} NOT BETWEEN -${within} AND ${within} THEN ${key} END`,
  ];
}

function singleValue(query: string, writer: ExpressionWriter): string {
  const fail = writer.hostFunction({
    kind: "failure",
    code: "SCALAR_SUBQUERY_TOO_MANY_ROWS",
    message: "A subquery that is used as a value gave more than one row.",
    hint: "Aggregate its rows, or add LIMIT 1.",
  });
  return `(SELECT CASE WHEN count(*) > 1 THEN ${fail}() ELSE min(c0) END FROM (${query}))`;
}

function asRelation(array: Expr, alias: string, writer: ExpressionWriter): Elements {
  const type: DataType = array.type.kind === "array" ? array.type.element : array.type;
  const value = (as: DataType): Expr => writer.opaque(`${alias}.value`, as);
  const from = (json: Expr, element: Expr): Elements => ({
    relation: `json_each(${writer.value(json)}) AS ${alias}`,
    position: writer.opaque(`${alias}.key`, INT),
    element,
  });
  if (isReadFromJson(type.kind)) return from(array, value(type));
  if (type.kind === "binary") return from(array, call("unbase64", [value(STRING)]));
  // As text, a number keeps every digit.
  return from(cast(array, arrayType(STRING)), cast(value(STRING), type));
}
