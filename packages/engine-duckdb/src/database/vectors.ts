import type { DuckDBDataChunk, DuckDBType, DuckDBValue, DuckDBVector } from "@duckdb/node-api";
import { exactText } from "@millrace/connectors";
import type { DataType, Row, Value } from "@millrace/plan";
import { entryType, itemsOf, simpleTypeName, storedMembers } from "../dialect/storage.ts";
import { duckdb } from "./library.ts";

export function storedType(type: DataType): DuckDBType {
  const library = duckdb();
  switch (type.kind) {
    case "decimal":
      return library.DECIMAL(type.precision, type.scale);
    case "array":
      return library.LIST(storedType(type.element));
    case "map":
      return library.LIST(storedType(entryType(type)));
    case "struct": {
      const members = storedMembers(type.fields);
      return new library.DuckDBStructType(
        members.map(({ name }) => name),
        members.map((member) => storedType(member.type)),
      );
    }
    default:
      return library[simpleTypeName(type.kind)];
  }
}

export function rowsOf(chunk: DuckDBDataChunk, types: readonly DataType[]): Row[] {
  const readers = types.map((type, index) => reader(chunk.getColumnVector(index), type));
  return Array.from({ length: chunk.rowCount }, (_, row) => readers.map((read) => read(row)));
}

function reader(vector: DuckDBVector, type: DataType): (index: number) => Value {
  const library = duckdb();
  if (vector instanceof library.DuckDBListVector && (type.kind === "array" || type.kind === "map")) {
    const element = reader(vector.childVector, type.kind === "map" ? entryType(type) : type.element);
    return (index) => {
      if (!vector.getItemVector(index)) return null;
      const first = vector.getEntryOffset(index);
      return Array.from({ length: vector.getEntryLength(index) }, (_, offset) => element(first + offset));
    };
  }
  if (vector instanceof library.DuckDBStructVector && type.kind === "struct") {
    const members = type.fields.map((field, index) => reader(vector.entryVectorAt(index), field.type));
    return (index) => (vector.isItemValid(index) ? members.map((read) => read(index)) : null);
  }
  if (vector instanceof library.DuckDBVarCharVector) return exactText(library, vector);
  const wide = type.kind === "bigint" || type.kind === "timestamp" || type.kind === "dayTimeInterval";
  return (index) => {
    const item = vector.getItem(index);
    if (item === null || typeof item === "boolean") return item;
    if (typeof item !== "object" && type.kind !== "decimal") return wide ? BigInt(item) : Number(item);
    if (item instanceof library.DuckDBBlobValue) return new Uint8Array(item.bytes);
    if (item instanceof library.DuckDBDecimalValue && type.kind === "decimal" && item.scale === type.scale) {
      return item.value;
    }
    throw new Error(`Internal error: DuckDB gave a ${vector.type} for a ${type.kind}`);
  };
}

export function encoder(type: DataType): (value: Value) => DuckDBValue {
  const encode = presentEncoder(type);
  return (value) => (value === null ? null : encode(value));
}

function presentEncoder(type: DataType): (value: Value) => DuckDBValue {
  const library = duckdb();
  const misfit = (value: Value): never => {
    throw new Error(`Internal error: a ${typeof value} was given for a ${type.kind}`);
  };
  switch (type.kind) {
    case "array":
    case "map": {
      const element = encoder(type.kind === "map" ? entryType(type) : type.element);
      return (value) => library.listValue(itemsOf(value).map(element));
    }
    case "struct": {
      const members = storedMembers(type.fields).map(({ name, type: own }) => ({ name, encode: encoder(own) }));
      return (value) =>
        library.structValue(
          Object.fromEntries(members.map(({ name, encode }, index) => [name, encode(itemsOf(value)[index] ?? null)])),
        );
    }
    case "decimal":
      return (value) =>
        typeof value === "bigint" ? library.decimalValue(value, type.precision, type.scale) : misfit(value);
    case "binary":
      return (value) => (value instanceof Uint8Array ? library.blobValue(value) : misfit(value));
    default:
      return (value) => (typeof value === "object" ? misfit(value) : value);
  }
}
