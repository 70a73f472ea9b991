import { type DataType, parseType } from "@millrace/plan";
import type { Cursor } from "./cursor.ts";
import { placed } from "./script.ts";

const ANGLE_DEPTHS: Readonly<Record<string, number>> = { "<": 1, ">": -1 };

/** Finds where the type that comes next ends, and reads it. */
export function parseDataType(cursor: Cursor): DataType {
  const { at, key, kind } = cursor.peek();
  if (kind !== "word") throw cursor.unexpected("a type");
  const written = Array.from({ length: tokenCount(cursor, key) }, () => {
    const token = cursor.next();
    return cursor.script.text.slice(token.at, token.end);
  });
  return placed(cursor.script, at, () => parseType(written.join(" ")));
}

function tokenCount(cursor: Cursor, first: string): number {
  const second = cursor.peek(1).key;
  if (first === "INTERVAL") return cursor.peek(2).key === "TO" ? 4 : 2;
  if (second === "(") return cursor.pastParentheses(1);
  if (!["ARRAY", "MAP", "STRUCT"].includes(first)) return 1;
  let [ahead, depth] = [1, 0];
  do depth += ANGLE_DEPTHS[cursor.peek(ahead++).key] ?? 0;
  while (depth > 0 && cursor.peek(ahead).kind !== "end");
  return ahead;
}
