import { type DataType, isNested, type Value } from "@millrace/plan";
import { nestedReader, nestedWriter } from "./nested-json.ts";

/** A value as better-sqlite3 takes it, and gives it with safe integers on: a `number` is always a REAL. */
export type SqliteValue = null | bigint | number | string | Uint8Array;

/** SQLite would store NaN as NULL. As text it equals itself and follows every number, as it does in Spark. */
export const NAN = "NaN";

/** The most digits that a 64-bit integer always holds. */
const NARROW_DIGITS = 18;

/** Whether some of the type's values pass 64 bits. Those are stored as the text of their unscaled digits. */
export function isWideDecimal(type: DataType): boolean {
  return type.kind === "decimal" && type.precision > NARROW_DIGITS;
}

/** Equal values have equal stored forms for every type. This is whether those forms also sort as the values do. */
export function sortsAsStored(type: DataType): boolean {
  return !isNested(type) && !isWideDecimal(type);
}

export function encoder(type: DataType): (value: Value) => SqliteValue {
  if (isNested(type)) {
    const write = nestedWriter(type);
    return (value) => (value === null ? null : write(value));
  }
  switch (type.kind) {
    case "void":
      return () => null;
    case "boolean":
      return (value) => (value === null ? null : value ? 1n : 0n);
    case "float":
    case "double":
      return (value) => (typeof value !== "number" ? absent(value, type) : Number.isNaN(value) ? NAN : value);
    case "string":
      return (value) => (typeof value === "string" ? value : absent(value, type));
    case "binary":
      return (value) =>
        value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : absent(value, type);
    default:
      return isWideDecimal(type) ? (value) => wideDecimal(value, type) : (value) => integer(value, type);
  }
}

function integer(value: Value, type: DataType): bigint | null {
  if (typeof value === "bigint") return value;
  return typeof value === "number" ? BigInt(value) : absent(value, type);
}

function wideDecimal(value: Value, type: DataType): SqliteValue {
  const unscaled = integer(value, type);
  return unscaled === null || BigInt.asIntN(64, unscaled) === unscaled ? unscaled : String(unscaled);
}

function absent(value: Value, type: DataType): null {
  if (value === null) return null;
  throw new Error(`Internal error: a ${typeof value} was given for a ${type.kind}`);
}

export function decoder(type: DataType): (stored: SqliteValue) => Value {
  if (isNested(type)) {
    const read = nestedReader(type);
    return (stored) => (stored === null ? null : read(String(stored)));
  }
  switch (type.kind) {
    case "void":
      return () => null;
    case "boolean":
      return (stored) => (stored === null ? null : Number(stored) !== 0);
    case "string":
      return (stored) => stored;
    case "binary":
      return (stored) => (stored instanceof Uint8Array ? new Uint8Array(stored) : stored);
    case "bigint":
    case "decimal":
    case "timestamp":
    case "dayTimeInterval":
      return (stored) => (typeof stored === "string" || typeof stored === "number" ? BigInt(stored) : stored);
    default:
      return (stored) => (stored === null ? null : Number(stored));
  }
}
