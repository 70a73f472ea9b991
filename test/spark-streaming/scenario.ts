import type { Cell } from "../spark-differential/answer.ts";

export type Rows = readonly (readonly Cell[])[];

/** A streaming query and all of its input. */
export interface Scenario {
  readonly name: string;
  /** Each stream's columns, as `name TYPE, …`. */
  readonly streams: Readonly<Record<string, string>>;
  /** Static tables, which never change. */
  readonly tables?: Readonly<Record<string, { readonly columns: string; readonly rows: Rows }>>;
  /** Defines the stream `deduplicated`, since SQL has no words for these methods. */
  readonly deduplicated?: Deduplication;
  readonly sql: string;
  readonly outputMode: "append" | "update" | "complete";
  /** The rows that arrive together, by stream. Each step is one micro-batch. */
  readonly steps: readonly Readonly<Record<string, Rows>>[];
  /** All steps are waiting at the start, so a no-data batch can only follow the last. Otherwise each finds the query idle. */
  readonly backlog?: true;
}

export interface Deduplication {
  /** The streaming query that the method is called on. */
  readonly sql: string;
  readonly method: "dropDuplicates" | "dropDuplicatesWithinWatermark";
  /** All of them, when absent. */
  readonly columns?: readonly string[];
}

const START_MS = Date.UTC(2024, 0, 1);

/** The timestamp this many seconds into 2024, to the microsecond. */
export function at(seconds: number): string {
  const whole = Math.floor(seconds);
  const clock = new Date(START_MS + whole * 1000).toISOString().slice(0, 19).replace("T", " ");
  return `${clock}.${String(Math.round((seconds - whole) * 1e6)).padStart(6, "0")}`;
}

/** A row of a stream whose columns are a time in seconds, a key and a value. */
export type Event = readonly [seconds: number | null, key: string | null, value: number | null];

export function rowsOf(events: readonly Event[]): Rows {
  return events.map(([seconds, ...rest]) => [seconds === null ? null : at(seconds), ...rest]);
}

export const EVENT_COLUMNS = "ts TIMESTAMP, k STRING, v INT";

/** The stream `events` with a watermark five seconds behind, for a FROM clause. */
export const EVENTS = "STREAM events WATERMARK ts DELAY OF INTERVAL 5 SECONDS";

/** The input of a scenario whose one stream is `events`, a step an argument. */
export function events(...steps: readonly (readonly Event[])[]): Pick<Scenario, "streams" | "steps"> {
  return { streams: { events: EVENT_COLUMNS }, steps: steps.map((step) => ({ events: rowsOf(step) })) };
}
