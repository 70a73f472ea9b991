import type { Field } from "./data-type.ts";
import type { Origin } from "./error.ts";
import type { Json, Row } from "./values/value.ts";

/** The checks of a user's schema that types can't express. Gives the row to keep, or why it is rejected. */
export type RowCheck = (row: Row) => Row | { readonly rejected: string };

/** A source as the user wrote it, in TypeScript or SQL. */
export interface SourceRequest {
  /** Such as "files" or "rate". */
  readonly connector: string;
  readonly streaming: boolean;
  /** Under Spark's names, in any case. SQL gives every value as text. */
  readonly options: Readonly<Record<string, unknown>>;
  /** Absent when the connector is to infer them. */
  readonly fields?: readonly Field[] | undefined;
  /** Types for some of the columns to infer. */
  readonly hints?: readonly Field[] | undefined;
  readonly check?: RowCheck | undefined;
  /** A user's own source. */
  readonly implementation?: unknown;
  readonly origin: Origin | undefined;
}

/** A source that its connector has checked. */
export interface Source {
  readonly connector: string;
  readonly streaming: boolean;
  /** What is read, such as "files:data/orders". A checkpoint belongs to it. It holds no secret or machine path. */
  readonly identity: string;
  /** The options that decide which rows it gives. They are part of a flow's fingerprint. */
  readonly options: Readonly<Record<string, Json>>;
  /** The options that don't: batch limits, credentials, resolved paths. They are never shown or stored. */
  readonly settings: Readonly<Record<string, Json>>;
  /** The absolute path of a folder whose every file it reads. */
  readonly folder?: string | undefined;
  readonly fields: readonly Field[];
  /** Columns that appear only when selected. */
  readonly hiddenFields: readonly Field[];
  /** Set when `fields` were inferred: the key under which they are stored. */
  readonly schemaKey?: string | undefined;
  /** Whether a change can be seen without reading the data. */
  readonly watchable: boolean;
  readonly check?: RowCheck | undefined;
  readonly implementation?: unknown;
  readonly origin: Origin | undefined;
}
