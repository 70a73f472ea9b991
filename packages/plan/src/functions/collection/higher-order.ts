import { arrayType, BOOLEAN, type DataType, INT, mapType, sameType, typeName } from "../../data-type.ts";
import { present } from "../../error.ts";
import type { Call, Expr, Lambda } from "../../expression.ts";
import { comparator, equalityKey } from "../../values/compare.ts";
import { type Entries, type Entry, isList, type List, type OverForms, overValues } from "../../values/form.ts";
import type { Value } from "../../values/value.ts";
import { anyArray, anyMap, argumentAt, asMapType, elementOf, expected, misfit, sharedType } from "../arguments.ts";
import { coerce } from "../coercion.ts";
import type { FunctionDefinition, LambdaValue, ScalarFunction, Typed } from "../definition.ts";
import { listwise } from "../entry.ts";
import { invalidArgument } from "../failure.ts";
import { orderableArray } from "./arrays.ts";
import { checkedMap, validMapType } from "./maps.ts";

/** The arguments before a function's one lambda, and what they pass to it. */
interface Subject {
  readonly fit: (args: readonly Expr[]) => readonly Expr[];
  readonly count: number;
  readonly passes: (...types: DataType[]) => readonly DataType[];
}

const ELEMENTS: Subject = { count: 1, fit: (args) => args.map(anyArray), passes: (type) => [elementOf(type)] };
const INDEXED: Subject = { ...ELEMENTS, passes: (type) => [elementOf(type), INT] };
const PAIRS: Subject = { ...ELEMENTS, count: 2, passes: (...types) => types.map(elementOf) };
const ENTRIES: Subject = {
  count: 1,
  fit: (args) => args.map(anyMap),
  passes: (type) => [asMapType(type).key, asMapType(type).value],
};
const MAP_PAIRS: Subject = {
  count: 2,
  fit: (args) =>
    args.map((arg) => coerce(arg, mapType(sharedKey(args.map(({ type }) => type)), asMapType(arg.type).value))),
  passes: (...types) => [sharedKey(types), ...types.map((type) => asMapType(type).value)],
};

export function higherOrderFunctions(): FunctionDefinition[] {
  return [
    mapping(
      "transform(array, (x, index) -> y)",
      "The result for each element. The index, from 0, is optional.",
      INDEXED,
      arrayType,
      (f) => (items: List) => items.map((item, index) => f(item, index)),
    ),
    testing(
      "filter(array, (x, index) -> condition)",
      "The elements that meet the condition.",
      INDEXED,
      undefined,
      (f) => (items: List) => items.filter((item, index) => f(item, index)),
    ),
    testing(
      "exists(array, x -> condition)",
      "Whether some element meets the condition.",
      ELEMENTS,
      BOOLEAN,
      quantifier(true),
    ),
    testing(
      "forall(array, x -> condition)",
      "Whether every element meets the condition.",
      ELEMENTS,
      BOOLEAN,
      quantifier(false),
    ),
    mapping(
      "zip_with(a, b, (x, y) -> z)",
      "The result for each pair. The shorter array is padded with NULLs.",
      PAIRS,
      arrayType,
      (f) => (a: List, b: List) =>
        Array.from({ length: Math.max(a.length, b.length) }, (_, index) => f(a[index] ?? null, b[index] ?? null)),
    ),
    testing(
      "map_filter(map, (key, value) -> condition)",
      "The entries that meet the condition.",
      ENTRIES,
      undefined,
      (f) => (entries: Entries) => entries.filter((entry) => f(...entry)),
    ),
    mapping(
      "transform_keys(map, (key, value) -> key)",
      "The map with new keys.",
      ENTRIES,
      (key, map) => validMapType(key, asMapType(map).value),
      (f, { type }) =>
        (entries: Entries) =>
          checkedMap(
            entries.map((entry): Entry => [f(...entry), entry[1]]),
            type,
          ),
    ),
    mapping(
      "transform_values(map, (key, value) -> value)",
      "The map with new values.",
      ENTRIES,
      withValues,
      (f) => (entries: Entries) => entries.map((entry) => [entry[0], f(...entry)]),
    ),
    mapping(
      "map_zip_with(a, b, (key, x, y) -> value)",
      "The result for each key of either map.",
      MAP_PAIRS,
      withValues,
      zipMaps,
    ),
    folding(),
    sorting(),
  ];
}

type Implementation = (lambda: LambdaValue, call: Call) => OverForms;

function sharedKey(maps: readonly DataType[]): DataType {
  return sharedType(maps.map((type) => asMapType(type).key));
}

function withValues(value: DataType, map: DataType): DataType {
  return mapType(asMapType(map).key, value);
}

function lambdaAt(args: readonly Expr[], index: number, least = 1): Lambda {
  const arg = argumentAt(args, index);
  if (arg.kind !== "lambda") throw expected("a lambda", arg.type);
  if (arg.parameters.length < least) throw misfit(`its lambda needs ${least} parameters`);
  return arg;
}

