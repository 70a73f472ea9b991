import type { Connection, Driver } from "@millrace/engine";
import { MillraceError } from "@millrace/plan";

/** When the step fails: before it has any effect, or after it has had all, as when only the answer is lost. */
export type Timing = "before" | "after";

/** Counts a driver's statements, and fails one of them. A full disk goes on failing every later commit too. */
export class Fault {
  steps = 0;

  constructor(
    readonly at = Number.POSITIVE_INFINITY,
    readonly kind: Timing | "full disk" = "before",
  ) {}

  inject(driver: Driver): Driver {
    return { ...driver, connect: async (use) => this.#connection(await driver.connect(use)) };
  }

  #connection(real: Connection): Connection {
    return {
      run: async (commands) => {
        let changed = 0;
        for (const command of commands) changed = await this.#step(() => real.run([command]), command === "COMMIT");
        return changed;
      },
      rows: (...args) => this.#step(() => real.rows(...args)),
      page: (...args) => this.#step(() => real.page(...args)),
      loadFiles: (...args) => this.#step(() => real.loadFiles(...args)),
      release: (cleanUp) => real.release(cleanUp),
    };
  }

  async #step<T>(work: () => Promise<T>, commits = false) {
    const step = this.steps++;
    if (step !== this.at && !(this.kind === "full disk" && commits && step > this.at)) return work();
    if (this.kind === "after") await work();
    throw new MillraceError("STORAGE_FAILED", `Step ${step} failed.`, { transient: true });
  }
}
