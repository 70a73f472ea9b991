import { realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { MillraceError } from "@millrace/plan";
import { STORAGE_BUSY } from "../database/errors.ts";

export const DATABASE_FILE = "pipeline.duckdb";

/** A process that was killed while it made the file leaves less than its three headers. */
const HEADER_BYTES = 3 * 4096;
const RETRY_MS = 20;
const MOST_RETRIES = 3000;

/**
 * The files that this process has open. The system's locks don't keep a process from itself: a
 * second open would succeed, and closing it would take the lock away from the first.
 */
const held = new Map<string, symbol>();

/** One name for the file, however the folder is reached. The folder must exist. */
export function databaseFile(storage: string): string {
  return join(realpathSync(storage), DATABASE_FILE);
}

export function isStored(storage: string): boolean {
  return (statSync(join(storage, DATABASE_FILE), { throwIfNoEntry: false })?.size ?? 0) >= HEADER_BYTES;
}

/** Claims the file within this process, and gives the function that lets it go. */
export function claim(file: string): () => void {
  if (held.has(file)) {
    const hint = "Close the pipeline, or the query, that has it open.";
    throw new MillraceError(STORAGE_BUSY, "This process has the database open already.", { hint, transient: true });
  }
  const holder = Symbol(file);
  held.set(file, holder);
  return () => {
    if (held.get(file) === holder) held.delete(file);
  };
}

/** Tries again for about a minute while the database is busy. The wait is for other processes, so it is in real time. */
export async function whenFree<T>(attempt: () => Promise<T>): Promise<T> {
  for (let retries = 0; ; retries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof MillraceError && error.code === STORAGE_BUSY) || retries === MOST_RETRIES) throw error;
    }
    await pause(RETRY_MS);
  }
}