/** The lambda, which must give this type or only NULL. */
function giving(lambda: Lambda, type: DataType): Lambda {
  if (lambda.type.kind !== "void" && !sameType(lambda.type, type))
    throw expected(`a lambda that gives ${typeName(type)}`, lambda.type);
  return { ...lambda, body: coerce(lambda.body, type), type };
}

function withLambda(
  heading: string,
  summary: string,
  subject: Subject,
  resolve: (lambda: Lambda, first: DataType) => { readonly lambda: Lambda; readonly type: DataType },
  implementation: Implementation,
): ScalarFunction {
  const lambdaTypes = (before: readonly Expr[]): readonly DataType[] => {
    if (before.length !== subject.count) throw misfit("it takes no lambda there");
    return subject.passes(...before.map(({ type }) => type));
  };
  return listwise(
    heading,
    summary,
    (given) => {
      const before = subject.fit(given.slice(0, subject.count));
      const least = subject === INDEXED ? 1 : lambdaTypes(before).length;
      const { lambda, type } = resolve(lambdaAt(given, subject.count, least), argumentAt(before, 0).type);
      return { args: [...before, lambda], type };
    },
    (at) => (args, lambdas) => overValues(implementation(present(lambdas[0], "lambda"), at))(...args),
    { lambdaTypes },
  );
}

function mapping(
  heading: string,
  summary: string,
  subject: Subject,
  returns: (result: DataType, first: DataType) => DataType,
  implementation: Implementation,
): ScalarFunction {
  return withLambda(
    heading,
    summary,
    subject,
    (lambda, first) => ({ lambda, type: returns(lambda.type, first) }),
    implementation,
  );
}

/** Without `returns`, the result has the collection's type. */
function testing(
  heading: string,
  summary: string,
  subject: Subject,
  returns: DataType | undefined,
  implementation: Implementation,
): ScalarFunction {
  return withLambda(
    heading,
    summary,
    subject,
    (lambda, first) => ({ lambda: giving(lambda, BOOLEAN), type: returns ?? first }),
    implementation,
  );
}

function quantifier(decisive: boolean): Implementation {
  return (test) => (items: List) => {
    let unknown = false;
    for (const item of items) {
      const result = test(item);
      if (result === decisive) return decisive;
      unknown ||= result === null;
    }
    return unknown ? null : !decisive;
  };
}

function zipMaps(combine: LambdaValue): OverForms {
  return (a: Entries, b: Entries) => {
    const rows = new Map(
      a.map(([key, value]): [Value, [Value, Value, Value]] => [equalityKey(key), [key, value, null]]),
    );
    for (const [key, value] of b) rows.set(equalityKey(key), [key, rows.get(equalityKey(key))?.[1] ?? null, value]);
    return Array.from(rows.values(), (row) => [row[0], combine(...row)]);
  };
}

function folding(): ScalarFunction {
  const resolve = (given: readonly Expr[]): Typed => {
    const start = argumentAt(given, 1);
    const finish = given.length > 3 ? [lambdaAt(given, 3)] : [];
    const args = [anyArray(argumentAt(given, 0)), start, giving(lambdaAt(given, 2, 2), start.type), ...finish];
    return { args, type: (finish[0] ?? start).type };
  };
  const fold = (items: List | null, start: Value, [merge, finish]: readonly LambdaValue[]): Value => {
    if (items === null) return null;
    const total = items.reduce<Value>((sofar, item) => present(merge, "lambda")(sofar, item), start);
    return finish ? finish(total) : total;
  };
  return listwise(
    "aggregate|reduce(array, start, (total, x) -> total[, total -> result])",
    "The elements, merged one by one into the start value.",
    resolve,
    () =>
      ([items = null, start = null], lambdas) =>
        fold(isList(items) ? items : null, start, lambdas),
    {
      takesNulls: true,
      lambdaTypes(before: readonly Expr[]): readonly DataType[] {
        const [array, start] = before;
        if (!array || !start) throw misfit("it takes no lambda there");
        return before.length === 2 ? [start.type, elementOf(array.type)] : [start.type];
      },
    },
  );
}

function sorting(): ScalarFunction {
  return listwise(
    "array_sort(array[, (a, b) -> order])",
    "The array in order, with NULLs last; or ordered by an INT below, at or above 0.",
    (given) => {
      const array = (given.length > 1 ? anyArray : orderableArray)(argumentAt(given, 0));
      return { args: given.length > 1 ? [array, giving(lambdaAt(given, 1, 2), INT)] : [array], type: array.type };
    },
    ({ type }) => {
      const natural = comparator(elementOf(type));
      const nullsLast = (a: Value, b: Value): number => (a === null || b === null ? natural(b, a) : natural(a, b));
      return ([items], [order]) => (isList(items) ? items.toSorted(order ? ordering(order) : nullsLast) : null);
    },
    { lambdaTypes: (before) => [0, 1].map(() => elementOf(argumentAt(before, 0).type)) },
  );
}

function ordering(order: LambdaValue): (a: Value, b: Value) => number {
  return (a, b) => {
    const result = order(a, b);
    if (result === null)
      throw invalidArgument("array_sort", "its lambda gave NULL", "Give a number for NULL elements too.");
    return Number(result);
  };
}
