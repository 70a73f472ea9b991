import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { type ErrorDetails, MillraceError, messageOf } from "@millrace/plan";
import type { FilePart } from "./slice.ts";

const HEAD_BYTES = 64 * 1024;

/** A path as messages give it: from the project's folder, if it lies there. */
export function shownPath(path: string, project: string): string {
  const inside = relative(project, path);
  return inside.split(sep)[0] === ".." || isAbsolute(inside) ? path : inside.replaceAll(sep, "/") || ".";
}

export function isMissing(error: unknown): boolean {
  return error instanceof Error && "code" in error && (error.code === "ENOENT" || error.code === "ENOTDIR");
}

export function unreadable(name: string, cause: unknown): MillraceError {
  return new MillraceError("FILE_UNREADABLE", `Can't read ${name}: ${messageOf(cause)}`, {
    hint: "Check its permissions, and that no other program has locked it.",
    transient: true,
  });
}

/** Reads are synchronous and small: across many small files, that is several times quicker than the thread pool. */
export class OpenFile {
  readonly name: string;
  part: FilePart;
  readonly #descriptor: number;
  /** The first block, which serves in turn to tell compression and encoding, to be parsed, and to be summed. */
  #head: Buffer | undefined;

  /** Undefined if the file is gone. */
  static open(part: FilePart, project: string): OpenFile | undefined {
    const name = shownPath(part.path, project);
    try {
      return new OpenFile(part, name, openSync(part.path, "r"));
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw unreadable(name, error);
    }
  }

  private constructor(part: FilePart, name: string, descriptor: number) {
    this.part = part;
    this.name = name;
    this.#descriptor = descriptor;
  }

  /** As it is now, which may not be as it was listed. */
  current(): { readonly size: number; readonly modified: number } {
    const { size, mtimeMs } = fstatSync(this.#descriptor);
    return { size, modified: mtimeMs };
  }

  /** The bytes in a range, cut to the part's size. */
  bytes(start: number, end: number): Buffer {
    const [from, to] = [Math.max(start, 0), Math.min(end, this.part.size)];
    if (to > HEAD_BYTES) return this.#range(from, to);
    this.#head ??= this.#range(0, Math.min(HEAD_BYTES, this.part.size));
    return this.#head.subarray(from, to);
  }

  #range(from: number, to: number): Buffer {
    const buffer = Buffer.allocUnsafe(Math.max(0, to - from));
    for (let filled = 0; filled < buffer.length; ) {
      const count = this.#read(buffer, filled, from + filled);
      if (count === 0) throw this.fault("FILE_CHANGED", "shrank while it was being read", { transient: true });
      filled += count;
    }
    return buffer;
  }

  /** An error about the whole file. `what` continues a sentence that starts with its name. */
  fault(code: string, what: string, details: ErrorDetails): MillraceError {
    return new MillraceError(code, `${this.name} ${what}.`, details);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #read(buffer: Buffer, filled: number, position: number): number {
    try {
      return readSync(this.#descriptor, buffer, filled, buffer.length - filled, position);
    } catch (error) {
      throw unreadable(this.name, error);
    }
  }
}
