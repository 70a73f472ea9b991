import { type Clock, sleepUntil } from "@millrace/plan";
import type { Cell, OpenTransaction } from "./database.ts";

const LOOK_EVERY_MS = 25;

export interface Cleared {
  /** The greatest cursor known to have nothing uncommitted below it. */
  readonly safe: Cell;
  /** What holds back a greater one. */
  readonly blocker: OpenTransaction | undefined;
}

/**
 * Finds how far a cursor may be read. A transaction can take its cursor value early and commit late, but only one that
 * was open when a greater value was seen. So a value is safe once every transaction open at that moment has ended.
 */
export class Horizon {
  readonly #clock: Clock;
  #safe: Cell = null;
  /** The oldest value that isn't safe yet. It is kept, so that a stream of overlapping transactions can't starve it. */
  #waiting: { readonly value: Cell; readonly transactions: readonly OpenTransaction[] } | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** `latest` must have been read before this call. It waits up to `waitMs`, once for each value. */
  async clear(
    latest: Cell,
    listOpen: () => Promise<OpenTransaction[]>,
    waitMs: number,
    signal: AbortSignal | undefined,
  ): Promise<Cleared> {
    const open = await listOpen();
    this.#recheck(open);
    if (!this.#waiting) {
      this.#waiting = { value: latest, transactions: open };
      const deadline = this.#clock.now() + waitMs;
      for (this.#recheck(open); this.#waiting && this.#clock.now() < deadline; this.#recheck(await listOpen())) {
        await sleepUntil(this.#clock, this.#clock.now() + LOOK_EVERY_MS, signal);
        signal?.throwIfAborted();
      }
    }
    return { safe: this.#safe, blocker: this.#waiting?.transactions[0] };
  }

  #recheck(open: readonly OpenTransaction[]): void {
    if (!this.#waiting) return;
    const { value, transactions: before } = this.#waiting;
    const mayHavePrepared = before.some(({ prepared }) => !prepared);
    const transactions = open.filter(
      (one) => (one.prepared && mayHavePrepared) || before.some(({ id }) => id === one.id),
    );
    this.#waiting = transactions.length > 0 ? { value, transactions } : undefined;
    if (!this.#waiting) this.#safe = value;
  }
}
