import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { type Diagnostic, type Json, Mutex } from "@millrace/plan";
import type { Chunks } from "../../connector.ts";
import { readFiles } from "../read-files.ts";
import type { FilePart, FileSlice } from "../slice.ts";
import { examine, type PlainFile, type PlainShape } from "./examine.ts";

/** An engine's own reader of plain files. It adds to the rows that the chunks before gave. */
export interface PlainReader {
  /** Adds the files' rows in order, and gives how many. It adds none, and gives nothing, if it can't read them all. */
  load(shape: PlainShape, paths: readonly string[]): Promise<number | undefined>;
  /** Takes away the rows that the last `load` added. */
  undo(): Promise<void>;
}

/** As `readFiles`, but the files that are proved plain go to the engine's reader, in their turn. */
export async function* offerFiles(slice: FileSlice, reader: PlainReader): Chunks {
  const ledger: (readonly [string, Json])[] = [...slice.ledger];
  const warnings: Diagnostic[] = [];
  const examiner = new Examiner(slice);
  try {
    for (let run = await examiner.next(); run.parts.length > 0; run = await examiner.next()) {
      const usual: FileSlice = { ...slice, parts: run.parts, ledger: [] };
      const marks = await loadPlain(run.plain, reader).catch(async (error) => {
        // The usual reader names the file and its fault.
        for await (const _ of readFiles(usual));
        throw error;
      });
      const advance = marks ? { ledger: marks, warnings: [] } : yield* readFiles(usual);
      for (const entry of advance.ledger) ledger.push(entry);
      warnings.push(...advance.warnings);
    }
  } finally {
    examiner.stop();
  }
  return { position: undefined, ledger, warnings };
}

/** The files' ledger entries, if the reader took them just as they were examined. */
async function loadPlain(files: readonly PlainFile[], reader: PlainReader): Promise<[string, Json][] | undefined> {
  const [first] = files;
  if (!first || !files.every(isAsListed)) return undefined;
  const paths = files.map(({ part }) => part.path);
  const loaded = await reader.load(first.shape, paths);
  if (loaded === undefined) return undefined;
  const expected = files.reduce((total, { rowCount }) => total + (rowCount ?? loaded), 0);
  if (loaded === expected && files.every(isAsListed)) {
    return files.map(({ part, mark, rowCount }) => [part.key, mark(rowCount ?? loaded)]);
  }
  await reader.undo();
  return undefined;
}

function isAsListed({ part }: PlainFile): boolean {
  const now = statSync(part.path, { throwIfNoEntry: false });
  return now?.size === part.size && now.mtimeMs === part.modified;
}

/** Files that follow each other, and are all plain and alike or all not plain. */
interface Run {
  readonly parts: readonly FilePart[];
  readonly plain: readonly PlainFile[];
}

/** Examines files in order, while the engine reads those before them. */
class Examiner {
  readonly #parts: readonly FilePart[];
  readonly #verdicts: readonly Promise<PlainFile | undefined>[];
  #examined = 0;
  #next = 0;
  #stopped = false;

  constructor(slice: FileSlice) {
    const turn = new Mutex();
    this.#parts = slice.parts;
    this.#verdicts = slice.parts.map((part) =>
      turn.run(async () => {
        // The usual reader meets the same fault, and reports it in its place.
        const plain = this.#stopped ? undefined : await examine(part, slice).catch(() => undefined);
        this.#examined++;
        return plain;
      }),
    );
  }

  /** A run of plain files ends at the last that has been examined, so that the engine is never idle. */
  async next(): Promise<Run> {
    const start = this.#next;
    const first = await this.#verdicts[start];
    const plain = first ? [first] : [];
    for (this.#next++; this.#next < (first ? this.#examined : this.#parts.length); this.#next++) {
      const other = await this.#verdicts[this.#next];
      if (!isDeepStrictEqual(other?.shape, first?.shape) || (other && other.rowCount === undefined)) break;
      if (other) plain.push(other);
    }
    return { parts: this.#parts.slice(start, this.#next), plain };
  }

  stop(): void {
    this.#stopped = true;
  }
}
