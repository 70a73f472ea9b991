import { arrayType, BIGINT, BOOLEAN, type DataType, INT, STRING, structType } from "../../data-type.ts";
import type { Call, Expr } from "../../expression.ts";
import { comparator, equalityKey } from "../../values/compare.ts";
import { isList, type List, type OverForms } from "../../values/form.ts";
import type { Value } from "../../values/value.ts";
import {
  anyArray,
  anything,
  argumentAt,
  asArrayType,
  asFirst,
  constant,
  elementOf,
  fit,
  orderable,
  sharedType,
  takes,
  typeAt,
  unified,
} from "../arguments.ts";
import { coerce } from "../coercion.ts";
import type { FunctionDefinition, ScalarFunction, Typed } from "../definition.ts";
import { listwise, plain, scalar, TAKES_NULLS } from "../entry.ts";
import { checkResultSize, invalidArgument, LARGEST_ARRAY } from "../failure.ts";
import { equality } from "../scalar/comparison.ts";
import { memberName, requireNonZero } from "./members.ts";

export function arrayFunctions(): FunctionDefinition[] {
  return [
    searching("array_contains", "Whether it holds x; NULL if not, and it holds a NULL.", BOOLEAN, (items, matches) =>
      items.some(matches) ? true : items.includes(null) ? null : false,
    ),
    searching("array_position", "The place of the first x, from 1, or 0.", BIGINT, (items, matches) =>
      BigInt(items.findIndex(matches) + 1),
    ),
    searching("array_remove", "The array without any x.", undefined, (items, matches) =>
      items.filter((item) => !matches(item)),
    ),
    reshaping("array_distinct(array)", "The first of each value.", orderableArray, distinct),
    reshaping("array_compact(array)", "The array without its NULLs.", anyArray, withoutNulls),
    pairing("array_union", "The values in either, once each.", (a, b) => distinct([...a, ...b])),
    pairing("array_intersect", "The values in both, once each.", (a, b) => distinct(a).filter(memberOf(b, true))),
    pairing("array_except", "The values in a but not in b, once each.", (a, b) =>
      distinct(a).filter(memberOf(b, false)),
    ),
    pairing("arrays_overlap", "Whether they share a value that isn't NULL.", overlap, BOOLEAN),
    extreme("array_min", "least", -1),
    extreme("array_max", "greatest", 1),
    adding("array_append(array, x)", "The array with x at its end.", 1, (items: List, x: Value) => [...items, x]),
    adding("array_prepend(array, x)", "The array with x at its start.", 1, (items: List, x: Value) => [x, ...items]),
    adding("array_insert(array, place, x)", "The array with x at a place from 1, or from -1.", 2, insert),
    scalar(
      "array_repeat(x, count)",
      "An array of copies of x.",
      takes([anything, INT], arrayType),
      () => copies,
      TAKES_NULLS,
    ),
    plain(
      "array_join(array, separator[, nullText])",
      "The elements as one string. NULLs are left out unless they have a text.",
      [(arg) => coerce(anyArray(arg), arrayType(STRING)), STRING],
      STRING,
      (items: List, separator: string, nullText?: string) =>
        items.flatMap((item) => item ?? nullText ?? []).join(separator),
    ),
    scalar(
      "sort_array(array[, ascending])",
      "The array in order, with NULLs as the least.",
      takes([orderableArray, constant(BOOLEAN)], asFirst),
      ({ type }) => {
        const compare = comparator(elementOf(type));
        return (items: List, ascending = true) => items.toSorted(ascending ? compare : (a, b) => compare(b, a));
      },
    ),
    scalar(
      "slice(array, start, length)",
      "A part, from a place counted from 1 or from -1.",
      takes([anyArray, INT], asFirst),
      () => slice,
    ),
    scalar(
      "flatten(arrays)",
      "The arrays, joined into one.",
      takes([anyArray], (type) => asArrayType(elementOf(type))),
      () => (arrays: readonly (List | null)[]) => (arrays.includes(null) ? null : arrays.flat()),
    ),
    listwise(
      "arrays_zip(array[, …])",
      "An array of structs, of the arrays' elements at each place.",
      resolveZip,
      () => (args) => {
        const arrays = args.filter(isList);
        return Array.from({ length: Math.max(...arrays.map(({ length }) => length)) }, (_, index) =>
          arrays.map((items) => items[index] ?? null),
        );
      },
    ),
  ];
}

export function orderableArray(arg: Expr): Expr {
  return orderable(anyArray(arg));
}

