/** Spark SQL's types. Every value may be NULL. */
export type DataType = SimpleType | BigintType | DecimalType | ArrayType | MapType | StructType;

export interface SimpleType {
  readonly kind: SimpleKind;
  /**
   * An interval's first and last unit, where it has fewer than all. They decide its text, its value as
   * a number and whether a DATE plus it is a DATE, and are no part of the type's identity.
   */
  readonly units?: readonly [IntervalUnit, IntervalUnit];
}

export type IntervalUnit = "year" | "month" | "day" | "hour" | "minute" | "second";

export type SimpleKind =
  | "void"
  | "boolean"
  | "tinyint"
  | "smallint"
  | "int"
  | "float"
  | "double"
  | "string"
  | "binary"
  | "date"
  | "timestamp"
  | "dayTimeInterval"
  | "yearMonthInterval";

export interface BigintType {
  readonly kind: "bigint";
  /** Users' code sees a JavaScript `bigint`, where it would otherwise see a safe-integer `number`. */
  readonly asBigInt?: true;
}

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: DataType;
}

export interface MapType {
  readonly kind: "map";
  readonly key: DataType;
  readonly value: DataType;
}

export interface StructType {
  readonly kind: "struct";
  readonly fields: readonly Field[];
}

/** A named column of a table or a source, or a member of a struct. */
export interface Field {
  readonly name: string;
  readonly type: DataType;
  /** Declared NOT NULL: enforced where rows enter, and no part of the type's identity. */
  readonly required?: boolean;
  readonly comment?: string;
}

export const MAX_DECIMAL_PRECISION = 38;

export const VOID: DataType = { kind: "void" };
export const BOOLEAN: DataType = { kind: "boolean" };
export const TINYINT: DataType = { kind: "tinyint" };
export const SMALLINT: DataType = { kind: "smallint" };
export const INT: DataType = { kind: "int" };
export const BIGINT: DataType = { kind: "bigint" };
export const FLOAT: DataType = { kind: "float" };
export const DOUBLE: DataType = { kind: "double" };
export const STRING: DataType = { kind: "string" };
export const BINARY: DataType = { kind: "binary" };
export const DATE: DataType = { kind: "date" };
export const TIMESTAMP: DataType = { kind: "timestamp" };
export const DAY_TIME_INTERVAL: DataType = { kind: "dayTimeInterval" };
export const YEAR_MONTH_INTERVAL: DataType = { kind: "yearMonthInterval" };

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: "decimal", precision, scale };
}

export function arrayType(element: DataType): ArrayType {
  return { kind: "array", element };
}

export function mapType(key: DataType, value: DataType): MapType {
  return { kind: "map", key, value };
}

export function structType(fields: readonly Field[]): StructType {
  return { kind: "struct", fields };
}

export function isIntegral(type: DataType): boolean {
  return type.kind === "tinyint" || type.kind === "smallint" || type.kind === "int" || type.kind === "bigint";
}

export function isFloating(type: DataType): boolean {
  return type.kind === "float" || type.kind === "double";
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || type.kind === "decimal";
}

export function isNested(type: DataType): type is ArrayType | MapType | StructType {
  return type.kind === "array" || type.kind === "map" || type.kind === "struct";
}

/** The type as Spark SQL spells it, such as `ARRAY<DECIMAL(10,2)>`. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `DECIMAL(${type.precision},${type.scale})`;
    case "array":
      return `ARRAY<${typeName(type.element)}>`;
    case "map":
      return `MAP<${typeName(type.key)}, ${typeName(type.value)}>`;
    case "struct":
      return `STRUCT<${type.fields.map((field) => `${quoteName(field.name)}: ${typeName(field.type)}`).join(", ")}>`;
    case "dayTimeInterval":
      return "INTERVAL DAY TO SECOND";
    case "yearMonthInterval":
      return "INTERVAL YEAR TO MONTH";
    default:
      return type.kind.toUpperCase();
  }
}

/** Whether two types are one SQL type. Comments, NOT NULL and the JavaScript form don't count. */
export function sameType(left: DataType, right: DataType): boolean {
  return left === right || (left.kind === right.kind && typeName(left) === typeName(right));
}

/** A name as Spark SQL spells it: in backticks unless it is a plain word. */
export function quoteName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;
}
