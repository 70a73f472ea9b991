import type { PostgresAccess } from "../query/database-options.ts";
import type { KafkaAccess } from "../query/kafka-options.ts";

export type SinkOptions =
  ConsoleSinkOptions | FileSinkOptions | CsvSinkOptions | KafkaSinkOptions | PostgresSinkOptions;

/** Writes the column `value`, and `key`, `headers`, `topic` and `partition` if there are any. */
interface KafkaSinkOptions extends KafkaAccess {
  readonly format: "kafka";
  /** Overrides the column `topic`. */
  readonly topic?: string;
  /** Default: none. */
  readonly "kafka.compression.type"?: "none" | "gzip" | "snappy" | "lz4" | "zstd";
  /** The longest that one batch may take. Default: 5 minutes. */
  readonly "kafka.transaction.timeout.ms"?: number;
  /** The most bytes in one request. Default: 512 KB. */
  readonly "kafka.batch.size"?: number;
}

interface PostgresSinkOptions extends PostgresAccess {
  readonly format: "postgres";
  /** `name` or `schema.name`. It is created if it is missing. */
  readonly table: string;
  /** Upserts by these columns. Without them, rows are appended. */
  readonly keys?: readonly string[];
  /** Holds each flow's last batch id. Default: `millrace_batches`, in the table's schema. */
  readonly progressTable?: string;
}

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
