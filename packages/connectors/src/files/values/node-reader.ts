import {
  type DataType,
  type Field,
  formatJsonNode,
  isFloating,
  isNested,
  isNumeric,
  type JsonNode,
  JsonNumber,
  MillraceError,
  parseDecimal,
  parseJsonExact,
  type Value,
} from "@millrace/plan";
import { columnKey } from "../sheet.ts";
import { fromPlain, fromShort, shortNumber } from "./numbers.ts";
import { isNoValue, NOT_FINITE, type Reader, type Spelling, textReader } from "./text-reader.ts";

export interface NodeSpelling extends Spelling {
  /** BINARY is written in base64, as in JSON. */
  readonly base64: boolean;
  /** An object with a member that its struct lacks doesn't fit. */
  readonly closed: boolean;
}

/** Reads a cell of a text file: text, or any JSON. */
export function nodeReader(type: DataType, spelling: NodeSpelling): Reader<JsonNode> {
  if (type.kind === "string")
    return (node) => (node === null || typeof node === "string" ? node : formatJsonNode(node));
  if (isNested(type)) {
    const read = nestedReader(type, spelling);
    return (node) => (node === null ? null : typeof node === "string" ? embedded(node, read) : read(node));
  }
  const fromText = type.kind === "binary" && spelling.base64 ? fromBase64 : textReader(type, spelling);
  const fromNumber = jsonNumberReader(type, fromText);
  return (node) => {
    if (typeof node === "string") return fromText(node);
    if (node instanceof JsonNumber) return fromNumber(node.text);
    return node === null || (typeof node === "boolean" && type.kind === "boolean") ? node : undefined;
  };
}

function fromBase64(text: string): Value | undefined {
  return /^[\w+/-]*={0,2}$/.test(text) ? new Uint8Array(Buffer.from(text, "base64")) : undefined;
}

/** JSON in a string or a CSV cell. */
function embedded(text: string, read: Reader<JsonNode>): Value | undefined {
  if (isNoValue(text)) return null;
  try {
    return read(parseJsonExact(text));
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

/** As in Spark, a number is a time in seconds. Past the year 5000, it is more likely in some other unit. */
function fromEpochSeconds(text: string): Value | undefined {
  return parseDecimal(text, { kind: "decimal", precision: 17, scale: 6 });
}

function jsonNumberReader(type: DataType, fromText: Reader<string>): Reader<string> {
  if (type.kind === "timestamp") return (text) => fromText(text) ?? fromEpochSeconds(text);
  if (!isNumeric(type)) return type.kind === "binary" ? () => undefined : fromText;
  const [plain, short, floating] = [fromPlain(type), fromShort(type), isFloating(type)];
  if (type.kind === "decimal") return plain;
  return (text) => {
    const number = shortNumber(text, floating);
    return !Number.isNaN(number) ? short(number) : NOT_FINITE.test(text) ? fromText(text) : plain(text);
  };
}

function nestedReader(type: DataType, spelling: NodeSpelling): Reader<JsonNode> {
  if (type.kind === "struct") return structReader(type.fields, spelling);
  if (type.kind === "array") {
    const element = nodeReader(type.element, spelling);
    return (node) => (Array.isArray(node) ? everyOne(node, element) : undefined);
  }
  if (type.kind !== "map") return () => undefined;
  const [readKey, readValue] = [nodeReader(type.key, spelling), nodeReader(type.value, spelling)];
  const entry: Reader<[string, JsonNode]> = ([name, member]) => {
    const [key, value] = [readKey(name), readValue(member)];
    return key === undefined || key === null || value === undefined ? undefined : [key, value];
  };
  return (node) => (node instanceof Map ? everyOne([...node], entry) : undefined);
}

function everyOne<Item>(items: readonly Item[], read: Reader<Item>): Value[] | undefined {
  const values: Value[] = [];
  for (const item of items) {
    const value = read(item);
    if (value === undefined) return undefined;
    values.push(value);
  }
  return values;
}

function structReader(fields: readonly Field[], spelling: NodeSpelling): Reader<JsonNode> {
  const members = fields.map((field, place) => ({ field, place, read: nodeReader(field.type, spelling) }));
  const byName = new Map(
    members.flatMap((one) => [[one.field.name, one] as const, [columnKey(one.field.name), one] as const]),
  );
  const required = members.filter(({ field }) => field.required);
  return (node) => {
    if (!(node instanceof Map)) return undefined;
    const values: Value[] = fields.map(() => null);
    for (const [name, cell] of node) {
      const member = byName.get(name) ?? byName.get(columnKey(name));
      if (!member || (name !== member.field.name && node.has(member.field.name))) {
        if (spelling.closed && cell !== null) return undefined;
        continue;
      }
      const value = member.read(cell);
      if (value === undefined) return undefined;
      values[member.place] = value;
    }
    return required.some(({ place }) => values[place] === null) ? undefined : values;
  };
}
