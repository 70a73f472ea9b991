import { BOOLEAN, type DataType, isIntegral, isNested, sameType, typeName, VOID } from "../data-type.ts";
import { MillraceError } from "../error.ts";
import { type Case, type Expr, FALSE, literal, newColumn, stringLiteral, TRUE } from "../expression.ts";
import { sameName, unknownName } from "../names.ts";
import { commonType } from "../values/common-type.ts";
import { aggregateCall } from "./aggregate-call.ts";
import { checked, explained, misfit } from "./arguments.ts";
import { asCondition, coerce } from "./coercion.ts";
import type { FunctionDefinition } from "./definition.ts";
import { folded } from "./evaluate.ts";
import { requireFunction } from "./registry.ts";

/** Calls a function or operator by name: checks and converts the arguments, and expands macros. */
export function call(name: string, args: readonly Expr[]): Expr {
  const definition = requireFunction(name);
  if (definition.kind === "aggregate") return aggregateCall(name, args);
  if (definition.kind === "window") throw needsWindow(definition);
  return checked(definition, args, () => {
    if (!definition.lambdaTypes && args.some((arg) => arg.kind === "lambda")) throw misfit("it takes no lambda");
    if (definition.kind === "macro") return definition.expand(args);
    const rewritten = definition.rewrite?.(args);
    if (rewritten) return rewritten;
    const resolved: Expr = { kind: "call", name: definition.name, ...definition.resolve(args) };
    return !definition.volatility && isFoldable(resolved.type) ? folded(resolved) : resolved;
  });
}

/** Text and collections may be far larger than their calls, and an integer literal has type rules of its own. */
function isFoldable(type: DataType): boolean {
  return !isNested(type) && !isIntegral(type) && !["string", "binary", "boolean"].includes(type.kind);
}

export function needsWindow({ name, parameters }: FunctionDefinition): MillraceError {
  return new MillraceError("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", `The function ${name} needs a window.`, {
    hint: `Call it as ${name}(${parameters}) OVER (ORDER BY …).`,
  });
}

/** The types of the parameters of a lambda that follows `argsBefore` in a call. */
export function lambdaParameterTypes(name: string, argsBefore: readonly Expr[], parameterCount: number): DataType[] {
  const definition = requireFunction(name);
  return explained(definition, argsBefore, () => {
    if (!definition.lambdaTypes || argsBefore.length === 0) throw misfit("it takes no lambda there");
    const types = definition.lambdaTypes(argsBefore);
    if (parameterCount > types.length) throw misfit(`its lambda can't have ${parameterCount} parameters`);
    return types.slice(0, parameterCount);
  });
}

/** CASE WHEN, in the common type of its results. With no `otherwise`, the rest is NULL. */
export function caseWhen(branches: Case["branches"], otherwise: Expr = literal(null, VOID)): Expr {
  if (branches.length === 0) return otherwise;
  const types = [...branches.map(({ result }) => result.type), otherwise.type];
  const type = commonType(types);
  if (!type) {
    const names = [...new Set(types.filter(({ kind }) => kind !== "void").map(typeName))].join(" and ");
    throw new MillraceError("DATATYPE_MISMATCH", `The results of a conditional are ${names}, with no common type.`, {
      hint: "Cast them to one type.",
    });
  }
  return {
    kind: "case",
    branches: branches.map(({ when, result }) => ({ when: asCondition(when), result: coerce(result, type) })),
    otherwise: coerce(otherwise, type),
    type,
  };
}

/** `expr.name`: a struct's field, that field of each struct in an array, or a map's value. */
export function fieldAccess(expr: Expr, name: string): Expr {
  const { type } = expr;
  if (type.kind === "map") return call("get_item", [expr, stringLiteral(name)]);
  if (type.kind === "array" && type.element.kind === "struct") {
    const element = newColumn("element", type.element);
    const body = fieldAccess(element, name);
    return call("transform", [expr, { kind: "lambda", parameters: [element], body, type: body.type }]);
  }
  if (type.kind !== "struct") {
    throw new MillraceError("INVALID_EXTRACT_BASE_FIELD_TYPE", `${typeName(type)} has no field "${name}".`, {
      hint: "Only structs and maps have fields. Read JSON text with from_json or get_json_object.",
    });
  }
  const names = type.fields.map((field) => field.name);
  const index = names.findIndex((candidate) => sameName(candidate, name));
  const field = type.fields[index];
  if (!field) throw unknownName("FIELD_NOT_FOUND", "field", name, names);
  if (names.findLastIndex((candidate) => sameName(candidate, name)) !== index) {
    throw new MillraceError("AMBIGUOUS_REFERENCE_TO_FIELDS", `${typeName(type)} has several fields named "${name}".`, {
      hint: "Give the struct's fields different names.",
    });
  }
  return { kind: "field", input: expr, index, type: field.type };
}

/** The conditions joined by AND; TRUE for none. */
export function allOf(conditions: readonly Expr[]): Expr {
  return joined("and", conditions) ?? TRUE;
}

/** The conditions joined by OR; FALSE for none. */
export function anyOf(conditions: readonly Expr[]): Expr {
  return joined("or", conditions) ?? FALSE;
}

/** A balanced tree, since engines limit how deep an expression may nest. */
function joined(operator: string, conditions: readonly Expr[]): Expr | undefined {
  if (conditions.length <= 1) return conditions[0] && asCondition(conditions[0]);
  const middle = Math.ceil(conditions.length / 2);
  const halves = [conditions.slice(0, middle), conditions.slice(middle)];
  return call(
    operator,
    halves.flatMap((half) => joined(operator, half) ?? []),
  );
}

/** Whether two values are the same, as stored rows are matched: NULL equals NULL, and maps compare too. */
export function identical(left: Expr, right: Expr): Expr {
  if (!isNested(left.type) || !sameType(left.type, right.type)) return call("<=>", [left, right]);
  return { kind: "call", name: "<=>", args: [left, right], type: BOOLEAN };
}
