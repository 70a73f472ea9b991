import type { Field } from "@millrace/plan";
import { formatOfPath } from "../format.ts";
import type { OpenFile } from "../open-file.ts";
import { isPacing, type ReadOptions, rescueColumn } from "../options.ts";
import { partitionsOf } from "../partitions.ts";
import { columnKey } from "../sheet.ts";
import { sheetsOf } from "../sheets-of.ts";
import type { FileSlice } from "../slice.ts";
import { csvLine, jsonLine } from "./spellings.ts";

/** How a file would be laid out if it were plain, as its start shows. */
export interface PlainLayout {
  readonly format: "csv" | "json" | "parquet";
  readonly separator?: string;
  /** The file's columns. */
  readonly names: readonly string[];
  /** For a text file, where its records start and what each must match. */
  readonly records?: { readonly offset: number; readonly line: number; readonly pattern: RegExp };
}

/** Any other option may change how a plain spelling is read. */
const HARMLESS: ReadonlySet<string> = new Set<keyof ReadOptions>([
  "format",
  "sep",
  "header",
  "multiLine",
  "mode",
  "schemaEvolutionMode",
  "rescuedDataColumn",
  "inferColumnTypes",
  "inferTimestamp",
  "partitionColumns",
  "mergeSchema",
]);

/** A wider line would make a pattern that is too large to compile. */
const MOST_COLUMNS = 500;

export async function plainLayout(file: OpenFile, head: Buffer, slice: FileSlice): Promise<PlainLayout | undefined> {
  const { options, fields } = slice;
  const spelling = Object.entries(options).filter(([name, value]) => value !== undefined && changesSpelling(name));
  if (spelling.length > 0 || options.header === false || fields.length > MOST_COLUMNS) return undefined;
  const rescue = rescueColumn(options);
  const elsewhere = [rescue ?? [], partitionsOf(file.part.key, options).map(([name]) => name)].flat().map(columnKey);
  const wanted = fields.filter(({ name }) => !elsewhere.includes(columnKey(name)));
  const fits = (names: readonly string[]): boolean => {
    const keys = new Set(names.map(columnKey));
    const distinct = keys.size === names.length && !keys.has("") && !elsewhere.some((key) => keys.has(key));
    const most = rescue === undefined ? MOST_COLUMNS : wanted.length;
    return distinct && names.length <= most && wanted.every(({ name }) => keys.has(columnKey(name)));
  };
  const firstLine = head.subarray(0, head.indexOf("\n") + 1);
  const format = options.format ?? formatOfPath(file.part.key);
  if (wanted.length === 0 || format === undefined || format === "text") return undefined;
  if (format === "json") return jsonLayout(firstLine.toString(), wanted, fits);
  if (format === "parquet") {
    for await (const { names } of sheetsOf({ file, options, wanted: [], warn: () => undefined })) {
      return fits(names) ? { format, names } : undefined;
    }
    return undefined;
  }
  const [, header = "", lineEnd = ""] = /^\ufeff?([^\r\n]*)(\r?\n)$/.exec(firstLine.toString()) ?? [];
  const separator = options.sep ?? (format === "tsv" ? "\t" : ",");
  const names = header.split(separator).map((cell) => cell.replace(/^"([^"]*)"$/, "$1"));
  if (!/^[,;|\t]$/.test(separator) || names.some((name) => name.includes('"')) || !fits(names)) return undefined;
  const columns = names.map((name) => wanted.find((field) => columnKey(field.name) === columnKey(name)));
  const pattern = csvLine(columns, separator, lineEnd);
  return pattern && { format: "csv", separator, names, records: { offset: firstLine.length, line: 2, pattern } };
}

function changesSpelling(option: string): boolean {
  return !HARMLESS.has(option) && !isPacing(option) && !/^(path|recursive|modified)/.test(option);
}

/** Later records are expected to keep the first one's order of keys. */
function jsonLayout(
  firstLine: string,
  wanted: readonly Field[],
  fits: (names: readonly string[]) => boolean,
): PlainLayout | undefined {
  const place = ({ name }: Field): number => `${firstLine}"${name}":`.indexOf(`"${name}":`);
  const fields = wanted.toSorted((left, right) => place(left) - place(right));
  const [names, pattern] = [fields.map(({ name }) => name), jsonLine(fields)];
  return pattern && fits(names) ? { format: "json", names, records: { offset: 0, line: 1, pattern } } : undefined;
}
