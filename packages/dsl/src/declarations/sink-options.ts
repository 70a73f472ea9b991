export type SinkOptions = ConsoleSinkOptions | FileSinkOptions | CsvSinkOptions;

interface ConsoleSinkOptions {
  readonly format: "console";
  /** How many rows of each batch to print. Default: 20. */
  readonly numRows?: number;
  /** Whether text is cut at 20 characters. Default: true. */
  readonly truncate?: boolean;
}

interface FileSinkOptions {
  /** `"json"` writes JSON Lines. */
  readonly format: "parquet" | "json";
  /** The folder, which gets one file for each batch. A relative path starts at the project. */
  readonly path: string;
}

interface CsvSinkOptions extends Omit<FileSinkOptions, "format"> {
  readonly format: "csv";
  /** Default: true. */
  readonly header?: boolean;
  /** Default: a comma. */
  readonly sep?: string;
  /** Whether text that a spreadsheet would run as a formula gets an apostrophe before it. Default: true. */
  readonly escapeFormulas?: boolean;
}
