import { arrayType, type DataType, INT, isIntegral, mapType, STRING, structType } from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import { type Call, type Expr, intLiteral, stringLiteral } from "../../expression.ts";
import { type Entries, type List, overValues } from "../../values/form.ts";
import type { Value } from "../../values/value.ts";
import {
  anyArray,
  argumentAt,
  asMapType,
  constantText,
  elementOf,
  expected,
  fit,
  misfit,
  sharedType,
  takes,
  typeAt,
  unified,
} from "../arguments.ts";
import { call, fieldAccess } from "../call.ts";
import { coerce } from "../coercion.ts";
import type { FunctionDefinition, ScalarFunction, Typed } from "../definition.ts";
import { INTERNAL, listwise, macro, plain, scalar, TAKES_NULLS } from "../entry.ts";
import { equality } from "../scalar/comparison.ts";

/** Making structs and arrays, and reading one member of a collection. */
export function memberFunctions(): FunctionDefinition[] {
  return [
    listwise("array([x, …])", "An array of the values.", resolveArray, () => (args) => args, TAKES_NULLS),
    macro("struct([x, …])", "A struct of the values, named as their columns are.", (...args) =>
      call(
        "named_struct",
        args.flatMap((arg, index) => [stringLiteral(memberName(arg) ?? `col${index + 1}`), arg]),
      ),
    ),
    listwise(
      "named_struct([name, x, …])",
      "A struct with these field names and values.",
      resolveStruct,
      () => (args) => args.filter((_, index) => index % 2 === 1),
      TAKES_NULLS,
    ),
    plain("size|cardinality(collection)", "The number of elements or entries.", [collection], INT, lengthOf),
    macro("array_size(array)", "The number of elements.", (array) => call("size", [anyArray(array)])),
    lookup("get_item(collection, key)", "`collection[key]`.", subscript, { ...INTERNAL, rewrite: structSubscript }),
    scalar(
      "get(array, index)",
      "The element at an index from 0, or NULL.",
      takes([anyArray, INT], elementOf),
      () => (items: List, index: number) => items[index] ?? null,
    ),
    lookup(
      "element_at(collection, key)",
      "A map's value, or an array's element from 1. Negative places count from the end.",
      (items, place) => elementAt(items, place) ?? requireWithin(items, place),
    ),
    lookup(
      "try_element_at(collection, key)",
      "As element_at, with NULL for a place past the end.",
      (items, place) => elementAt(items, place) ?? null,
    ),
  ];
}

/** The name that an argument gives to a struct's field. */
export function memberName(arg: Expr): string | undefined {
  if (arg.kind === "column") return arg.name;
  return arg.kind === "field" && arg.input.type.kind === "struct" ? arg.input.type.fields[arg.index]?.name : undefined;
}

function lengthOf(items: List): number {
  return items.length;
}

function collection(arg: Expr): Expr {
  if (arg.type.kind === "map") return arg;
  if (arg.type.kind === "array" || arg.type.kind === "void") return anyArray(arg);
  throw expected("an array or a map", arg.type);
}

function resolveArray(given: readonly Expr[]): Typed {
  const { args, type } = unified(given);
  return { args, type: arrayType(type) };
}

function resolveStruct(given: readonly Expr[]): Typed {
  if (given.length % 2 === 1) throw misfit("each name needs a value");
  const args = given.map((arg, index) => (index % 2 === 0 ? stringLiteral(constantText(arg)) : arg));
  const fields = args.flatMap((arg, index) =>
    index % 2 === 1 ? [{ name: constantText(argumentAt(args, index - 1)), type: arg.type }] : [],
  );
  return { args, type: structType(fields) };
}

function structSubscript(args: readonly Expr[]): Expr | undefined {
  const [base, key] = [argumentAt(args, 0), argumentAt(args, 1)];
  const ofStructs = base.type.kind === "array" && base.type.element.kind === "struct" && key.type.kind === "string";
  return base.type.kind === "struct" || ofStructs ? fieldAccess(base, constantText(key)) : undefined;
}

/** A map and a key to look for, with the key in one type in both. */
export function keyed(args: readonly Expr[]): Typed {
  const [map, key] = [argumentAt(args, 0), argumentAt(args, 1)];
  const own = asMapType(map.type);
  const type: DataType = own.key.kind === "string" ? STRING : sharedType([own.key, key.type]);
  return { args: [coerce(map, mapType(type, own.value)), fit(key, type)], type: own.value };
}

function lookup(
  heading: string,
  summary: string,
  inArray: (items: List, place: number) => Value,
  traits: Pick<ScalarFunction, "rewrite" | "internal"> = {},
): ScalarFunction {
  const resolve = (args: readonly Expr[]): Typed => {
    const [base, key] = [collection(argumentAt(args, 0)), args[1] ?? intLiteral(0)];
    if (base.type.kind === "map") return keyed(args);
    if (!isIntegral(key.type) && key.type.kind !== "void" && key.type.kind !== "string") {
      throw expected("a whole number", key.type);
    }
    return { args: [base, coerce(key, INT)], type: elementOf(base.type) };
  };
  return scalar(heading, summary, resolve, (at) => (typeAt(at, 0).kind === "map" ? inMap(at) : inArray), traits);
}

function inMap(at: Call): (...args: Value[]) => Value {
  const equal = equality(typeAt(at, 1));
  return overValues((entries: Entries, key: Value) => entries.find((entry) => equal(entry[0], key))?.[1] ?? null);
}

function subscript(items: List, index: number): Value {
  if (index >= 0 && index < items.length) return items[index] ?? null;
  throw outOfBounds("INVALID_ARRAY_INDEX", index, items.length, "get");
}

function elementAt(items: List, place: number): Value | undefined {
  return items.at(requireNonZero(place) > 0 ? place - 1 : place);
}

function requireWithin(items: List, place: number): null {
  if (Math.abs(place) <= items.length) return null;
  throw outOfBounds("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", place, items.length, "try_element_at");
}

function outOfBounds(code: string, index: number, length: number, lenient: string): MillraceError {
  return new MillraceError(code, `The index ${index} is outside an array of length ${length}.`, {
    hint: `Use ${lenient} to get NULL instead.`,
  });
}

export function requireNonZero(place: number): number {
  if (place !== 0) return place;
  throw new MillraceError("INVALID_INDEX_OF_ZERO", "There is no place 0.", {
    hint: "Count from 1 at the start, or from -1 at the end.",
  });
}