/** The first argument is an array, and the one at `position` gets the type of its elements. Others are INTs. */
function withElement(args: readonly Expr[], position: number): Typed {
  const element = sharedType([elementOf(argumentAt(args, 0).type), argumentAt(args, position).type]);
  const type = arrayType(element);
  return {
    args: args.map((arg, index) =>
      index === 0 ? coerce(arg, type) : index === position ? coerce(arg, element) : fit(arg, INT),
    ),
    type,
  };
}

function searching(
  name: string,
  summary: string,
  returns: DataType | undefined,
  search: (items: List, matches: (item: Value) => boolean) => Value,
): ScalarFunction {
  const resolve = (given: readonly Expr[]): Typed => {
    const { args, type } = withElement(given.map(orderable), 1);
    return { args, type: returns ?? type };
  };
  return scalar(`${name}(array, x)`, summary, resolve, (at) => {
    const equal = equality(typeAt(at, 1));
    return (items: List, x: Value) => search(items, (item) => equal(item, x));
  });
}

function reshaping(
  heading: string,
  summary: string,
  parameter: (arg: Expr) => Expr,
  reshape: (items: List) => List,
): ScalarFunction {
  return scalar(heading, summary, takes([parameter], asFirst), () => reshape);
}

function pairing(
  name: string,
  summary: string,
  combine: (a: List, b: List) => Value,
  returns?: DataType,
): ScalarFunction {
  const resolve = (given: readonly Expr[]): Typed => {
    const { args, type } = unified(given.map(orderableArray));
    return { args, type: returns ?? type };
  };
  return scalar(`${name}(a, b)`, summary, resolve, () => combine);
}

/** Only the added element may be NULL. */
function adding(heading: string, summary: string, position: number, add: OverForms): ScalarFunction {
  const strict = scalar(
    heading,
    summary,
    (args) => withElement(args, position),
    () => add,
    TAKES_NULLS,
  );
  return {
    ...strict,
    evaluator(at: Call) {
      const evaluate = strict.evaluator(at);
      return (args, lambdas) => (args.slice(0, position).includes(null) ? null : evaluate(args, lambdas));
    },
  };
}

function extreme(name: string, adjective: string, sign: number): ScalarFunction {
  return scalar(
    `${name}(array)`,
    `The ${adjective} element that isn't NULL.`,
    takes([orderableArray], elementOf),
    ({ type }) => {
      const compare = comparator(type);
      return (items: List) =>
        withoutNulls(items).reduce<Value>((best, x) => (best === null || sign * compare(x, best) > 0 ? x : best), null);
    },
  );
}

function withoutNulls(items: List): List {
  return items.filter((item) => item !== null);
}

export function distinct(items: List): List {
  const seen = new Set<Value>();
  return items.filter((item) => seen.size < seen.add(equalityKey(item)).size);
}

function memberOf(items: List, wanted: boolean): (item: Value) => boolean {
  const keys = new Set(items.map(equalityKey));
  return (item) => keys.has(equalityKey(item)) === wanted;
}

function overlap(a: List, b: List): Value {
  if (withoutNulls(a).some(memberOf(b, true))) return true;
  return a.length > 0 && b.length > 0 && (a.includes(null) || b.includes(null)) ? null : false;
}

function filled(name: string, value: Value, count: number): List {
  checkResultSize(name, count, LARGEST_ARRAY);
  return new Array<Value>(Math.max(count, 0)).fill(value);
}

function copies(x: Value, count: number | null): Value {
  return count === null ? null : filled("array_repeat", x, count);
}

function insert(items: List, place: number, x: Value): List {
  const padding = filled("array_insert", null, Math.abs(requireNonZero(place)) - 1 - items.length);
  if (place > 0) return [...items, ...padding].toSpliced(place - 1, 0, x);
  const padded = [...padding, ...items];
  return padded.toSpliced(padded.length + place + 1, 0, x);
}

function slice(items: List, start: number, length: number): List {
  if (start === 0) throw invalidArgument("slice", "the start is 0", "Count from 1, or from -1 at the end.");
  if (length < 0) throw invalidArgument("slice", `the length is ${length}`);
  const from = start > 0 ? start - 1 : items.length + start;
  return from < 0 ? [] : items.slice(from, from + length);
}

function resolveZip(given: readonly Expr[]): Typed {
  const fields = given.map((arg, index) => ({ name: memberName(arg) ?? String(index), type: elementOf(arg.type) }));
  return { args: given.map(anyArray), type: arrayType(structType(fields)) };
}
