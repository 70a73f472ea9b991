import { isDeepStrictEqual } from "node:util";
import {
  type Field,
  type Json,
  MillraceError,
  messageOf,
  objectToRow,
  parseFields,
  type Row,
  type Source,
  type SourceRequest,
} from "@millrace/plan";
import { checkedRow } from "../check.ts";
import type { Backlog, Chunks, Connector, Progress, Rejected, SourceReader } from "../connector.ts";
import { CHUNK_ROWS } from "../limits.ts";
import { readOptions } from "../options.ts";
import type { CustomSource } from "./custom-source.ts";

/** How many open readers share each implementation. */
const readerCounts = new WeakMap<CustomSource, number>();

export const customConnector: Connector = {
  async describe(request: SourceRequest): Promise<Source> {
    readOptions("custom source", {}, request.options);
    const custom = checked(request.implementation);
    return {
      connector: "custom",
      streaming: request.streaming,
      identity: `custom:${custom.name}`,
      options: {},
      settings: {},
      fields: request.fields ?? fieldsOf(custom),
      hiddenFields: [],
      watchable: custom.watch !== undefined,
      check: request.check,
      implementation: custom,
      origin: request.origin,
    };
  },

  open(source: Source): SourceReader {
    const custom = checked(source.implementation);
    let closed = false;
    readerCounts.set(custom, (readerCounts.get(custom) ?? 0) + 1);
    return {
      async survey({ position }: Progress): Promise<Backlog> {
        const latest = await guarded(source, () => custom.latest(position));
        return backlogUpTo(latest === undefined ? position : plainPosition(latest, source), custom, source);
      },
      watch: (onChange) => custom.watch?.(onChange) ?? ((): void => {}),
      lostInput: async () => undefined,
      async close(): Promise<void> {
        if (closed) return;
        closed = true;
        const left = (readerCounts.get(custom) ?? 1) - 1;
        readerCounts.set(custom, left);
        if (left === 0) await guarded(source, () => custom.close?.());
      },
    };
  },
};

function backlogUpTo(end: Json | undefined, custom: CustomSource, source: Source): Backlog {
  const moved = ({ position }: Progress): boolean => end !== undefined && !isDeepStrictEqual(position, end);
  return {
    hasInput: moved,
    next: (progress) => ({
      kind: "rows",
      async *read(): Chunks {
        if (end !== undefined && (moved(progress) || !source.streaming)) {
          yield* readRows(custom, source, source.streaming ? progress.position : undefined, end);
        }
        return { position: end, ledger: [], warnings: [] };
      },
    }),
    pending: (progress) => (moved(progress) ? {} : { rows: 0 }),
    limits: [],
    warnings: [],
  };
}

async function* readRows(
  custom: CustomSource,
  source: Source,
  start: Json | undefined,
  end: Json,
): AsyncGenerator<{ rows: Row[]; rejected: Rejected[] }, void, void> {
  const toRow = objectToRow(source.fields);
  let chunk: { rows: Row[]; rejected: Rejected[] } = { rows: [], rejected: [] };
  try {
    for await (const object of await custom.read(structuredClone(start), structuredClone(end))) {
      const row = rowOf(object, toRow, source);
      if (typeof row === "string") chunk.rejected.push({ record: recordText(object), cause: row });
      else chunk.rows.push(row);
      if (chunk.rows.length + chunk.rejected.length < CHUNK_ROWS) continue;
      yield chunk;
      chunk = { rows: [], rejected: [] };
    }
  } catch (error) {
    throw failure(source, error);
  }
  if (chunk.rows.length + chunk.rejected.length > 0) yield chunk;
}

/** The row, or why the object gives none. */
function rowOf(object: unknown, toRow: (object: unknown) => Row, { check, fields }: Source): Row | string {
  let row: Row;
  try {
    row = toRow(object);
  } catch (error) {
    if (error instanceof MillraceError) return error.message;
    throw error;
  }
  return check ? checkedRow(row, check, fields.length) : row;
}

function recordText(object: unknown): string {
  try {
    return JSON.stringify(object, (_, value) => (typeof value === "bigint" ? String(value) : value)) ?? String(object);
  } catch {
    return String(object);
  }
}

async function guarded<T>(source: Source, call: () => T | Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    throw failure(source, error);
  }
}

function failure(source: Source, cause: unknown): MillraceError {
  if (cause instanceof MillraceError) return cause;
  return new MillraceError("SOURCE_FAILED", `The source ${source.identity} failed: ${messageOf(cause)}`, {
    origin: source.origin,
    transient: true,
    cause,
  });
}

/** A copy, so that the source can't move a position that has been fixed. */
function plainPosition(position: Json, source: Source): Json {
  if (isJson(position)) return JSON.parse(JSON.stringify(position));
  throw new MillraceError("INVALID_SOURCE", `The source ${source.identity} gave a position that isn't plain JSON.`, {
    hint: "Build it from strings, finite numbers, arrays and plain objects. Write a Date or a bigint as a string.",
    origin: source.origin,
  });
}

function isJson(value: unknown): boolean {
  if (typeof value !== "object")
    return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
  if (value === null) return true;
  if (Array.isArray(value)) return value.every(isJson);
  const plain = Object.prototype.toString.call(value) === "[object Object]";
  return plain && Object.values(value).every((member) => member === undefined || isJson(member));
}

function isCustomSource(value: unknown): value is CustomSource {
  if (typeof value !== "object" || value === null) return false;
  const named = "name" in value && typeof value.name === "string" && value.name !== "";
  return named && ["latest", "read"].every((method) => typeof Reflect.get(value, method) === "function");
}

function checked(implementation: unknown): CustomSource {
  if (isCustomSource(implementation)) return implementation;
  throw new MillraceError("INVALID_SOURCE", "This is not a custom source.", {
    hint: "Give an object with a name, a schema, and the methods latest(previous) and read(start, end).",
  });
}

function fieldsOf(custom: CustomSource): Field[] {
  if (typeof custom.schema === "string") return parseFields(custom.schema);
  throw new MillraceError("INVALID_SOURCE", `The custom source "${custom.name}" has no schema.`, {
    hint: 'Set its schema to a zod object, or to text such as "id BIGINT, body STRING".',
  });
}
