import {
  BIGINT,
  type Clock,
  type Json,
  MillraceError,
  type Row,
  type Source,
  type SourceRequest,
  TIMESTAMP,
} from "@millrace/plan";
import type { Backlog, Chunks, Connector, Progress, SourceReader } from "../connector.ts";
import { CHUNK_ROWS } from "../limits.ts";
import { readOptions, wholeNumber } from "../options.ts";

const OPTIONS = { rowsPerSecond: wholeNumber(1), maxOffsetsPerTrigger: wholeNumber(1) };

/** A fast source announces its rows in groups. */
const SHORTEST_TICK_MS = 10;

/** Value `first` is due at `origin` (in milliseconds), and the rest follow at `rate` a second. `next` is unread. */
type Position = { origin: number; first: number; rate: number; next: number };

/** Counts up from 0 at a steady rate, for trying pipelines out. */
export const rateConnector: Connector = {
  async describe(request: SourceRequest): Promise<Source> {
    const { rowsPerSecond = 1, ...settings } = readOptions("rate source", OPTIONS, request.options);
    if (!request.streaming || request.fields) {
      throw new MillraceError("INVALID_SOURCE", "The rate source is a stream with the columns timestamp and value.", {
        hint: "Read it as a stream, and without a schema.",
      });
    }
    return {
      connector: "rate",
      streaming: true,
      identity: "rate",
      options: { rowsPerSecond },
      settings,
      fields: [
        { name: "timestamp", type: TIMESTAMP, required: true },
        { name: "value", type: BIGINT, required: true },
      ],
      hiddenFields: [],
      watchable: true,
      origin: request.origin,
    };
  },

  open(source: Source, clock: Clock): SourceReader {
    const options = readOptions("rate source", OPTIONS, { ...source.options, ...source.settings });
    const rate = options.rowsPerSecond ?? 1;
    const stops = new Set<() => void>();
    let start: Position | undefined;
    return {
      async survey(progress: Progress): Promise<Backlog> {
        start = resumed(progress.position, rate) ?? { origin: Math.floor(clock.now()), first: 0, rate, next: 0 };
        return backlogAt(clock.now(), start, options.maxOffsetsPerTrigger);
      },
      watch(onChange: () => void): () => void {
        const arm = (): (() => void) => {
          const now = clock.now();
          const due = start ? Math.ceil(Number(timeOf(dueCount(now, start), start)) / 1000) : now + 1000 / rate;
          return clock.at(Math.max(due, now + SHORTEST_TICK_MS), () => {
            cancel = arm();
            onChange();
          });
        };
        let cancel = arm();
        const stop = (): void => cancel();
        stops.add(stop);
        return stop;
      },
      lostInput: async () => undefined,
      async close(): Promise<void> {
        for (const stop of stops) stop();
      },
    };
  },
};

/** A change of rate applies from the next unread value on. */
function resumed(stored: Json | undefined, rate: number): Position | undefined {
  if (typeof stored !== "object" || stored === null || !("next" in stored)) return undefined;
  const [origin, first, next] = [Number(stored.origin), Number(stored.first), Number(stored.next)];
  const position = { origin, first, rate: Number(stored.rate), next };
  if (position.rate === rate) return position;
  return { origin: Number(timeOf(next, position) / 1000n), first: next, rate, next };
}

function timeOf(value: number, { origin, first, rate }: Position): bigint {
  return BigInt(origin) * 1000n + (BigInt(value - first) * 1_000_000n) / BigInt(rate);
}

/** How many values are due by `now`. */
function dueCount(now: number, { origin, first, rate }: Position): number {
  return first + Math.floor(((now - origin) * rate) / 1000) + 1;
}

function backlogAt(now: number, start: Position, limit: number | undefined): Backlog {
  const positionOf = (progress: Progress): Position =>
    resumed(progress.position, start.rate) ?? { origin: Math.floor(now), first: 0, rate: start.rate, next: 0 };
  const unread = (position: Position): number => Math.max(0, dueCount(now, position) - position.next);
  return {
    hasInput: (progress) => unread(positionOf(progress)) > 0,
    next(progress, { limited }) {
      const position = positionOf(progress);
      const count = Math.min(unread(position), (limited ? limit : undefined) ?? Infinity);
      return { kind: "rows", read: () => readValues(position, position.next + count) };
    },
    pending: (progress) => ({ rows: unread(positionOf(progress)) }),
    limits: limit === undefined ? [] : ["maxOffsetsPerTrigger"],
    warnings: [],
  };
}

async function* readValues(position: Position, end: number): Chunks {
  for (let from = position.next; from < end; from += CHUNK_ROWS) {
    const rows = Array.from(
      { length: Math.min(CHUNK_ROWS, end - from) },
      (_, index): Row => [timeOf(from + index, position), BigInt(from + index)],
    );
    yield { rows, rejected: [] };
  }
  return { position: { ...position, next: end }, ledger: [], warnings: [] };
}
