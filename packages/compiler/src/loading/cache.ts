import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ResultStore } from "../definitions.ts";
import { digest } from "../digest.ts";
import { readText } from "./files.ts";
import type { Host } from "./host.ts";

/** Raise it when the form of anything that is cached changes. */
const CACHE_FORMAT = 1;

/** The digest of each file that a result was made from, or null for one whose absence mattered. */
export type Inputs = Readonly<Record<string, string | null>>;

export function currentDigest(file: string): string | null {
  return existsSync(file) ? digest(readText(file)) : null;
}

/** One result that is kept between starts. A damaged file, or a folder that can't be written, costs only time. */
export class CacheFile<T> {
  private readonly file: string;
  private readonly key: string;

  /** `subject` is all that the result depends on, besides the contents of files. */
  constructor(storage: string, name: string, host: Host, subject: unknown = null) {
    this.file = join(storage, "cache", `${name}.json`);
    this.key = digest(JSON.stringify([CACHE_FORMAT, host.version, host.typesFile, subject]));
  }

  read(): T | undefined {
    try {
      const stored: { key: string; inputs: Inputs; value: T } = JSON.parse(readFileSync(this.file, "utf8"));
      const unchanged = ([file, known]: [string, string | null]): boolean => currentDigest(file) === known;
      return stored.key === this.key && Object.entries(stored.inputs).every(unchanged) ? stored.value : undefined;
    } catch {
      return undefined;
    }
  }

  write(value: T, inputs: Inputs = {}): void {
    const draft = `${this.file}.${randomUUID()}.tmp`;
    try {
      mkdirSync(dirname(this.file), { recursive: true });
      writeFileSync(draft, JSON.stringify({ key: this.key, inputs, value }));
      renameSync(draft, this.file);
    } catch {
      if (existsSync(draft)) rmSync(draft);
    }
  }
}

/** Results that go unused in one build are forgotten, so the file follows the project's size. */
export function storedResults(storage: string, host: Host): ResultStore {
  const cache = new CacheFile<[string, unknown][]>(storage, "results", host);
  const results = new Map(cache.read());
  const used = new Set<string>();
  let added = false;
  return {
    get(key) {
      if (!results.has(key)) return undefined;
      used.add(key);
      return { value: results.get(key) };
    },
    set(key, value) {
      results.set(key, value);
      used.add(key);
      added = true;
    },
    save() {
      if (added) cache.write([...results].filter(([key]) => used.has(key)));
      added = false;
    },
  };
}
