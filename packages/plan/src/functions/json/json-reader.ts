import type { DataType, StructType } from "../../data-type.ts";
import { STRING } from "../../data-type.ts";
import { dayOfTimestamp, MICROS_PER_SECOND } from "../../values/calendar.ts";
import { caster } from "../../values/caster.ts";
import { datetimePattern } from "../../values/datetime-pattern.ts";
import { type JsonNode, JsonNumber } from "../../values/json-parser.ts";
import { fitsBigint } from "../../values/number-text.ts";
import type { Value } from "../../values/value.ts";
import { nodeText } from "./json-path.ts";

export interface JsonFormats {
  readonly dateformat?: string | undefined;
  readonly timestampformat?: string | undefined;
}

/** Gives undefined for a node that doesn't fit its type. */
export type NodeReader = (node: JsonNode) => Value | undefined;

/** Reads JSON as `from_json` does. Unless `strict`, a struct's field that doesn't fit is NULL and the others stay. */
export function nodeReader(type: DataType, formats: JsonFormats, strict: boolean): NodeReader {
  const read = presentReader(type, formats, strict);
  return (node) => (node === null ? null : read(node));
}

function allRead(values: readonly (Value | undefined)[]): Value[] | undefined {
  const read = values.filter((value) => value !== undefined);
  return read.length === values.length ? read : undefined;
}

function presentReader(type: DataType, formats: JsonFormats, strict: boolean): NodeReader {
  switch (type.kind) {
    case "string":
      return nodeText;
    case "boolean":
      return (node) => (typeof node === "boolean" ? node : undefined);
    case "binary":
      return (node) => (typeof node === "string" ? new Uint8Array(Buffer.from(node, "base64")) : undefined);
    case "struct":
      return structReader(type, formats, strict);
    case "array": {
      const element = nodeReader(type.element, formats, strict);
      return (node) => (Array.isArray(node) ? allRead(node.map(element)) : undefined);
    }
    case "map": {
      const value = nodeReader(type.value, formats, strict);
      return (node) =>
        node instanceof Map ? allRead(Array.from(node, ([key, item]) => allRead([key, value(item)]))) : undefined;
    }
    default:
      return scalarReader(type, formats);
  }
}

function structReader({ fields }: StructType, formats: JsonFormats, strict: boolean): NodeReader {
  const members = fields.map(({ name, type }) => ({ name, read: nodeReader(type, formats, strict) }));
  return (node) => {
    if (!(node instanceof Map)) return undefined;
    const values = members.map(({ name, read }) => read(node.get(name) ?? null));
    return strict ? allRead(values) : values.map((value) => value ?? null);
  };
}

function scalarReader(type: DataType, { dateformat, timestampformat }: JsonFormats): NodeReader {
  const convert = caster(STRING, type, "null");
  const parse = (text: string | undefined): Value | undefined =>
    text === undefined ? text : (convert(text) ?? undefined);
  const textOf = (node: JsonNode): string | undefined => (typeof node === "string" ? node : undefined);
  switch (type.kind) {
    case "float":
    case "double":
      return (node) =>
        parse(node instanceof JsonNumber ? node.text : textOf(node)?.match(/^(NaN|[+-]?(Infinity|INF))$/)?.[0]);
    case "decimal":
      return (node) => parse(node instanceof JsonNumber ? node.text : textOf(node)?.replaceAll(",", ""));
    case "date":
      return (node) => {
        if (dateformat === undefined || typeof node !== "string") return parse(textOf(node));
        const micros = datetimePattern(dateformat).parse(node);
        return micros === undefined ? undefined : dayOfTimestamp(micros);
      };
    case "timestamp":
      return (node) => {
        if (node instanceof JsonNumber) {
          const micros = node.isInteger ? BigInt(node.text) * MICROS_PER_SECOND : undefined;
          return micros !== undefined && fitsBigint(micros) ? micros : undefined;
        }
        return timestampformat === undefined || typeof node !== "string"
          ? parse(textOf(node))
          : datetimePattern(timestampformat).parse(node);
      };
    case "dayTimeInterval":
    case "yearMonthInterval":
      return (node) => parse(textOf(node));
    default:
      return (node) => (node instanceof JsonNumber ? parse(node.text) : undefined);
  }
}
