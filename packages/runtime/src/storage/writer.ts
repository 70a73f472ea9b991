import { EventEmitter } from "node:events";
import type { Engine } from "@millrace/engine";
import { type Clock, Mutex } from "@millrace/plan";
import type { EventLog } from "../logs/event-log.ts";
import { appendPush, type Push, type PushResult } from "../logs/pushed-log.ts";

/** The right to write a pipeline's storage. */
export class Writer {
  readonly engine: Engine;
  readonly events: EventLog;
  readonly clock: Clock;
  readonly #pushing = new Mutex();
  readonly #pushes = new EventEmitter().setMaxListeners(0);

  constructor(engine: Engine, events: EventLog, clock: Clock) {
    this.engine = engine;
    this.events = events;
    this.clock = clock;
  }

  async push(push: Push): Promise<PushResult> {
    const result = await this.#pushing.run(() => appendPush(this.engine, push, this.clock.now()));
    if (result.rows > 0) for (const log of [push.log.name, push.formerName ?? ""]) this.#pushes.emit(log);
    return result;
  }

  /** Holds pushes back while their logs may be renamed or reshaped. */
  betweenPushes<T>(work: () => Promise<T>): Promise<T> {
    return this.#pushing.run(work);
  }

  watchPushes(log: string, onPush: () => void): () => void {
    this.#pushes.on(log, onPush);
    return () => void this.#pushes.off(log, onPush);
  }
}
