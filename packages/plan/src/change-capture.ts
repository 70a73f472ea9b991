import type { Binder } from "./declaration.ts";
import type { Column, Expr } from "./expression.ts";

/** An expression over a row of a flow's source. */
export type RowExpression = (columns: readonly Column[], binder: Binder) => Expr;

/** Some columns: those named, or all but those. */
export interface ColumnChoice {
  readonly except: boolean;
  readonly names: readonly string[];
}

/** How a flow applies its rows to its target as changes, as the user wrote it. */
export interface CaptureDeclaration {
  /** Whether the query gives whole snapshots, and not a stream of changes. */
  readonly fromSnapshots: boolean;
  readonly keys: readonly string[];
  /** None for snapshots that are ordered by the time at which they are seen. */
  readonly sequenceBy: readonly RowExpression[];
  readonly applyAsDeletes?: RowExpression | undefined;
  readonly applyAsTruncates?: RowExpression | undefined;
  readonly ignoreNullUpdates: boolean;
  readonly columns?: ColumnChoice | undefined;
  readonly scdType: 1 | 2;
  readonly trackHistory?: ColumnChoice | undefined;
}

/**
 * A checked `CaptureDeclaration`. Its flow's plan gives events: the target's fields, then the sequence
 * value, then one of `OPERATIONS`.
 */
export interface ChangeCapture
  extends Pick<CaptureDeclaration, "keys" | "ignoreNullUpdates" | "scdType" | "trackHistory"> {
  /** "timed snapshots" have no version of their own: the runtime gives each the time of its batch. */
  readonly input: "changes" | "versioned snapshots" | "timed snapshots";
  /** Equal for captures that can share stored history. */
  readonly signature: string;
  /** The source's columns that the sequence value comes from. Flows that share a table may differ in this. */
  readonly sequencedBy: string;
}

/** Of two events with one key and sequence value, the one whose operation is greater comes later, and so wins. */
export const OPERATIONS = { delete: 0, upsert: 1, truncate: 2 } as const;

export const START_AT = "__START_AT";
export const END_AT = "__END_AT";
