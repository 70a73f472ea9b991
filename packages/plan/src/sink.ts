import type { Field } from "./data-type.ts";
import type { Origin } from "./error.ts";

/** A sink as the user wrote it, in TypeScript or SQL. */
export interface SinkRequest {
  /** Such as "kafka" or "parquet". */
  readonly format: string;
  /** Under Spark's names, in any case. SQL gives every value as text. They may hold secrets. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly origin: Origin | undefined;
}

/** What a sink is checked against. */
export interface SinkContext {
  /** Where relative paths start. */
  readonly root: string;
  /** The columns of the rows that it will get. */
  readonly fields: readonly Field[];
}
