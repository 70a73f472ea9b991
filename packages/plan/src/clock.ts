/** Time, as everything that waits or stamps sees it. Tests inject their own. */
export interface Clock {
  /** Milliseconds since the epoch. */
  now(): number;
  /** Calls back once, at `time` or soon after. Returns the function that cancels it. */
  at(time: number, callback: () => void): () => void;
}

/** Long waits are cut into steps, so that a suspended laptop or a corrected clock is noticed. */
const LONGEST_STEP_MS = 30_000;

export const systemClock: Clock = {
  now: (): number => Date.now(),
  at(time: number, callback: () => void): () => void {
    const wait = (): NodeJS.Timeout => setTimeout(step, Math.min(Math.max(time - Date.now(), 0), LONGEST_STEP_MS));
    const step = (): void => {
      if (Date.now() >= time) callback();
      else timer = wait();
    };
    let timer = wait();
    return () => clearTimeout(timer);
  },
};

/** Resolves at `time`, or as soon as the signal aborts. */
export function sleepUntil(clock: Clock, time: number, signal?: AbortSignal): Promise<void> {
  if (signal?.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const wake = (): void => {
      cancel();
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    const cancel = clock.at(time, wake);
    signal?.addEventListener("abort", wake);
  });
}

/** A clock that moves only when told to. */
export class ManualClock implements Clock {
  #now: number;
  readonly #timers = new Set<{ readonly time: number; readonly callback: () => void }>();

  constructor(start = 0) {
    this.#now = start;
  }

  now(): number {
    return this.#now;
  }

  at(time: number, callback: () => void): () => void {
    const timer = { time, callback };
    this.#timers.add(timer);
    return () => this.#timers.delete(timer);
  }

  /** Fires the timers that fall due, in order. `settle` waits for the work that each one starts. */
  async advance(milliseconds: number, settle: () => Promise<void> = nextTurn): Promise<void> {
    const end = this.#now + milliseconds;
    for (;;) {
      await settle();
      const [timer] = [...this.#timers].filter(({ time }) => time <= end).sort((a, b) => a.time - b.time);
      if (!timer) break;
      this.#timers.delete(timer);
      this.#now = Math.max(this.#now, timer.time);
      timer.callback();
    }
    this.#now = Math.max(this.#now, end);
  }
}

/** Lets timers, signals and I/O callbacks run. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
