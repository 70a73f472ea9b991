import { Mutex } from "@millrace/plan";

/** Lets a limited number of pieces of work run at once, in the order of asking. */
export class Slots {
  #free: number;
  readonly #turns = new Map<string, Mutex>();
  readonly #waiting: (() => void)[] = [];

  constructor(count: number) {
    this.#free = count;
  }

  /** Pieces of work with the same `exclusive` key take turns. */
  run<T>(work: () => Promise<T>, exclusive?: string): Promise<T> {
    if (exclusive === undefined) return this.#inSlot(work);
    const turn = this.#turns.get(exclusive) ?? new Mutex();
    this.#turns.set(exclusive, turn);
    return turn.run(() => this.#inSlot(work));
  }

  async #inSlot<T>(work: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free -= 1;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#free += 1;
    }
  }
}
