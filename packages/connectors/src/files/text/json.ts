import { type JsonNode, MillraceError, parseJsonExact } from "@millrace/plan";
import type { ReadOptions } from "../options.ts";
import type { RawRecord, Scan, TextSheet } from "../sheet.ts";
import { countLineEnds, eachLine } from "./lines.ts";
import type { Splitter } from "./split-text.ts";

/** Whether JSON is an array or is spread over lines, and not one record a line. */
export function isDocument(head: string, { multiLine }: ReadOptions): boolean {
  const start = head.search(/^[ \t]*[[{]/m);
  if (multiLine || start < 0) return multiLine ?? false;
  const [first = "", second] = head
    .slice(start)
    .split(/[\r\n]+/, 2)
    .map((line) => line.trimEnd());
  if (first.trimStart().startsWith("[")) return true;
  if (multiLine === false || second === undefined || valueEnd(first.trimStart(), 0) >= 0) return false;
  // A first line that was cut is followed by a whole record.
  return /[[{,]$/.test(first) || !(second === "" || second.startsWith("{"));
}

export function jsonSplitter(head: string, scan: Scan): Splitter {
  const whole = isDocument(head, scan.options);
  return { start: { index: 0, line: 1 }, whole, selfClosing: true, split: whole ? documentSplit(scan) : splitLines };
}

const splitLines: Splitter["split"] = (text, first, final) => {
  const sheet = new JsonSheet();
  const end = eachLine(text, first, final, (written, line) => {
    const record = written.trim();
    if (record !== "") sheet.add(record.endsWith("},") ? record.slice(0, -1) : record, line);
  });
  return { sheet, end };
};

/** Takes each value at the top, or in an array at the top, so that an array may be of any size. */
function documentSplit({ file }: Scan): Splitter["split"] {
  let inArray = false;
  return (written, first, final) => {
    const text = final ? `${written}\n` : written;
    const sheet = new JsonSheet();
    const gap = /[\s,]*/y;
    let [index, line] = [0, first];
    for (;;) {
      gap.lastIndex = index;
      const blank = gap.exec(text)?.[0] ?? "";
      // A CR at the end may be half of a line end.
      const passed = !final && gap.lastIndex === text.length ? blank.replace(/\r$/, "") : blank;
      [index, line] = [index + passed.length, line + countLineEnds(passed)];
      if (gap.lastIndex === text.length) break;
      if (text[index] === (inArray ? "]" : "[")) {
        inArray = !inArray;
        index++;
        continue;
      }
      const end = valueEnd(text, index);
      if (end < 0) break;
      const record = text.slice(index, end);
      sheet.add(record, line);
      [index, line] = [end, line + countLineEnds(record)];
    }
    if (final && (inArray || index < text.length)) {
      throw file.fault(
        "FILE_DOES_NOT_FIT",
        `ends before the JSON ${index < text.length ? `on line ${line}` : "array"} is closed`,
        {
          hint: "Repair or remove it. If it is written slowly, raise settleTime.",
          transient: !file.part.settled,
        },
      );
    }
    return { sheet, end: { index, line } };
  };
}

/** Where the value at `start` ends, going by brackets and quotes alone. It is -1 if the text ends first. */
function valueEnd(text: string, start: number): number {
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 34) {
      for (index++; index < text.length && text.charCodeAt(index) !== 34; index++) {
        if (text.charCodeAt(index) === 92) index++;
      }
    } else if (code === 123 || code === 91) depth++;
    else if (code === 125 || code === 93) {
      if (depth <= 1) return Math.max(index + depth, start + 1);
      depth--;
    } else if (depth === 0 && (code === 44 || code === 10 || code === 13)) return index;
  }
  return -1;
}

class JsonSheet implements TextSheet {
  readonly kind = "json";
  readonly names: string[] = [];
  readonly records: RawRecord<JsonNode>[] = [];
  readonly #places = new Map<string, number>();

  add(text: string, line: number): void {
    const node = parseRecord(text);
    const cells: JsonNode[] = [];
    if (node instanceof Map) for (const [name, value] of node) cells[this.#placeOf(name)] = value;
    this.records.push({ line, text, cells, fault: node instanceof Map ? undefined : node });
  }

  #placeOf(name: string): number {
    let place = this.#places.get(name);
    if (place === undefined) {
      place = this.names.push(name) - 1;
      this.#places.set(name, place);
    }
    return place;
  }
}

const NOT_FINITE_OR_STRING = /"[^"\\]*(?:\\.[^"\\]*)*"?|(NaN|-?Infinity)/g;

/** The object, or why there is none. */
function parseRecord(text: string): Map<string, JsonNode> | string {
  try {
    const node = parseJsonExact(text);
    return node instanceof Map ? node : "It is not a JSON object.";
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    // Python writes NaN and Infinity bare.
    const mended = /NaN|Infinity/.test(text)
      ? text.replace(NOT_FINITE_OR_STRING, (all, bare) => (bare ? `"${all}"` : all))
      : text;
    return mended === text ? error.message : parseRecord(mended);
  }
}
