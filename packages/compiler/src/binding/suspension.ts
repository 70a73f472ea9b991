/** Thrown through a definition to stop it. It is no `Error`: nobody reports it, and it needs no stack. */
export abstract class Interruption {}

/** The definition can run again once `prepare` has finished. */
export class Suspension extends Interruption {
  constructor(readonly prepare: () => Promise<void>) {
    super();
  }
}

/** Runs `work` from its start as often as a binder suspends it. */
export async function resolveSuspended<T>(work: () => T): Promise<T> {
  for (;;) {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Suspension)) throw thrown;
      await thrown.prepare();
    }
  }
}

/** Asynchronous results for synchronous callers. A failure is a result too, thrown at each later request. */
export class AwaitedResults<T> {
  private readonly outcomes = new Map<string, { readonly value: T } | { readonly error: unknown }>();

  has(key: string): boolean {
    return this.outcomes.has(key);
  }

  get(key: string, compute: () => Promise<T>): T {
    const outcome = this.outcomes.get(key);
    if (outcome && "value" in outcome) return outcome.value;
    if (outcome) throw outcome.error;
    throw new Suspension(async () => {
      try {
        this.outcomes.set(key, { value: await compute() });
      } catch (error) {
        this.outcomes.set(key, { error });
      }
    });
  }
}
