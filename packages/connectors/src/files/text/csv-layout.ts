import type { ReadOptions } from "../options.ts";
import { columnKey } from "../sheet.ts";
import { type CsvRecord, CsvRecords, type Dialect, usedWidth } from "./csv-records.ts";
import type { Place } from "./split-text.ts";

/** How a CSV file is written, as its first lines show. */
export interface Layout {
  readonly dialect: Dialect;
  /** The records that were looked at. Without a header, the first is the first row. */
  readonly sample: readonly Sampled[];
  /** The header's place in `sample`. */
  readonly header: number;
  /** The place after any skipped rows and `sep=` line. */
  readonly top: Place;
}

export interface Sampled extends CsvRecord {
  readonly next: Place;
}

const SEPARATORS = [",", ";", "\t", "|"];
const SAMPLED_RECORDS = 50;

/** Undefined if `head` holds no record. `usual` is the separator to prefer. */
export function findLayout(
  head: string,
  final: boolean,
  usual: string,
  options: ReadOptions,
  wanted: readonly string[],
): Layout | undefined {
  const { top, named } = preamble(head, options.skipRows ?? 0);
  const given = options.sep ?? named;
  const keys = new Set(options.header === false ? [] : wanted.map(columnKey));
  const matches = (record: CsvRecord | undefined): number =>
    record?.cells.filter((cell) => cell !== null && keys.has(columnKey(cell))).length ?? 0;
  let best: { layout: Layout; score: number } | undefined;
  for (const separator of given === undefined ? new Set([usual, ...SEPARATORS]) : [given]) {
    const dialect = dialectOf(separator, options);
    const sample = sampleOf(head, top, final, dialect);
    if (sample.length === 0) continue;
    if (keys.size > 0 && matches(sample[0]) >= keys.size) return { dialect, sample, header: 0, top };
    const counts = sample.map(matches);
    const most = Math.max(...counts);
    const header = most > 0 ? counts.indexOf(most) : options.header === false ? 0 : likelyHeader(sample);
    const score = most * 1e9 + regularity(sample.slice(header));
    if (!best || score > best.score) best = { layout: { dialect, sample, header, top }, score };
  }
  return best?.layout;
}

function dialectOf(separator: string, options: ReadOptions): Dialect {
  const quote = options.quote ?? '"';
  return {
    separator,
    quote,
    escape: options.escape === quote ? "" : (options.escape ?? ""),
    comment: options.comment ?? "",
    multiLine: options.multiLine ?? true,
    trimStart: options.ignoreLeadingWhiteSpace ?? true,
    trimEnd: options.ignoreTrailingWhiteSpace ?? true,
  };
}

/** Passes the rows to skip, and the line with which Excel is told the separator. */
function preamble(head: string, skipRows: number): { top: Place; named: string | undefined } {
  const lines = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  let [index, line] = [0, 1];
  let named: string | undefined;
  while (index < head.length) {
    const hint = /^"?sep=(.)"?[,;\t]*$/i.exec(lines.exec(head)?.[1] ?? "");
    if (!hint && line > skipRows) break;
    named ??= hint?.[1];
    [index, line] = [lines.lastIndex, line + 1];
  }
  return { top: { index, line }, named };
}

function sampleOf(head: string, top: Place, final: boolean, dialect: Dialect): Sampled[] {
  const records = new CsvRecords(head, top.line, final, dialect);
  records.index = top.index;
  const sample: Sampled[] = [];
  while (sample.length < SAMPLED_RECORDS) {
    const record = records.next();
    if (!record) break;
    if (record.fault || usedWidth(record) > 0)
      sample.push({ ...record, next: { index: records.index, line: records.line } });
  }
  return sample;
}

/** Ranks a separator by how many records have as many cells as the first, then by that number. */
function regularity(records: readonly CsvRecord[]): number {
  const width = records[0]?.cells.length ?? 0;
  const alike = records.filter(({ cells }) => cells.length === width).length;
  return width > 1 ? alike * 1e5 + width : width - 1;
}

/** The first record, unless it and those after it are a title: much narrower than the table, or set apart from it. */
function likelyHeader(sample: readonly Sampled[]): number {
  const width = commonest(sample.map(usedWidth));
  // An index column has no name.
  const filled = ({ cells }: CsvRecord): number => cells.filter((cell, index) => cell || index === 0).length;
  const found = sample.findIndex((record) => usedWidth(record) >= width && filled(record) > width / 2);
  const [header, above] = [sample[found], sample[found - 1]];
  if (!header || !above || header.cells.some((cell) => cell !== null && /^[-+]?\d[\d.,:/ -]*$/.test(cell))) return 0;
  const setApart = above.next.line < header.line;
  return setApart || sample.slice(0, found).every((record) => filled(record) <= width / 2) ? found : 0;
}

/** Of equally common numbers, the greatest. */
function commonest(numbers: readonly number[]): number {
  const count = (number: number): number => numbers.filter((other) => other === number).length;
  return [...new Set(numbers)].sort((left, right) => count(right) - count(left) || right - left)[0] ?? 0;
}
