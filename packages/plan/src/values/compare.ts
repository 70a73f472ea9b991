import type { DataType } from "../data-type.ts";
import { bufferOf, isList, type List, overValues } from "./form.ts";
import type { Value } from "./value.ts";

export type Comparator = (left: Value, right: Value) => number;

/** Spark's ascending order: NULL first, NaN last, -0.0 equal to 0.0, and strings as their UTF-8 bytes. */
export function comparator(type: DataType): Comparator {
  const compare = presentComparator(type);
  return (left, right) => {
    if (left === null) return right === null ? 0 : -1;
    return right === null ? 1 : compare(left, right);
  };
}

function presentComparator(type: DataType): Comparator {
  switch (type.kind) {
    case "string":
      return overValues(compareStrings);
    case "binary":
      return overValues(Buffer.compare);
    case "float":
    case "double":
      return overValues(compareDoubles);
    case "array": {
      const compare = comparator(type.element);
      return listComparator(() => compare);
    }
    case "map": {
      const [key, value] = [comparator(type.key), comparator(type.value)];
      const entry = listComparator((index) => (index === 0 ? key : value));
      const compare = listComparator(() => entry);
      return overValues((left: List, right: List) => compare(left.toSorted(entry), right.toSorted(entry)));
    }
    case "struct": {
      const fields = type.fields.map((field) => comparator(field.type));
      return listComparator((index) => fields[index]);
    }
    default:
      return overValues((left: number | bigint, right: number | bigint) => (left < right ? -1 : left > right ? 1 : 0));
  }
}

function listComparator(comparatorAt: (index: number) => Comparator | undefined): Comparator {
  return overValues((left: List, right: List) => {
    for (let index = 0; index < left.length && index < right.length; index++) {
      const order = comparatorAt(index)?.(left[index] ?? null, right[index] ?? null);
      if (order) return order;
    }
    return Math.sign(left.length - right.length);
  });
}

function compareDoubles(left: number, right: number): number {
  if (left < right) return -1;
  return left > right ? 1 : Number(Number.isNaN(left)) - Number(Number.isNaN(right));
}

function compareStrings(left: string, right: string): number {
  if (left === right) return 0;
  for (let index = 0; index < left.length && index < right.length; index++) {
    const a = left.charCodeAt(index);
    const b = right.charCodeAt(index);
    if (a !== b) return codePointRank(a) < codePointRank(b) ? -1 : 1;
  }
  return left.length < right.length ? -1 : 1;
}

/** Surrogates stand for code points above every other UTF-16 unit. */
function codePointRank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}

/** A key for a `Map` or `Set`, equal for values of one type that group together. */
export function equalityKey(value: Value): Value {
  if (value instanceof Uint8Array) return bufferOf(value).toString("latin1");
  if (!isList(value)) return value;
  return JSON.stringify(value.map((item) => (item === null ? null : String(equalityKey(item)))));
}
