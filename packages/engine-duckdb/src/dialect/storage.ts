import { type DataType, type Field, type MapType, present, structType, type Value, VOID } from "@millrace/plan";

/**
 * Dates, timestamps and intervals are stored as the integers that they are in JavaScript, since
 * DuckDB's own types give the greatest values another meaning. A map is a list of its entries.
 */
const SIMPLE_TYPES = {
  void: "BOOLEAN",
  boolean: "BOOLEAN",
  tinyint: "TINYINT",
  smallint: "SMALLINT",
  int: "INTEGER",
  bigint: "BIGINT",
  float: "FLOAT",
  double: "DOUBLE",
  string: "VARCHAR",
  binary: "BLOB",
  date: "INTEGER",
  timestamp: "BIGINT",
  dayTimeInterval: "BIGINT",
  yearMonthInterval: "INTEGER",
} as const;

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function simpleTypeName(kind: keyof typeof SIMPLE_TYPES): (typeof SIMPLE_TYPES)[typeof kind] {
  return SIMPLE_TYPES[kind];
}

export function columnType(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `DECIMAL(${type.precision},${type.scale})`;
    case "array":
      return `${columnType(type.element)}[]`;
    case "map":
      return `${columnType(entryType(type))}[]`;
    case "struct":
      return `STRUCT(${storedMembers(type.fields).map(({ name, type: own }) => `${quote(name)} ${columnType(own)}`)})`;
    default:
      return simpleTypeName(type.kind);
  }
}

export function castTo(sql: string, type: DataType): string {
  return `CAST(${sql} AS ${columnType(type)})`;
}

export function entryType({ key, value }: MapType): DataType {
  return structType([
    { name: "key", type: key },
    { name: "value", type: value },
  ]);
}

/** A struct needs a member, and members need names that differ in more than case. */
export function storedMembers(fields: readonly Field[]): Field[] {
  const taken = new Set<string>();
  return (fields.length > 0 ? fields : [{ name: "", type: VOID }]).map(({ name, type }) => {
    let free = name.replaceAll("\0", " ") || "_";
    while (taken.has(free.toLowerCase())) free += "_";
    taken.add(free.toLowerCase());
    return { name: free, type };
  });
}

export function memberOf(struct: string, fields: readonly Field[], index: number): string {
  return `(${struct}).${quote(present(storedMembers(fields)[index], "member").name)}`;
}

export function structOf(fields: readonly Field[], member: (type: DataType, index: number) => string): string {
  const members = storedMembers(fields).map(({ name, type }, index) => `${quote(name)} := ${member(type, index)}`);
  return `struct_pack(${members.join(", ")})`;
}

export function itemsOf(value: Value): readonly Value[] {
  return Array.isArray(value) ? value : [];
}
