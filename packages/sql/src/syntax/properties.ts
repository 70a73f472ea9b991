import type { Name } from "./ast.ts";
import type { Cursor } from "./cursor.ts";

export interface Property {
  readonly name: Name;
  readonly value: string;
}

/** `(key = value, …)`. Keys and values may be bare or quoted, `=` is optional, and a key alone is "true". */
export function parseProperties(cursor: Cursor): Property[] {
  return cursor.arguments(() => {
    const { at, kind } = cursor.peek();
    const text = kind === "string" ? cursor.next().text : cursor.dottedName("a key").join(".");
    if (!cursor.accept("=") && (cursor.sees(",") || cursor.sees(")"))) return { name: { text, at }, value: "true" };
    const value = cursor.peek().kind === "number" || cursor.seesName() ? cursor.next().text : cursor.string("a value");
    return { name: { text, at }, value };
  });
}
