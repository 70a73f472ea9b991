import type { CatalogChange, Engine } from "@millrace/engine";
import type { Clock } from "@millrace/plan";
import { EVENT_LOG, type EventDraft, eventRow, type PipelineEvent } from "./event.ts";

const SEQUENCE_PROPERTY = "lastEvent";
/** While nothing can be written, as on a full disk, the oldest events past this many are given up. */
const MAX_WAITING = 10_000;

/** Writes events. One that tells of a commit is part of it; the others ride with the next commit or flush. */
export class EventLog {
  updateId: string | undefined;
  readonly #engine: Engine;
  readonly #clock: Clock;
  readonly #announce: (event: PipelineEvent) => void;
  #sequence: number;
  #waiting: PipelineEvent[] = [];

  private constructor(engine: Engine, clock: Clock, announce: (event: PipelineEvent) => void, sequence: number) {
    this.#engine = engine;
    this.#clock = clock;
    this.#announce = announce;
    this.#sequence = sequence;
  }

  static async open(engine: Engine, clock: Clock, announce: (event: PipelineEvent) => void): Promise<EventLog> {
    const { properties } = await engine.catalog();
    return new EventLog(engine, clock, announce, Number(properties.get(SEQUENCE_PROPERTY) ?? 0));
  }

  record(draft: EventDraft): void {
    const event = this.#stamp(draft);
    if (this.#waiting.push(event) > MAX_WAITING) this.#waiting.shift();
    this.#announce(event);
  }

  /** Commits the drafts and the waiting events with whatever `commit` does. */
  async commitWith(drafts: readonly EventDraft[], commit: (changes: CatalogChange[]) => Promise<void>): Promise<void> {
    const waiting = this.#waiting.splice(0);
    const own = drafts.map((draft) => this.#stamp(draft));
    const rows = [...waiting, ...own].map(eventRow);
    const changes: CatalogChange[] = [
      { kind: "appendRows", table: EVENT_LOG, rows, time: this.#clock.now() },
      { kind: "setProperty", key: SEQUENCE_PROPERTY, value: this.#sequence },
    ];
    try {
      await commit(rows.length > 0 ? changes : []);
    } catch (error) {
      this.#waiting = [...waiting, ...this.#waiting].slice(-MAX_WAITING);
      throw error;
    }
    for (const event of own) this.#announce(event);
  }

  /** Never fails: listeners have heard the events already, and they wait for the next try. */
  async flush(): Promise<void> {
    await this.commitWith([], (changes) => this.#engine.alter(changes)).catch(() => undefined);
  }

  #stamp({ type, message, level = "INFO", flow, dataset, details = {} }: EventDraft): PipelineEvent {
    this.#sequence += 1;
    const timestamp = new Date(this.#clock.now());
    return { sequence: this.#sequence, timestamp, updateId: this.updateId, level, type, flow, dataset, message, details };
  }
}
