import { type DataType, isNested } from "../data-type.ts";
import { formatTimestamp } from "./datetime-text.ts";
import { bufferOf, type Entries, type List, type OverForms, overValues } from "./form.ts";
import { shortestFloat } from "./number-text.ts";
import { sqlTextWriter } from "./sql-text.ts";
import type { Value } from "./value.ts";

export type Writer = (value: Value) => string;

/** How a kind of JSON output writes what JSON has no one form for. */
export interface JsonStyle {
  /** The text of a value that is neither NULL nor nested. */
  readonly scalar: (type: DataType) => Writer;
  readonly omitNullFields: boolean;
}

const EXACT: JsonStyle = { scalar: (type) => overValues(plainText(type)), omitNullFields: false };

/** JSON with every digit: dates and timestamps in ISO 8601, BINARY in base64, and NaN and infinities as strings. */
export function valueToJson(value: Value, type: DataType): string {
  return jsonWriter(type)(value);
}

/** One cell for people or for CSV: as `valueToJson`, without the quotes. NULL is "NULL". */
export function valueToText(value: Value, type: DataType): string {
  if (value === null) return "NULL";
  return (isNested(type) ? jsonWriter(type) : EXACT.scalar(type))(value);
}

function plainText(type: DataType): OverForms<string> {
  switch (type.kind) {
    case "double":
      return String;
    case "float":
      return (value: number) => String(shortestFloat(value));
    case "timestamp":
      return formatTimestamp;
    case "binary":
      return (bytes: Uint8Array) => bufferOf(bytes).toString("base64");
    default:
      return sqlTextWriter(type);
  }
}

/** `valueToJson` for many values of one type. */
export function jsonWriter(type: DataType, style: JsonStyle = EXACT): Writer {
  const write = overValues(presentWriter(type, style));
  return (value) => (value === null ? "null" : write(value));
}

function presentWriter(type: DataType, style: JsonStyle): OverForms<string> {
  switch (type.kind) {
    case "array": {
      const element = jsonWriter(type.element, style);
      return (items: List) => `[${items.map(element).join(",")}]`;
    }
    case "map": {
      const key = isNested(type.key) ? jsonWriter(type.key, style) : style.scalar(type.key);
      const value = jsonWriter(type.value, style);
      return (entries: Entries) =>
        `{${entries.map((entry) => `${JSON.stringify(key(entry[0]))}:${value(entry[1])}`).join(",")}}`;
    }
    case "struct": {
      const fields = type.fields.map((field) => ({
        label: JSON.stringify(field.name),
        write: jsonWriter(field.type, style),
      }));
      return (values: List) => {
        const members = fields.flatMap(({ label, write }, index) => {
          const value = values[index] ?? null;
          return value === null && style.omitNullFields ? [] : `${label}:${write(value)}`;
        });
        return `{${members.join(",")}}`;
      };
    }
    case "boolean":
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
    case "decimal":
      return style.scalar(type);
    default: {
      const text = style.scalar(type);
      const floating = type.kind === "float" || type.kind === "double";
      return (value: Value) => (floating && Number.isFinite(value) ? text(value) : JSON.stringify(text(value)));
    }
  }
}
