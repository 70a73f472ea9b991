import { type DataType, type JsonNode, MillraceError, parseJsonExact, type Value } from "@millrace/plan";
import { Undecided } from "./files/values/habits.ts";
import { nodeReader } from "./files/values/node-reader.ts";

/** Reads JSON as a JSON file's values are read. Gives undefined for what doesn't fit, or could be read in two ways. */
export function jsonValueReader(type: DataType): (node: JsonNode) => Value | undefined {
  const habits = { decimal: ".", dayFirst: undefined } as const;
  const read = nodeReader(type, { options: {}, habits, guessed: false, base64: true, closed: false });
  return (node) => {
    try {
      return read(node);
    } catch (error) {
      if (error instanceof Undecided) return undefined;
      throw error;
    }
  };
}

/** The document, or what is wrong with its text. */
export function parsedJson(text: string): JsonNode | MillraceError {
  try {
    return parseJsonExact(text);
  } catch (error) {
    if (error instanceof MillraceError) return error;
    throw error;
  }
}
