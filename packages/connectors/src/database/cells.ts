import {
  caster,
  type DataType,
  type DecimalType,
  decimalType,
  type Field,
  isNested,
  MAX_DECIMAL_PRECISION,
  MillraceError,
  parseDecimal,
  parseTimestamp,
  type Row,
  type Source,
  STRING,
  typeName,
  type Value,
} from "@millrace/plan";
import { checkedRow } from "../check.ts";
import type { Chunk, Rejected } from "../connector.ts";
import { jsonValueReader, parsedJson } from "../json-values.ts";
import type { Cell } from "./database.ts";

/** Gives undefined for what the type can't hold exactly. */
type Reader<Input> = (input: Input) => Value | undefined;

const DAY_MICROS = 86_400_000_000n;

/** For a NUMERIC with no bounds, or wider ones than a DECIMAL has, it is Spark's choice. */
export function boundedDecimal(precision: number | undefined, scale = 0): DecimalType {
  const fits = precision !== undefined && precision > 0 && precision <= MAX_DECIMAL_PRECISION && scale <= precision;
  return fits ? decimalType(precision, scale) : decimalType(MAX_DECIMAL_PRECISION, 18);
}

/** Turns rows of cells, which start with the source's columns, into its rows. */
export function chunker({ fields, check }: Source): (rows: readonly (readonly Cell[])[]) => Chunk {
  const columns = fields.map((field) => ({ field, read: cellReader(field.type) }));
  const rowOf = (cells: readonly Cell[]): Row | string => {
    const row: Value[] = [];
    for (const { field, read } of columns) {
      const cell = cells[row.length] ?? null;
      const value = cell === null ? null : read(cell);
      if (value === undefined) return `"${field.name}" doesn't fit ${typeName(field.type)}.`;
      if (value === null && field.required) return `"${field.name}" is required.`;
      row.push(value);
    }
    return check ? checkedRow(row, check, fields.length) : row;
  };
  return (rows) => {
    const chunk: { rows: Row[]; rejected: Rejected[] } = { rows: [], rejected: [] };
    for (const cells of rows) {
      const row = rowOf(cells);
      if (typeof row === "string") chunk.rejected.push({ record: recordText(fields, cells), cause: row });
      else chunk.rows.push(row);
    }
    return chunk;
  };
}

export function cellText(cell: Cell): string | null {
  return cell instanceof Uint8Array ? `\\x${Buffer.from(cell).toString("hex")}` : cell === null ? null : String(cell);
}

function recordText(fields: readonly Field[], cells: readonly Cell[]): string {
  return JSON.stringify(Object.fromEntries(fields.map(({ name }, index) => [name, cellText(cells[index] ?? null)])));
}

function cellReader(type: DataType): Reader<NonNullable<Cell>> {
  const fromText = textReader(type);
  return (cell) => {
    if (typeof cell === "string") return fromText(cell);
    if (cell instanceof Uint8Array) return type.kind === "binary" ? new Uint8Array(cell) : undefined;
    if (type.kind === "double")
      return typeof cell === "number" || BigInt(Number(cell)) === cell ? Number(cell) : undefined;
    // SQLite's unixepoch(). A number past the year 5000 is more likely in some other unit.
    if (type.kind === "timestamp" && typeof cell === "bigint")
      return cell < 1e11 && cell > -1e11 ? cell * 1_000_000n : undefined;
    return fromText(String(cell));
  };
}

function textReader(type: DataType): Reader<string> {
  if (isNested(type)) {
    const read = jsonValueReader(type);
    return (text) => {
      const node = parsedJson(text);
      return node instanceof MillraceError ? undefined : read(node);
    };
  }
  switch (type.kind) {
    case "string":
      return (text) => text;
    case "decimal":
      return (text) => (decimalPlaces(text) <= type.scale ? parseDecimal(text, type) : undefined);
    case "timestamp":
      return momentOf;
    case "date":
      return (text) => {
        const micros = momentOf(text);
        return micros === undefined || micros % DAY_MICROS !== 0n ? undefined : Number(micros / DAY_MICROS);
      };
    default: {
      const cast = caster(STRING, type, "null");
      return (text) => cast(text) ?? undefined;
    }
  }
}

function momentOf(text: string): bigint | undefined {
  return /^\d{4,}-\d\d-\d\d/.test(text) && !text.endsWith("BC") ? parseTimestamp(text) : undefined;
}

function decimalPlaces(text: string): number {
  const [, fraction = "", exponent = 0] = /^\s*[+-]?\d*(?:\.(\d*))?(?:e([+-]?\d+))?/i.exec(text) ?? [];
  let places = fraction.length;
  while (fraction[places - 1] === "0") places--;
  return places - Number(exponent);
}
