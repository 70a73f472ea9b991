import type { Schema } from "../schema/types.ts";

/** How files are read. The names are Spark's. */
export interface FileOptions<S extends Schema | undefined = Schema> {
  readonly format?: "csv" | "tsv" | "json" | "jsonl" | "text" | "parquet";
  /** The columns. Without it, they are inferred once and stored. */
  readonly schema?: S;
}

export interface FileStreamOptions<S extends Schema | undefined = Schema> extends FileOptions<S> {
  readonly maxFilesPerTrigger?: number;
}
