import { type DataType, formatDecimal, type Value } from "@millrace/plan";
import { castTo, columnType, entryType, itemsOf, structOf } from "./storage.ts";

/** Every literal has exactly its type, so that DuckDB never chooses one. */
export function literal(value: Value, type: DataType): string {
  if (value === null) return `NULL::${columnType(type)}`;
  switch (type.kind) {
    case "boolean":
      return value ? "TRUE" : "FALSE";
    case "string":
      return textLiteral(String(value));
    case "binary":
      return `unhex('${value instanceof Uint8Array ? Buffer.from(value).toString("hex") : ""}')`;
    case "float":
    case "double":
      return `'${Object.is(value, -0) ? "-0.0" : value}'::${columnType(type)}`;
    case "decimal":
      return `'${formatDecimal(BigInt(String(value)), type.scale)}'::${columnType(type)}`;
    case "array":
    case "map": {
      const element = type.kind === "map" ? entryType(type) : type.element;
      return castTo(`[${itemsOf(value).map((item) => literal(item, element))}]`, type);
    }
    case "struct":
      return structOf(type.fields, (member, index) => literal(itemsOf(value)[index] ?? null, member));
    default:
      if (columnType(type) === "INTEGER" && Number(value) >= 0) return String(value);
      return `(${value})::${columnType(type)}`;
  }
}

/** SQL text ends at a NUL, and a host function's name is replaced wherever it stands. */
export function textLiteral(text: string): string {
  if (text.includes("\0") || text.includes("js_")) return `decode(unhex('${Buffer.from(text).toString("hex")}'))`;
  return `'${text.replaceAll("'", "''")}'`;
}
