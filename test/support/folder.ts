import { mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export type Files = Record<string, string | Uint8Array>;

/** A folder that is removed when the test ends. */
export class Folder {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "millrace-test-")));

  constructor(files: Files = {}) {
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true, maxRetries: 3 }));
    this.write(files);
  }

  path(...parts: string[]) {
    return join(this.root, ...parts);
  }

  /** Each file appears whole. */
  write(files: Files) {
    for (const [name, contents] of Object.entries(files)) {
      const path = this.path(name);
      const draft = join(dirname(path), `.${basename(path)}.tmp`);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(draft, contents);
      renameSync(draft, path);
    }
  }

  remove(name: string) {
    rmSync(this.path(name), { recursive: true });
  }
}
