import {
  canCast,
  caster,
  type DataType,
  type Field,
  formatJsonNode,
  isFloating,
  isNested,
  isNumeric,
  type JsonNode,
  jsonWriter,
  parseJsonExact,
  present,
  sameType,
  structType,
  type Value,
  valueToJson,
  valueToText,
} from "@millrace/plan";
import type { RawRecord, TypedSheet } from "./sheet.ts";
import { type NodeSpelling, nodeReader } from "./values/node-reader.ts";
import type { Reader } from "./values/text-reader.ts";

/** How one kind of sheet's cells become values, and JSON for people. `column` is a place in the sheet. */
export interface CellCodec<Cell> {
  reader(type: DataType, column: number, spelling: NodeSpelling): Reader<Cell>;
  json(cell: Cell, column: number): string;
  text(record: RawRecord<Cell>): string;
}

export const TEXT_CODEC: CellCodec<JsonNode> = {
  reader: (type, _column, spelling) => nodeReader(type, spelling),
  json: (cell) => formatJsonNode(cell),
  text: (record) => record.text,
};

export function typedCodec({ names, types }: TypedSheet): CellCodec<Value> {
  const typeAt = (column: number): DataType => present(types[column], "column type");
  const fields = names.map((name, column): Field => ({ name, type: typeAt(column) }));
  return {
    reader: (type, column, spelling) => converter(typeAt(column), type, spelling),
    json: (cell, column) => valueToJson(cell, typeAt(column)),
    text: ({ cells }) =>
      valueToJson(
        cells.map((cell) => cell ?? null),
        structType(fields),
      ),
  };
}

/** Numbers and nested values change type by way of their text, whose readers match members by name and never round. */
function converter(from: DataType, to: DataType, spelling: NodeSpelling): Reader<Value> {
  if (sameType(from, to)) return (value) => value;
  if (from.kind === "void") return () => null;
  if (from.kind === "float" && isFloating(to)) return (value) => value;
  if (from.kind === "string" || isNested(from) || (isNumeric(from) && isNumeric(to))) {
    const [read, write] = [nodeReader(to, { ...spelling, base64: isNested(from) }), jsonWriter(from)];
    return (value) => read(value === null || typeof value === "string" ? value : parseJsonExact(write(value)));
  }
  if (to.kind === "string" && from.kind !== "binary")
    return (value) => (value === null ? null : valueToText(value, from));
  const kin =
    to.kind === "string" ||
    (from.kind === "date" && to.kind === "timestamp") ||
    (to.kind === "date" && !spelling.guessed);
  if (!kin || !canCast(from, to)) return (value) => (value === null ? null : undefined);
  const cast = caster(from, to, "null");
  return (value) => (value === null ? null : (cast(value) ?? undefined));
}
