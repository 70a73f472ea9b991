import { nameKey, nodesOf, type Plan, type Source } from "@millrace/plan";
import type { UsersCode } from "../definitions.ts";
import { digest } from "../digest.ts";
import { isRecord } from "../project/settings.ts";

/** Raising it makes every flow look changed, so stored fingerprints must be migrated with it. */
const CANONICAL_FORM = 1;

/** Members of plans, expressions and fields that don't decide any row. */
const METADATA = new Set(["origin", "comment", "label", "dataset", "probe"]);

/** `versions` are the `version` options of all the declarations that the plan was made from. */
export function flowFingerprint(plan: Plan, versions: readonly string[], code: UsersCode): string {
  const nodes = nodesOf(plan);
  const nodeNumbers = new Map<unknown, number>(nodes.map((node, index) => [node, index]));
  const columnNumbers = new Map<unknown, number>();

  const members = (record: object): string => {
    const parts: string[] = [];
    for (const [key, value] of Object.entries(record).sort(byKey)) {
      if (value !== undefined && typeof value !== "function" && !METADATA.has(key))
        parts.push(`${key}:${write(value)}`);
    }
    return `{${parts.join()}}`;
  };
  const write = (value: unknown): string => {
    if (Array.isArray(value)) return `[${value.map(write).join()}]`;
    if (!isRecord(value) || value instanceof Uint8Array) return plainText(value);
    if (nodeNumbers.has(value)) return `#${nodeNumbers.get(value)}`;
    if (value.kind !== "column") return members(value);
    const known = columnNumbers.get(value.id);
    if (known !== undefined) return `$${known}`;
    columnNumbers.set(value.id, columnNumbers.size);
    return members({ ...value, id: columnNumbers.size - 1 });
  };
  const lines = nodes.map((node) => {
    if (node.kind === "source") return members({ ...node, source: sourceText(node.source, code) });
    return members(node.kind === "table" ? { ...node, name: nameKey(node.name) } : node);
  });
  return digest([CANONICAL_FORM, plainText(versions), ...lines].join("\n"));
}

/** Its fields are the node's columns. */
function sourceText(source: Source, code: UsersCode): string {
  const { connector, streaming, identity, options, fields, check, implementation } = source;
  const required = fields.filter((field) => field.required).map((field) => field.name);
  // A check is Millrace's own wrapper, so it carries the fingerprint of the schema that it runs.
  const schema = check && "fingerprint" in check ? check.fingerprint : null;
  const usersCode = [schema, implementation === undefined ? null : code.fingerprint(implementation)];
  return plainText([connector, streaming, identity, options, required, usersCode]);
}

/** Data, with every member kept. */
function plainText(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Uint8Array) return `x${Buffer.from(value).toString("hex")}`;
  if (Array.isArray(value)) return `[${value.map(plainText).join()}]`;
  if (!isRecord(value)) return Object.is(value, -0) ? "-0" : String(value);
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${entries.sort(byKey).map(plainText).join()}}`;
}

function byKey([left]: readonly [string, unknown], [right]: readonly [string, unknown]): number {
  return left < right ? -1 : 1;
}

/**
 * Streams are numbered first, so that reading their files as a batch too moves no checkpoint. Several streams of one
 * place are told apart by their options, and not by their order in the query, which may change.
 */
export function sourceKeys(plan: Plan): Map<Source, string> {
  const sources = new Set(nodesOf(plan).flatMap((node) => (node.kind === "source" ? [node.source] : [])));
  const uses = new Map<string, number>();
  const keys = new Map<Source, string>();
  for (const source of [...sources].sort((left, right) => Number(right.streaming) - Number(left.streaming))) {
    const { identity, streaming, options } = source;
    const shared =
      streaming && [...sources].some((other) => other !== source && other.streaming && other.identity === identity);
    const key = shared ? `${identity}#${digest(plainText(options)).slice(0, 16)}` : identity;
    const ordinal = (uses.get(key) ?? 0) + 1;
    uses.set(key, ordinal);
    keys.set(source, ordinal === 1 ? key : `${key}#${ordinal}`);
  }
  return keys;
}
