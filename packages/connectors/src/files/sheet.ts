import type { DataType, JsonNode, Value } from "@millrace/plan";
import type { Stop } from "./mark.ts";
import type { OpenFile } from "./open-file.ts";
import type { ReadOptions } from "./options.ts";

/** One pass through one file. */
export interface Scan {
  readonly file: OpenFile;
  readonly options: ReadOptions;
  /** The names of the columns to look for. Empty while they are being inferred. */
  readonly wanted: readonly string[];
  /** `what` continues a sentence that starts with the file's name. */
  warn(code: string, what: string, hint?: string): void;
}

export interface RawRecord<Cell> {
  /** In a file without lines, the record's number. */
  readonly line: number;
  /** As it was written. Empty if it wasn't text. */
  readonly text: string;
  /** By the sheet's names. One that the record doesn't mention is undefined. */
  readonly cells: readonly (Cell | undefined)[];
  /** Why it couldn't be split into cells. */
  readonly fault?: string | undefined;
}

/** Some records of a file, split into cells under the file's own names. Every format is read as these. */
export type Sheet = TextSheet | TypedSheet;

export interface TextSheet {
  readonly kind: "csv" | "json" | "text";
  readonly names: readonly string[];
  readonly records: readonly RawRecord<JsonNode>[];
  readonly separator?: string;
}

export interface TypedSheet {
  readonly kind: "typed";
  readonly names: readonly string[];
  readonly types: readonly DataType[];
  readonly records: readonly RawRecord<Value>[];
}

export type Sheets = AsyncGenerator<Sheet, Stop, void>;

/** A file's names match columns by this key: in any case, padding or Unicode form. */
export function columnKey(name: string): string {
  return name.trim().normalize().toLowerCase();
}

const LONGEST_EXCERPT = 80;

/** Text in quotes, cut to suit a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text);
}

export function listed(names: readonly string[]): string {
  return names.slice(0, 8).map(quoted).join(", ") + (names.length > 8 ? ` and ${names.length - 8} more` : "");
}
