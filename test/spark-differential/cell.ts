import {
  type DataType,
  formatDate,
  formatDecimal,
  formatTimestamp,
  parseDate,
  parseDecimal,
  parseTimestamp,
  present,
  typeName,
  type Value,
} from "@millrace/plan";
import type { Cell } from "./answer.ts";

/** A value of Millrace's as the recordings write it. Throws on one that isn't in its type's JavaScript form. */
export function toCell(value: Value, type: DataType): Cell {
  if (value === null) return null;
  const cell = presentCell(value, type);
  if (cell === undefined) throw new Error(`The ${typeof value} ${String(value)} is no ${typeName(type)} value.`);
  return cell;
}

function presentCell(value: Value, type: DataType): Cell | undefined {
  switch (type.kind) {
    case "void":
      return undefined;
    case "boolean":
      return typeof value === "boolean" ? value : undefined;
    case "string":
      return typeof value === "string" ? value : undefined;
    case "tinyint":
    case "smallint":
    case "int":
    case "yearMonthInterval":
    case "float":
    case "double":
      // Adding zero turns a negative zero into zero, as the recordings have it.
      return typeof value !== "number" ? undefined : Number.isFinite(value) ? value + 0 : String(value);
    case "bigint":
    case "dayTimeInterval":
      return typeof value === "bigint" ? String(value) : undefined;
    case "decimal":
      return typeof value === "bigint" ? formatDecimal(value, type.scale) : undefined;
    case "binary":
      return value instanceof Uint8Array ? Buffer.from(value).toString("hex") : undefined;
    case "date":
      return typeof value === "number" ? formatDate(value) : undefined;
    case "timestamp":
      return typeof value === "bigint" ? timestampCell(value) : undefined;
    case "array":
    case "struct":
      return isList(value) ? value.map((item, index) => toCell(item, memberType(type, index))) : undefined;
    case "map":
      return isList(value) ? sortedByJson(value.map((entry) => toCell(entry, memberType(type, 0)))) : undefined;
  }
}

function timestampCell(micros: bigint): string {
  const [seconds, fraction = ""] = formatTimestamp(micros).slice(0, -1).replace("T", " ").split(".");
  return `${seconds}.${fraction.padEnd(6, "0")}`;
}

/** A recorded value as Millrace holds it. */
export function fromCell(cell: Cell, type: DataType): Value {
  if (cell === null) return null;
  if (isList(cell)) return cell.map((item, index) => fromCell(item, memberType(type, index)));
  const text = String(cell);
  switch (type.kind) {
    case "float":
    case "double":
      return Number(cell);
    case "bigint":
    case "dayTimeInterval":
      return BigInt(text);
    case "decimal":
      return present(parseDecimal(text, type), `decimal for ${text}`);
    case "binary":
      return Buffer.from(text, "hex");
    case "date":
      return present(parseDate(text), `date for ${text}`);
    case "timestamp":
      return present(parseTimestamp(text), `timestamp for ${text}`);
    default:
      return cell;
  }
}

/** In one fixed order, so that two multisets can be compared as lists. */
export function sortedByJson<T>(items: readonly T[]): T[] {
  return items
    .map((item) => ({ item, key: JSON.stringify(item) }))
    .sort((left, right) => Number(left.key > right.key) - Number(left.key < right.key))
    .map(({ item }) => item);
}

export function isList<T>(value: T): value is Extract<T, readonly unknown[]> {
  return Array.isArray(value);
}

/** A map's members are its entries. */
function memberType(type: DataType, index: number): DataType {
  if (type.kind === "array") return type.element;
  if (type.kind === "struct") return present(type.fields[index], `field ${index} of ${typeName(type)}`).type;
  if (type.kind !== "map") throw new Error(`${typeName(type)} has no members.`);
  return {
    kind: "struct",
    fields: [
      { name: "key", type: type.key },
      { name: "value", type: type.value },
    ],
  };
}
