import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  FLOAT,
  formatDate,
  formatTimestamp,
  INT,
  isNested,
  SMALLINT,
  STRING,
  TIMESTAMP,
  type Value,
  valueToJson,
  valueToText,
} from "@millrace/plan";
import { boundedDecimal } from "../cells.ts";

const [BYTEA, NUMERIC] = [17, 1700];

/** The ids of PostgreSQL's own types, which never change: each type's, its array's, and what it is read as. */
const TYPES: readonly (readonly [id: number, arrayId: number, type: DataType])[] = [
  [16, 1000, BOOLEAN],
  [21, 1005, SMALLINT],
  [23, 1007, INT],
  [20, 1016, BIGINT],
  [700, 1021, FLOAT],
  [701, 1022, DOUBLE],
  [NUMERIC, 1231, boundedDecimal(undefined)],
  [1082, 1182, DATE],
  [1114, 1115, TIMESTAMP],
  [1184, 1185, TIMESTAMP],
  [25, 1009, STRING],
  [1043, 1015, STRING],
  [2950, 2951, STRING],
];

/** Any other type is read as its text. */
export function typeOf(typeId: number, modifier: number): DataType {
  if (typeId === BYTEA) return BINARY;
  const [id, arrayId, listed = STRING] = TYPES.find((entry) => entry.includes(typeId)) ?? [];
  const type = id === NUMERIC && modifier >= 4 ? boundedDecimal((modifier - 4) >> 16, (modifier - 4) & 0xffff) : listed;
  return typeId === arrayId ? arrayType(type) : type;
}

const PLAIN_TYPES: Partial<Record<DataType["kind"], string>> = {
  boolean: "boolean",
  tinyint: "smallint",
  smallint: "smallint",
  int: "integer",
  bigint: "bigint",
  float: "real",
  double: "double precision",
  binary: "bytea",
  date: "date",
  timestamp: "timestamptz",
};

/** The type of a column that the sink makes. */
export function postgresType(type: DataType): string {
  if (type.kind === "decimal") return `numeric(${type.precision}, ${type.scale})`;
  if (type.kind === "array" && !isNested(type.element)) return `${postgresType(type.element)}[]`;
  return isNested(type) ? "jsonb" : (PLAIN_TYPES[type.kind] ?? "text");
}

export type Parameter = null | string | Parameter[];

/** Exact text, which the server reads as the column's type. A nested value is JSON, unless the column is an array. */
export function parameterOf(value: Value, type: DataType, intoArray: boolean): Parameter {
  if (value === null) return null;
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString("hex")}`;
  if (intoArray && type.kind === "array" && Array.isArray(value)) {
    return value.map((element) => parameterOf(element, type.element, true));
  }
  if (isNested(type)) return valueToJson(value, type);
  if (type.kind === "date") return withEra(formatDate(Number(value)));
  return type.kind === "timestamp" && typeof value === "bigint"
    ? withEra(formatTimestamp(value))
    : valueToText(value, type);
}

/** PostgreSQL's years have no sign, and no zero. */
function withEra(iso: string): string {
  const [, digits, rest] = /^([+-]?\d+)(.*)$/.exec(iso) ?? [];
  const year = Number(digits);
  return `${String(year > 0 ? year : 1 - year).padStart(4, "0")}${rest}${year > 0 ? "" : " BC"}`;
}
