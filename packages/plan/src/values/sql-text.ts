import type { DataType } from "../data-type.ts";
import { formatDate, formatSqlTimestamp } from "./datetime-text.ts";
import { formatDecimal } from "./decimal.ts";
import { bufferOf, decodeUtf8, type Entries, excerpt, type List, type OverForms, overValues } from "./form.ts";
import { formatInterval } from "./interval.ts";
import { formatDouble, shortestFloat } from "./number-text.ts";
import type { Value } from "./value.ts";

/** Writes values as `CAST(… AS STRING)` does. NULL is "null", as it is inside an array. */
export function sqlTextWriter(type: DataType): (value: Value) => string {
  const write = overValues(presentWriter(type));
  return (value) => (value === null ? "null" : write(value));
}

function presentWriter(type: DataType): OverForms<string> {
  switch (type.kind) {
    case "float":
      return (value: number) => formatDouble(shortestFloat(value));
    case "double":
      return formatDouble;
    case "decimal":
      return (value: bigint) => formatDecimal(value, type.scale);
    case "binary":
      return decodeUtf8;
    case "date":
      return formatDate;
    case "timestamp":
      return formatSqlTimestamp;
    case "dayTimeInterval":
    case "yearMonthInterval":
      return (value: bigint | number) => formatInterval(value, type);
    case "array": {
      const element = sqlTextWriter(type.element);
      return (items: List) => `[${items.map(element).join(", ")}]`;
    }
    case "map": {
      const [key, value] = [sqlTextWriter(type.key), sqlTextWriter(type.value)];
      return (entries: Entries) => `{${entries.map((entry) => `${key(entry[0])} -> ${value(entry[1])}`).join(", ")}}`;
    }
    case "struct": {
      const fields = type.fields.map((field) => sqlTextWriter(field.type));
      return (values: List) => `{${fields.map((write, index) => write(values[index] ?? null)).join(", ")}}`;
    }
    default:
      return String;
  }
}

/** A value as an error message shows it. */
export function describeValue(value: Value, type: DataType): string {
  if (value === null) return "NULL";
  if (value instanceof Uint8Array) return `X'${excerpt(bufferOf(value).toString("hex").toUpperCase())}'`;
  const text = excerpt(sqlTextWriter(type)(value));
  return type.kind === "string" ? `'${text}'` : text;
}
