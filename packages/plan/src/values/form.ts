import type { Value } from "./value.ts";

/** A function that declares the JavaScript forms of its arguments, such as `(text: string, count: number)`. */
export type OverForms<Result = Value> = (...args: never[]) => Result;

/**
 * Lets such a function take `Value`s. A value's form follows from its `DataType`, which TypeScript
 * can't see: the caller has chosen the function by that type.
 */
export function overValues<Result>(implementation: OverForms<Result>): (...args: Value[]) => Result {
  return implementation as (...args: Value[]) => Result;
}

/** A conversion of one value, extended to give NULL for NULL. */
export function keepingNull<Result>(convert: (value: never) => Result): (value: Value) => Result | null {
  const run = overValues(convert);
  return (value) => (value === null ? null : run(value));
}

export type List = readonly Value[];
export type Entry = readonly [key: Value, value: Value];
export type Entries = readonly Entry[];

export function isList(value: Value | undefined): value is List {
  return Array.isArray(value);
}

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function encodeUtf8(text: string): Uint8Array {
  return new Uint8Array(Buffer.from(text, "utf8"));
}

export function decodeUtf8(bytes: Uint8Array): string {
  return bufferOf(bytes).toString("utf8");
}

const LONGEST_EXCERPT = 200;

/** Text cut to a length that suits a message. */
export function excerpt(text: string): string {
  return text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text;
}
