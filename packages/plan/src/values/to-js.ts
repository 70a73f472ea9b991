import { type DataType, type Field, isNested } from "../data-type.ts";
import { MillraceError } from "../error.ts";
import { floorDivide } from "./calendar.ts";
import { formatTimestamp } from "./datetime-text.ts";
import { type Entries, keepingNull, type List } from "./form.ts";
import { sqlTextWriter } from "./sql-text.ts";
import type { Row, Value } from "./value.ts";

/** The timestamps of the Dates made here that had digits below a millisecond. */
const exactTimes = new WeakMap<Date, bigint>();

/** A valid Date's timestamp. One that `toJs` made, and that is unchanged, keeps its microseconds. */
export function microsOfDate(date: Date): bigint {
  const millis = BigInt(date.getTime());
  const exact = exactTimes.get(date);
  return exact !== undefined && floorDivide(exact, 1000n) === millis ? exact : millis * 1000n;
}

function dateOfMicros(micros: bigint): Date {
  const millis = floorDivide(micros, 1000n);
  const date = new Date(Number(millis));
  if (Number.isNaN(date.getTime())) {
    throw new MillraceError(
      "DATETIME_OVERFLOW",
      `The TIMESTAMP ${formatTimestamp(micros)} is beyond the range of a JavaScript Date.`,
      {
        hint: "Cast it to STRING first.",
      },
    );
  }
  if (millis * 1000n !== micros) exactTimes.set(date, micros);
  return date;
}

function safeNumber(value: bigint, columnName: string | undefined): number {
  const number = Number(value);
  if (Number.isSafeInteger(number)) return number;
  const place = columnName === undefined ? "" : ` in column "${columnName}"`;
  throw new MillraceError("UNSAFE_INTEGER", `The BIGINT ${value}${place} is too large for a JavaScript number.`, {
    hint: "Declare the column as z.bigint(), or cast it to STRING first.",
  });
}

/** Converts values to the forms that users' code sees. An interval is its SQL text. */
export function toJs(type: DataType, columnName?: string): (value: Value) => unknown {
  switch (type.kind) {
    case "bigint":
      return type.asBigInt ? (value) => value : keepingNull((value: bigint) => safeNumber(value, columnName));
    case "decimal":
    case "date":
    case "dayTimeInterval":
    case "yearMonthInterval":
      return keepingNull(sqlTextWriter(type));
    case "timestamp":
      return keepingNull(dateOfMicros);
    case "array": {
      const element = toJs(type.element, columnName);
      return keepingNull((items: List) => items.map((item) => element(item)));
    }
    case "map": {
      const [key, value] = [toJs(type.key, columnName), toJs(type.value, columnName)];
      const pairs = (entries: Entries): [unknown, unknown][] =>
        entries.map((entry) => [key(entry[0]), value(entry[1])]);
      return keepingNull((entries: Entries) =>
        type.key.kind === "string" ? Object.fromEntries(pairs(entries)) : new Map(pairs(entries)),
      );
    }
    case "struct":
      return keepingNull(rowToObject(type.fields));
    default:
      return (value) => value;
  }
}

/** Makes a plain object of each row. A value that JavaScript can't hold throws only when its property is read. */
export function rowToObject(fields: readonly Field[]): (row: Row) => Record<string, unknown> {
  const columns = fields.map(({ name, type }, index) => ({
    name,
    index,
    convert: toJs(type, name),
    plain: name !== "__proto__" && type.kind !== "bigint" && type.kind !== "timestamp" && !isNested(type),
  }));
  return (row) => {
    const object: Record<string, unknown> = {};
    for (const { name, index, convert, plain } of columns) {
      if (plain) object[name] = convert(row[index] ?? null);
      else setGuarded(object, name, convert, row[index] ?? null);
    }
    return object;
  };
}

function setGuarded(
  object: Record<string, unknown>,
  name: string,
  convert: (value: Value) => unknown,
  value: Value,
): void {
  try {
    if (name === "__proto__") defineData(object, name, convert(value));
    else object[name] = convert(value);
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    Object.defineProperty(object, name, {
      enumerable: true,
      configurable: true,
      get: () => convert(value),
      set: (replacement: unknown) => defineData(object, name, replacement),
    });
  }
}

function defineData(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, { value, enumerable: true, configurable: true, writable: true });
}
