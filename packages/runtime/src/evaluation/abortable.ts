import type { Chunks } from "@millrace/connectors";

/** How long work in hand may take to finish before it is given up. */
export const GRACE_MS = 10_000;

/**
 * Stops waiting when the signal aborts, so that code which never answers can't keep an update from stopping. The work
 * itself goes on, so it must be nothing that commits.
 */
export function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    if (signal.aborted) giveUp();
    signal.addEventListener("abort", giveUp);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", giveUp));
  });
}

export async function* abortableChunks(chunks: Chunks, signal: AbortSignal): Chunks {
  try {
    for (;;) {
      const next = await abortable(chunks.next(), signal);
      if (next.done) return next.value;
      yield next.value;
    }
  } catch (error) {
    // Lets the reader clean up, whenever it comes back.
    chunks.throw(error).catch(() => undefined);
    throw error;
  }
}
