import { MAX_RECORD_BYTES } from "../../limits.ts";
import type { Stop } from "../mark.ts";
import type { Scan, Sheets, TextSheet } from "../sheet.ts";
import { TextFile } from "./text-file.ts";

/** A place in some text, with its line in the file. */
export interface Place {
  readonly index: number;
  readonly line: number;
}

/** Cuts one format's text into records. */
export interface Splitter {
  /** Where the records start in the file's head. */
  readonly start: Place;
  /** The file is one document, and can't grow by records. */
  readonly whole: boolean;
  /** A sound record shows its own end, so it needs no line end to be known complete. */
  readonly selfClosing: boolean;
  /** Takes the complete records at the start of `text`, which is on `line`. If `final`, no more text follows. */
  split(text: string, line: number, final: boolean): { readonly sheet: TextSheet; readonly end: Place };
}

/** Chooses a splitter by a file's first lines. Undefined if they hold nothing to read yet. */
export type Begin = (head: string, final: boolean) => Splitter | undefined;

/** Up to this size, a survey sees that a file ends within quotes, and can wait for it. */
export const COUNTED_BYTES = 1024 * 1024;

const HEAD_LINES = /^(?:[^\r\n]*(?:\r\n?|\n)){3}/;
const LEAST_HEAD = 32 * 1024;
const MOST_HEAD = 1024 * 1024;

/** Reads a text file's part in pieces, holding no more than a piece and one record. */
export async function* splitText(scan: Scan, begin: Begin): Sheets {
  const { file } = scan;
  const { resume, size } = file.part;
  const source = new TextFile(scan);
  const settled = file.part.settled || source.compressed;
  let pieces = source.pieces(0, settled);
  try {
    const head = await readHead(pieces);
    const splitter = begin(head.text, head.ended && settled);
    if (!splitter) return { offset: 0, line: 1, held: settled ? undefined : true };
    const whole = splitter.whole || source.compressed;
    let text = head.text.slice(splitter.start.index);
    let { line } = splitter.start;
    let tail: Stop["tail"];
    if (resume) {
      await pieces.return();
      pieces = source.pieces(resume.offset, settled);
      const growth = (await pieces.next()).value ?? "";
      text = afterLineEnd(growth, resume, scan);
      if (growth === "\r" && text === "") tail = "return";
      ({ line } = resume);
    }
    let taken = resume !== undefined;
    let ended = false;
    while (!ended) {
      // Doubling keeps the work on one long record linear.
      const goal = Math.min(Math.max(text.length * 2, 1), MAX_RECORD_BYTES + 1);
      while (!ended && text.length < goal) {
        const next = await pieces.next();
        if (next.done) ended = true;
        else text += next.value;
      }
      const { sheet, end } = splitter.split(text, line, ended && (settled || whole));
      const last = sheet.records.at(-1);
      if (end.index > 0) tail = tailOf(text.charAt(end.index - 1), !last || (splitter.selfClosing && !last.fault));
      text = text.slice(end.index);
      ({ line } = end);
      if (text.length > MAX_RECORD_BYTES) throw tooLong(scan, line);
      if (last || (ended && !taken)) yield sheet;
      taken ||= last !== undefined;
    }
    if (whole) return { offset: size, line, whole: true };
    const offset = settled ? size : Math.max(source.offsetOf(text), resume?.offset ?? 0);
    const held = offset < size || undefined;
    if (size > COUNTED_BYTES && /[\r\n]./.test(text)) {
      scan.warn(
        "FILE_UNFINISHED",
        `ends within the quotes opened on line ${line}.`,
        "The rest is read once the file is still.",
      );
    }
    if (!taken) return { offset: 0, line: 1, held };
    return { offset, line, held, tail: offset === resume?.offset ? resume.tail : tail };
  } finally {
    await pieces.return();
  }
}

async function readHead(pieces: AsyncGenerator<string, void>): Promise<{ text: string; ended: boolean }> {
  let text = "";
  while (text.length < MOST_HEAD && (text.length < LEAST_HEAD || !HEAD_LINES.test(text))) {
    const next = await pieces.next();
    if (next.done) return { text, ended: true };
    text += next.value;
  }
  return { text, ended: false };
}

function tailOf(lastCharacter: string, closed: boolean): Stop["tail"] {
  if (lastCharacter === "\n") return undefined;
  return lastCharacter === "\r" ? "return" : closed ? "closed" : "open";
}

/** Drops the line end that belongs to a record taken earlier. */
function afterLineEnd(text: string, { tail, line }: Stop, { file }: Scan): string {
  if (tail === undefined || text === "") return text;
  const rest = text.replace(tail === "return" ? /^\n/ : /^(?:\r\n?|\n)/, "");
  if (tail !== "open" || rest !== text) return rest;
  throw file.fault(
    "RECORD_WAS_CUT",
    `grew in the middle of line ${line - 1}, which had already been read as a record`,
    {
      hint: "Run a full refresh of the table. To prevent it, write whole lines at a time, or raise settleTime.",
    },
  );
}

function tooLong({ file }: Scan, line: number): Error {
  return file.fault("RECORD_TOO_LARGE", `has a record of over ${MAX_RECORD_BYTES / 2 ** 20} MB at line ${line}`, {
    hint: "Look for a quote that is never closed, or split the record. A JSON array may be of any size.",
  });
}
