import { sqliteLibrary } from "./open-database.ts";

/**
 * Takes the operating system's lock on a file, which goes when its process does, however it dies.
 * Gives the function that releases it, or nothing if another holds it. Node has no call for this, and SQLite does.
 */
export function tryLockFile(file: string): (() => void) | undefined {
  const database = new (sqliteLibrary())(file, { timeout: 0 });
  try {
    database.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return () => database.close();
  } catch (error) {
    database.close();
    if (error instanceof Error && "code" in error && error.code === "SQLITE_BUSY") return undefined;
    throw error;
  }
}
