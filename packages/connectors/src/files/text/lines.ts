import type { RawRecord } from "../sheet.ts";
import type { Place, Splitter } from "./split-text.ts";

/** Finds the next place of some text, without searching any stretch twice. Places asked for must not go back. */
export class Finder {
  readonly #text: string;
  readonly #sought: string;
  #found = -1;

  constructor(text: string, sought: string) {
    this.#text = text;
    this.#sought = sought;
  }

  /** The text's length if there is none. */
  from(index: number): number {
    if (this.#found < index) {
      const found = this.#sought === "" ? -1 : this.#text.indexOf(this.#sought, index);
      this.#found = found < 0 ? this.#text.length : found;
    }
    return this.#found;
  }
}

/** Finds line ends: LF, CRLF or CR. */
export class LineEnds {
  readonly #text: string;
  readonly #final: boolean;
  readonly #feeds: Finder;
  readonly #returns: Finder;

  constructor(text: string, final: boolean) {
    this.#text = text;
    this.#final = final;
    this.#feeds = new Finder(text, "\n");
    this.#returns = new Finder(text, "\r");
  }

  from(index: number): number {
    return Math.min(this.#feeds.from(index), this.#returns.from(index));
  }

  /** Where the line after the one that ends at `end` starts, or -1 if only more text can tell. */
  after(end: number): number {
    const text = this.#text;
    if (text.charCodeAt(end) === 10) return end + 1;
    if (end + 1 >= text.length) return this.#final ? text.length : -1;
    return text.charCodeAt(end + 1) === 10 ? end + 2 : end + 1;
  }
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** Visits each complete line, and gives the place after the last. */
export function eachLine(
  text: string,
  first: number,
  final: boolean,
  visit: (text: string, line: number) => void,
): Place {
  const ends = new LineEnds(text, final);
  let [index, line] = [0, first];
  while (index < text.length) {
    const end = ends.from(index);
    const next = ends.after(end);
    if (next < 0) break;
    visit(text.slice(index, end), line++);
    index = next;
  }
  return { index, line };
}

/** The text format: each line, or the whole file, is one `value`. */
export function lineSplitter(whole: boolean): Splitter {
  return {
    start: { index: 0, line: 1 },
    whole,
    selfClosing: false,
    split(text, line, final) {
      const records: RawRecord<string>[] = [];
      const take = (value: string, at: number): void => void records.push({ line: at, text: value, cells: [value] });
      if (whole && final) take(text, line);
      const end = whole ? { index: final ? text.length : 0, line } : eachLine(text, line, final, take);
      return { sheet: { kind: "text", names: ["value"], records }, end };
    },
  };
}
