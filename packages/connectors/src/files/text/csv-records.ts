import { countLineEnds, Finder, LineEnds } from "./lines.ts";
import type { Place } from "./split-text.ts";

export interface Dialect {
  readonly separator: string;
  /** Each is empty if there is none. Within quotes, a doubled quote is always a quote. */
  readonly quote: string;
  readonly escape: string;
  readonly comment: string;
  readonly multiLine: boolean;
  readonly trimStart: boolean;
  readonly trimEnd: boolean;
}

/** An empty cell is null, unless it is in quotes. */
export interface CsvRecord {
  readonly line: number;
  readonly text: string;
  readonly cells: (string | null)[];
  fault: string | undefined;
}

const UNCLOSED = "A quote is never closed.";
const STRAY = 'Text follows a closing quote. If quotes are written as \\", set escape to a backslash.';

function isPadding(code: number): boolean {
  return code === 32 || code === 9;
}

/** Reads records one by one. A record with a faulty quote is cut at its first line, so that it takes no others with it. */
export class CsvRecords implements Place {
  index = 0;
  line: number;
  readonly #text: string;
  readonly #final: boolean;
  readonly #dialect: Dialect;
  #ends: LineEnds;
  #separators: Finder;
  #escapes: Finder;
  /** Where the quoted cell that was read last ends. */
  #afterQuote = 0;

  constructor(text: string, line: number, final: boolean, dialect: Dialect) {
    this.line = line;
    this.#text = text;
    this.#final = final;
    this.#dialect = dialect;
    this.#ends = new LineEnds(text, final);
    this.#separators = new Finder(text, dialect.separator);
    this.#escapes = new Finder(text, dialect.escape);
  }

  /** Undefined when no complete record is left; don't call it again then. A comment is a record without cells. */
  next(): CsvRecord | undefined {
    const text = this.#text;
    const start = this.index;
    if (start >= text.length) return undefined;
    const { separator, quote, comment, trimStart, trimEnd } = this.#dialect;
    const quoteCode = quote === "" ? -1 : quote.charCodeAt(0);
    const firstEnd = this.#ends.from(start);
    if (comment !== "" && text.startsWith(comment, start)) return this.#finish(firstEnd, [], 1);
    const cells: (string | null)[] = [];
    let end = firstEnd;
    for (let from = start; ; ) {
      let stop = Math.min(this.#separators.from(from), end);
      let first = from;
      while (first < stop && isPadding(text.charCodeAt(first))) first++;
      if (first < stop && text.charCodeAt(first) === quoteCode) {
        const cell = this.#quoted(first + 1, this.#dialect.multiLine ? text.length : end);
        if (cell === undefined) {
          return this.#final || !this.#dialect.multiLine ? this.#faulty(firstEnd, UNCLOSED) : undefined;
        }
        let after = this.#afterQuote;
        if (after > end) end = this.#ends.from(after);
        stop = Math.min(this.#separators.from(after), end);
        while (after < stop && isPadding(text.charCodeAt(after))) after++;
        if (after < stop) return end === text.length && !this.#final ? undefined : this.#faulty(firstEnd, STRAY);
        cells.push(cell);
      } else {
        let last = stop;
        if (!trimStart) first = from;
        while (trimEnd && last > first && isPadding(text.charCodeAt(last - 1))) last--;
        cells.push(first === last ? null : text.slice(first, last));
      }
      if (stop === end) break;
      from = stop + separator.length;
    }
    return this.#finish(end, cells, end === firstEnd ? 1 : 1 + countLineEnds(text.slice(start, end)));
  }

  /** The cell whose content starts at `start`, if it closes before `limit`. */
  #quoted(start: number, limit: number): string | undefined {
    const text = this.#text;
    const { quote, escape: escaper } = this.#dialect;
    let cell = "";
    let closing = -1;
    for (let from = start; ; ) {
      if (closing < from) closing = text.indexOf(quote, from);
      if (closing < 0 || closing >= limit) return undefined;
      const escaped = this.#escapes.from(from);
      if (escaped < closing) {
        const next = text.charAt(escaped + 1);
        cell += text.slice(from, escaped) + (next === quote || next === escaper ? next : escaper + next);
        from = escaped + 2;
      } else if (text[closing + 1] === quote) {
        cell += text.slice(from, closing + 1);
        from = closing + 2;
      } else {
        this.#afterQuote = closing + 1;
        return cell + text.slice(from, closing);
      }
    }
  }

  #finish(end: number, cells: (string | null)[], lines: number): CsvRecord | undefined {
    const next = this.#ends.after(end);
    if (next < 0) return undefined;
    const record = { line: this.line, text: this.#text.slice(this.index, end), cells, fault: undefined };
    this.index = next;
    this.line += lines;
    return record;
  }

  #faulty(end: number, fault: string): CsvRecord | undefined {
    // The finders have looked past the place where reading goes on.
    this.#ends = new LineEnds(this.#text, this.#final);
    this.#separators = new Finder(this.#text, this.#dialect.separator);
    this.#escapes = new Finder(this.#text, this.#dialect.escape);
    const record = this.#finish(end, [], 1);
    if (record) record.fault = fault;
    return record;
  }
}

/** The number of cells up to the last that holds something. */
export function usedWidth({ cells }: CsvRecord): number {
  let width = cells.length;
  while (width > 0 && !cells[width - 1]) width--;
  return width;
}
