import { createHash, type Hash } from "node:crypto";
import { types } from "node:util";

/** A captured value, as it was when first seen. */
export interface Snapshot {
  /** Of its data. */
  readonly digest: string;
  /** The functions in it, in order. */
  readonly functions: readonly object[];
  /** False if it holds an instance of a class, whose behaviour only the code that made it can tell. */
  readonly complete: boolean;
}

/** `isOwn` says whether a function is the project's. Getters are never run. */
export function snapshotOf(root: unknown, isOwn: (fn: object) => boolean): Snapshot {
  const hash = createHash("sha256");
  const functions: object[] = [];
  const numbers = new Map<unknown, number>();
  let complete = true;
  const pending = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== "function" && (typeof value !== "object" || value === null)) {
      write(hash, typeof value, Object.is(value, -0) ? "-0" : String(value));
    } else if (numbers.has(value)) {
      write(hash, "again", String(numbers.get(value)));
    } else if (typeof value === "function") {
      numbers.set(value, numbers.size);
      functions.push(value);
      write(hash, "function", "");
    } else {
      numbers.set(value, numbers.size);
      const data = dataIn(value, hash);
      if (!data) complete = false;
      const parts = data ?? instanceParts(value, isOwn);
      write(hash, "parts", String(parts.length));
      for (const part of parts.toReversed()) pending.push(part);
    }
  }
  return { digest: hash.digest("hex"), functions, complete };
}

function write(hash: Hash, tag: string, text: string): void {
  hash.update(`${tag}:${text.length}:${text}`);
}

/** The parts of an object that is plain data. */
function dataIn(value: object, hash: Hash): readonly unknown[] | undefined {
  if (types.isProxy(value) || value === globalThis) return undefined;
  if (Array.isArray(value)) return ["array", ...value];
  if (types.isDate(value)) return ["date", value.getTime()];
  if (types.isRegExp(value) || value instanceof URL) return ["text", String(value)];
  if (types.isMap(value)) return ["map", ...[...value].flat()];
  if (types.isSet(value)) return ["set", ...value];
  if (ArrayBuffer.isView(value)) {
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return [value.constructor.name, value.byteLength];
  }
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype ? ["object", ...properties(value)] : undefined;
}

function properties(value: object): unknown[] {
  return Object.entries(Object.getOwnPropertyDescriptors(value)).flatMap(([name, own]) => [name, own.get ?? own.value]);
}

/** A package's instance, such as a client, holds sockets and random ids: only the project's own are looked into. */
function instanceParts(value: object, isOwn: (fn: object) => boolean): readonly unknown[] {
  if (types.isProxy(value)) return [];
  const methods: unknown[] = [];
  for (let level = Object.getPrototypeOf(value); level !== null; level = Object.getPrototypeOf(level)) {
    methods.push(...properties(level).filter((member) => typeof member === "function" && isOwn(member)));
  }
  return methods.length === 0 ? [] : [...properties(value), ...methods];
}
