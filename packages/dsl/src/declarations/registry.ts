import {
  atOrigin,
  type DatasetDeclaration,
  type Declaration,
  type ExpectationDeclaration,
  MillraceError,
  type Origin,
} from "@millrace/plan";
import { isCallback, isObject, isPlainObject } from "../arguments.ts";
import { adoptClass, adoptInstance } from "./receiver.ts";

/** What is known of one decorated method or handle. Decorators fill it in any order. */
export interface Entry {
  declaration: Declaration;
  /** False while only expectations are attached: `declaration` then reports that. */
  defined: boolean;
  /** A dataset's declaration holds this very array. */
  readonly expectations: ExpectationDeclaration[];
}

const entries = new WeakMap<object, Entry>();
let collected: Entry[] | undefined;
let lastLoad: Promise<unknown> = Promise.resolve();

/** Stands in for a definition that can't be declared, so that the compiler reports it among the other mistakes. */
export function failedDeclaration(
  name: string | undefined,
  origin: Origin | undefined,
  error: unknown,
  type: DatasetDeclaration["type"] = "table",
): DatasetDeclaration {
  const query = (): never =>
    atOrigin(origin, () => {
      throw error;
    });
  return { kind: "dataset", type, name, origin, query, expectations: [] };
}

export function entryOf(value: unknown): Entry | undefined {
  return isObject(value) || isCallback(value) ? entries.get(value) : undefined;
}

export function ensureEntry(owner: object, name: string | undefined, origin: Origin): Entry {
  const known = entries.get(owner);
  if (known) return known;
  const error = new MillraceError("MISPLACED_DECORATOR", "This expectation is on a method that defines no dataset.", {
    hint: "Add @table, @streamingTable, @materializedView or @view to the method.",
  });
  const entry: Entry = { declaration: failedDeclaration(name, origin, error), defined: false, expectations: [] };
  entries.set(owner, entry);
  collected?.push(entry);
  return entry;
}

/** Every declaration made while `load` ran, in order. Loads take turns, so none sees another's. */
export function collectDeclarations(load: () => Promise<void>): Promise<Declaration[]> {
  const result = lastLoad.then(async () => {
    const made: Entry[] = [];
    collected = made;
    try {
      await load();
    } finally {
      collected = undefined;
    }
    return made.map((entry) => entry.declaration);
  });
  lastLoad = result.catch(() => undefined);
  return result;
}

/** The declaration behind a handle or a decorated method. */
export function declarationOf(value: unknown): Declaration | undefined {
  return entryOf(value)?.declaration;
}

/** The declarations of a handle, a decorated class or an instance of one, or an array or module object of those. */
export function declarationsIn(value: unknown): Declaration[] {
  return search(value, new Set());
}

function search(value: unknown, seen: Set<unknown>): Declaration[] {
  if (!(isObject(value) || isCallback(value)) || seen.has(value)) return [];
  seen.add(value);
  const own = declarationOf(value);
  if (own) return [own];
  const within = (items: readonly unknown[]): Declaration[] => items.flatMap((item) => search(item, seen));
  if (Array.isArray(value)) return within(value);
  if (isPlainObject(value)) return within(Object.values(value));
  if (isCallback(value)) {
    adoptClass(value);
    return within([...decoratedMembers(value), ...decoratedMembers(value.prototype)]);
  }
  const methods = decoratedMembers(value);
  if (methods.length > 0) adoptInstance(value);
  return within(methods);
}

/** Inherited ones too. Getters are not run. */
function decoratedMembers(holder: unknown): unknown[] {
  if (!(isObject(holder) || isCallback(holder))) return [];
  const own = Object.values(Object.getOwnPropertyDescriptors(holder)).map((property): unknown => property.value);
  return [...decoratedMembers(Object.getPrototypeOf(holder)), ...own.filter((member) => entryOf(member))];
}
