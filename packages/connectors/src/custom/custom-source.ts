import type { Json } from "@millrace/plan";

/**
 * A source of your own, such as an API or a queue. Its positions commit together with its rows, so each
 * row is taken exactly once, provided that reading between the same two positions gives the same rows.
 *
 * @typeParam Row - The objects that `read` gives.
 * @typeParam Position - A place in the source, as plain JSON: an offset, a cursor, a version.
 * @typeParam Schema - What describes the columns.
 */
export interface CustomSource<Row = unknown, Position extends Json = Json, Schema = unknown> {
  /** Identifies the source's checkpoints: keep it stable. */
  readonly name: string;
  /** The columns: a zod object, or SQL text such as `"id BIGINT NOT NULL, body STRING"`. */
  readonly schema: Schema;
  /**
   * Fixes where the input ends now. Gives `previous`, or undefined, when there is nothing new.
   * `previous` is the position read so far, and is undefined at first.
   */
  latest(previous: Position | undefined): Position | undefined | Promise<Position | undefined>;
  /** The rows after `start`, up to and including `end`. `start` is undefined at first, and in every batch read. */
  read(start: Position | undefined, end: Position): CustomRows<Row> | Promise<CustomRows<Row>>;
  /** Calls back when there may be new input, and returns the function that stops it. Without it, the source is polled. */
  watch?(onChange: () => void): () => void;
  /** Called when the last flow that reads the source has stopped. */
  close?(): void | Promise<void>;
}

/** An array, a generator or an async generator of rows. */
export type CustomRows<Row> = Iterable<Row> | AsyncIterable<Row>;
