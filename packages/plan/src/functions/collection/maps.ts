import { arrayType, BOOLEAN, type DataType, type MapType, mapType, STRING, structType } from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import type { Expr } from "../../expression.ts";
import { equalityKey } from "../../values/compare.ts";
import { type Entries, type Entry, isList, type List, overValues } from "../../values/form.ts";
import { describeValue } from "../../values/sql-text.ts";
import type { Value } from "../../values/value.ts";
import {
  anyArray,
  anyMap,
  asMapType,
  elementOf,
  expected,
  misfit,
  requireOrderable,
  sharedType,
  takes,
  typeAt,
  unified,
} from "../arguments.ts";
import { coerce } from "../coercion.ts";
import type { FunctionDefinition, Typed } from "../definition.ts";
import { listwise, plain, scalar, TAKES_NULLS } from "../entry.ts";
import { invalidArgument } from "../failure.ts";
import { equality } from "../scalar/comparison.ts";
import { splitByPattern } from "../text/patterns.ts";
import { keyed } from "./members.ts";

export function mapFunctions(): FunctionDefinition[] {
  return [
    listwise(
      "map([key, value, …])",
      "A map of these entries. A key may not be NULL or repeated.",
      resolveMap,
      ({ type }) =>
        (args) =>
          checkedMap(
            args.flatMap((key, index): Entry[] => (index % 2 === 0 ? [[key, args[index + 1] ?? null]] : [])),
            type,
          ),
      TAKES_NULLS,
    ),
    scalar(
      "map_keys(map)",
      "An array of its keys.",
      takes([anyMap], (type) => arrayType(asMapType(type).key)),
      () => (entries: Entries) => entries.map(([key]) => key),
    ),
    scalar(
      "map_values(map)",
      "An array of its values.",
      takes([anyMap], (type) => arrayType(asMapType(type).value)),
      () => (entries: Entries) => entries.map(([, value]) => value),
    ),
    scalar(
      "map_entries(map)",
      "An array of structs of key and value.",
      takes([anyMap], entriesType),
      () => (entries: Entries) => entries,
    ),
    scalar(
      "map_from_entries(array)",
      "A map, from structs of a key and a value.",
      takes([anyArray], typeFromEntries),
      ({ type }) =>
        (entries: readonly (Entry | null)[]) =>
          entries.includes(null)
            ? null
            : checkedMap(
                entries.filter((entry) => entry !== null),
                type,
              ),
    ),
    scalar(
      "map_from_arrays(keys, values)",
      "A map, from two arrays of one length.",
      takes([anyArray], (keys, values) => validMapType(elementOf(keys), elementOf(values))),
      ({ type }) =>
        (keys: List, values: List) => {
          if (keys.length !== values.length)
            throw invalidArgument("map_from_arrays", `there are ${keys.length} keys and ${values.length} values`);
          return checkedMap(
            keys.map((key, index) => [key, values[index] ?? null]),
            type,
          );
        },
    ),
    listwise(
      "map_concat(map[, …])",
      "The entries of all the maps.",
      (args) => unified(args.map(anyMap)),
      ({ type }) => {
        const check = overValues((entries: Entries) => checkedMap(entries, type));
        return (maps) => check(maps.filter(isList).flat());
      },
    ),
    scalar(
      "map_contains_key(map, key)",
      "Whether it has the key.",
      (args) => ({ ...keyed(args), type: BOOLEAN }),
      (at) => {
        const equal = equality(typeAt(at, 1));
        return (entries: Entries, key: Value) => entries.some((entry) => equal(entry[0], key));
      },
    ),
    plain(
      "str_to_map(str[, entryPattern[, keyPattern]])",
      "A map, from text such as `a:1,b:2`.",
      [STRING],
      mapType(STRING, STRING),
      textToMap,
    ),
  ];
}

export function validMapType(key: DataType, value: DataType): MapType {
  requireOrderable(key);
  return mapType(key, value);
}

/** The entries as a map of this type, if their keys allow it. */
export function checkedMap(entries: Entries, type: DataType): Entries {
  const seen = new Set<Value>();
  for (const [key] of entries) {
    if (key === null)
      throw new MillraceError("NULL_MAP_KEY", "A map's key can't be NULL.", { hint: "Leave such entries out." });
    if (seen.size < seen.add(equalityKey(key)).size) continue;
    const message = `The key ${describeValue(key, asMapType(type).key)} is in a map twice.`;
    throw new MillraceError("DUPLICATED_MAP_KEY", message, { hint: "Keep one entry for each key." });
  }
  return entries;
}

function resolveMap(given: readonly Expr[]): Typed {
  if (given.length % 2 === 1) throw misfit("each key needs a value");
  const typeOf = (parity: number): DataType =>
    sharedType(given.filter((_, index) => index % 2 === parity).map(({ type }) => type));
  const type = validMapType(typeOf(0), typeOf(1));
  return { args: given.map((arg, index) => coerce(arg, index % 2 === 0 ? type.key : type.value)), type };
}

function entriesType(type: DataType): DataType {
  const { key, value } = asMapType(type);
  return arrayType(
    structType([
      { name: "key", type: key },
      { name: "value", type: value },
    ]),
  );
}

function typeFromEntries(type: DataType): DataType {
  const entry = elementOf(type);
  const [key, value, extra] = entry.kind === "struct" ? entry.fields : [];
  if (!key || !value || extra) throw expected("an array of structs with two fields", type);
  return validMapType(key.type, value.type);
}

function textToMap(text: string, entryPattern = ",", keyPattern = ":"): Entries {
  const entries = splitByPattern(text, entryPattern).map((entry): Entry => {
    const [key = "", value = null] = splitByPattern(entry, keyPattern, 2);
    return [key, value];
  });
  return checkedMap(entries, mapType(STRING, STRING));
}
