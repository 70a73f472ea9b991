import { type Dirent, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

const DEFINITION_FILE = /\.([cm]?[jt]sx?|sql)$/i;

/** What some files were like at one moment, and the folders in which a change to them would show. */
export interface Stamps {
  readonly files: ReadonlyMap<string, string>;
  readonly folders: ReadonlySet<string>;
}

/** Stamps the files, and every file of code under the roots. `skipped` is a folder to leave out. */
export function stampFiles(files: readonly string[], roots: readonly string[], skipped: string): Stamps {
  const [paths, folders] = [new Set(files), new Set(roots)];
  // A set's loop also visits what is added to it.
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.name.startsWith(".") || entry.name === "node_modules" || path === skipped) continue;
      if (entry.isDirectory()) folders.add(path);
      else if (DEFINITION_FILE.test(entry.name)) paths.add(path);
    }
  }
  for (const path of [...files, ...roots]) folders.add(dirname(path));
  return { files: new Map([...paths].map((path) => [path, stampOf(path)])), folders };
}

export function sameStamps({ files: left }: Stamps, { files: right }: Stamps): boolean {
  return left.size === right.size && [...left].every(([path, stamp]) => right.get(path) === stamp);
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function stampOf(path: string): string {
  try {
    const { size, mtimeNs, ctimeNs, ino } = statSync(path, { bigint: true });
    return [size, mtimeNs, ctimeNs, ino].join();
  } catch {
    return "absent";
  }
}
