import { BOOLEAN, type DataType, isIntegral, isNested, isNumeric, sameType, typeName } from "../data-type.ts";
import { MillraceError, present } from "../error.ts";
import { type Cast, type Expr, literal, newColumn, stringLiteral } from "../expression.ts";
import { sameName } from "../names.ts";
import { canCast } from "../values/caster.ts";
import { isDatetime } from "../values/common-type.ts";
import { call, caseWhen } from "./call.ts";
import { folded } from "./evaluate.ts";

/** CAST, or TRY_CAST when `onFailure` is "null". */
export function cast(expr: Expr, type: DataType, onFailure: Cast["onFailure"] = "error"): Expr {
  const converted = conversion(expr, type, onFailure);
  // Beside a DECIMAL, an integer literal has only the digits that it needs, and a cast of one has its type's.
  if (expr.kind === "literal" && expr.value !== null && isIntegral(type)) return converted;
  if (sameType(expr.type, type) && (isNested(type) || JSON.stringify(expr.type) === JSON.stringify(type))) return expr;
  return folded(converted);
}

/** The conversion that a type rule has chosen. An expression of that type already is returned as it is. */
export function coerce(expr: Expr, type: DataType): Expr {
  return sameType(expr.type, type) ? expr : folded(conversion(expr, type, "error"));
}

function conversion(input: Expr, type: DataType, onFailure: Cast["onFailure"]): Cast {
  if (canCast(input.type, type)) return { kind: "cast", input, onFailure, type };
  throw new MillraceError("DATATYPE_MISMATCH", `${typeName(input.type)} can't be cast to ${typeName(type)}.`, {
    hint: "Convert it with a function, such as unix_date or to_json, or by way of STRING.",
  });
}

/** Whether ANSI store assignment converts one type to the other. Structs match by position. */
export function canStore(from: DataType, to: DataType): boolean {
  if (from.kind === "void") return true;
  if (from.kind === "array" && to.kind === "array") return canStore(from.element, to.element);
  if (from.kind === "map" && to.kind === "map") return canStore(from.key, to.key) && canStore(from.value, to.value);
  if (from.kind === "struct" && to.kind === "struct") {
    const targets = to.fields;
    return (
      from.fields.length === targets.length &&
      from.fields.every(({ type }, index) => targets[index] !== undefined && canStore(type, targets[index].type))
    );
  }
  if (isNested(from) || isNested(to)) return false;
  if (from.kind === to.kind || to.kind === "string") return true;
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

/** The value as a column of this type stores it. A struct's fields match by name, and those that it lacks are NULL. */
export function storeAs(expr: Expr, type: DataType): Expr {
  const from = expr.type;
  if (sameType(from, type)) return expr;
  if (from.kind === "struct" && type.kind === "struct") {
    const extra = from.fields.find(({ name }) => !type.fields.some((field) => sameName(field.name, name)));
    if (extra) throw unstorable(from, type, `Remove the field "${extra.name}", or add it to the column's type.`);
    const members = type.fields.flatMap((field) => {
      const index = from.fields.findIndex(({ name }) => sameName(name, field.name));
      const source = from.fields[index];
      const member: Expr = source
        ? { kind: "field", input: expr, index, type: source.type }
        : literal(null, field.type);
      return [stringLiteral(field.name), storeAs(member, field.type)];
    });
    return caseWhen([{ when: call("isnotnull", [expr]), result: call("named_struct", members) }]);
  }
  if (from.kind === "array" && type.kind === "array" && isNested(from.element)) {
    return storeMembers("transform", expr, [from.element], type.element);
  }
  if (from.kind === "map" && type.kind === "map" && isNested(from.value) && canStore(from.key, type.key)) {
    return coerce(storeMembers("transform_values", expr, [from.key, from.value], type.value), type);
  }
  if (canStore(from, type)) return coerce(expr, type);
  throw unstorable(from, type, `Cast it to ${typeName(type)}, or change the column's type.`);
}

/** Stores each member of a collection, which is the last parameter of the function's lambda. */
function storeMembers(name: string, collection: Expr, parameterTypes: readonly DataType[], type: DataType): Expr {
  const parameters = parameterTypes.map((parameterType) => newColumn("member", parameterType));
  const body = storeAs(present(parameters.at(-1), "member"), type);
  return call(name, [collection, { kind: "lambda", parameters, body, type: body.type }]);
}

function unstorable(from: DataType, to: DataType, hint: string): MillraceError {
  const message = `A value of type ${typeName(from)} can't be stored as ${typeName(to)}.`;
  return new MillraceError("INCOMPATIBLE_DATA_FOR_TABLE", message, { hint });
}

/** A filter's, join's or CASE's condition, which must be BOOLEAN. */
export function asCondition(expr: Expr): Expr {
  if (expr.type.kind === "boolean" || expr.type.kind === "void") return coerce(expr, BOOLEAN);
  throw new MillraceError("DATATYPE_MISMATCH", `A condition must be BOOLEAN, and this is ${typeName(expr.type)}.`, {
    hint: "Compare it with something, as in x <> 0 or x IS NOT NULL.",
  });
}
