import { type FileHandle, mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { Row } from "@millrace/plan";

/** Holds rows for a slow consumer, so that the storage needn't stay open for it. All but the first piece wait on disk. */
export class Spool {
  #first: readonly Row[] | undefined;
  #file: { readonly folder: string; readonly handle: FileHandle } | undefined;
  readonly #sizes: number[] = [];

  async fill(pieces: AsyncIterable<readonly Row[]>): Promise<void> {
    for await (const piece of pieces) {
      if (!this.#first) {
        this.#first = piece;
        continue;
      }
      if (!this.#file) {
        const folder = await mkdtemp(join(tmpdir(), "millrace-"));
        this.#file = { folder, handle: await open(join(folder, "rows"), "w+") };
      }
      const bytes = serialize(piece);
      await this.#file.handle.appendFile(bytes);
      this.#sizes.push(bytes.length);
    }
  }

  async *rows(): AsyncGenerator<Row> {
    yield* this.#first ?? [];
    let position = 0;
    for (const size of this.#sizes) {
      const bytes = Buffer.alloc(size);
      await this.#file?.handle.read(bytes, 0, size, position);
      position += size;
      yield* deserialize(bytes);
    }
  }

  async close(): Promise<void> {
    if (!this.#file) return;
    await this.#file.handle.close();
    await rm(this.#file.folder, { recursive: true, force: true });
  }
}
