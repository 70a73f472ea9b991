import {
  caster,
  type DataType,
  type Field,
  isNested,
  type JsonNode,
  JsonNumber,
  jsonWriter,
  parseJsonExact,
  STRING,
  type Value,
} from "@millrace/plan";

type Reader = (node: JsonNode | undefined) => Value;

/** Writes arrays, maps and structs as JSON with every digit. Equal values have equal text. */
export function nestedWriter(type: DataType): (value: Value) => string {
  return jsonWriter(storedType(type));
}

export function nestedReader(type: DataType): (text: string) => Value {
  const read = reader(storedType(type));
  return (text) => read(parseJsonExact(text));
}

/** The names of a struct's members in its JSON, where no two may be equal. */
export function memberNames(fields: readonly Field[]): string[] {
  const taken = new Set<string>();
  return fields.map(({ name }) => {
    let free = name;
    while (taken.has(free)) free += "'";
    taken.add(free);
    return free;
  });
}

/** An interval's units change its text, and are no part of its type. */
function storedType(type: DataType): DataType {
  switch (type.kind) {
    case "array":
      return { ...type, element: storedType(type.element) };
    case "map":
      return { ...type, key: storedType(type.key), value: storedType(type.value) };
    case "struct": {
      const names = memberNames(type.fields);
      return {
        ...type,
        fields: type.fields.map((field, index) => ({ name: names[index] ?? field.name, type: storedType(field.type) })),
      };
    }
    case "dayTimeInterval":
    case "yearMonthInterval":
      return { kind: type.kind };
    default:
      return type;
  }
}

function reader(type: DataType): Reader {
  switch (type.kind) {
    case "array": {
      const element = reader(type.element);
      return (node) => (Array.isArray(node) ? node.map((item) => element(item)) : null);
    }
    case "map": {
      const [key, value] = [isNested(type.key) ? nestedReader(type.key) : reader(type.key), reader(type.value)];
      return (node) => (node instanceof Map ? Array.from(node, ([name, item]) => [key(name), value(item)]) : null);
    }
    case "struct": {
      const members = type.fields.map(({ name, type: member }) => ({ name, read: reader(member) }));
      return (node) => (node instanceof Map ? members.map(({ name, read }) => read(node.get(name))) : null);
    }
    case "void":
      return () => null;
    case "string":
      return (node) => (typeof node === "string" ? node : null);
    case "binary":
      return (node) => (typeof node === "string" ? new Uint8Array(Buffer.from(node, "base64")) : null);
    default: {
      const parse = caster(STRING, type);
      return (node) => {
        if (node instanceof JsonNumber) return parse(node.text);
        return typeof node === "string" ? parse(node) : typeof node === "boolean" ? node : null;
      };
    }
  }
}
