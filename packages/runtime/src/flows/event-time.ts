import type { Watermark } from "@millrace/plan";

/** Where a flow's event time stands, in milliseconds since the epoch. It commits with the checkpoint. */
export type EventTime = {
  /** The watermark that the last batch ran under. */
  readonly applied?: number | undefined;
  /** The watermark that the next batch will run under. */
  readonly watermark?: number | undefined;
  readonly inputs: readonly InputTime[];
  /** When, by the clock, an idle timeout next passes. Absent if nothing waits for the watermark. */
  readonly idleAt?: number | undefined;
};

/** The greatest event time that an input has given, and when by the clock it last gave a row. */
type InputTime = { readonly greatest?: number | undefined; readonly heardAt: number };

/** What one batch saw of an input that has a watermark. */
export interface Sighting extends Pick<Watermark, "delayMs" | "idleTimeoutMs"> {
  readonly hasRows: boolean;
  readonly greatest: number | undefined;
}

export interface Moment {
  /** When the batch's input was surveyed: no input is known to have been quiet for longer. */
  readonly now: number;
  /** Whether any state waits for the watermark. */
  readonly waiting: boolean;
}

/**
 * The event time after a batch. An input's watermark is its greatest time, less its delay, plus the whole
 * idle timeouts that it has been quiet for. The flow's is the least of those, and never falls.
 */
export function advance(before: EventTime | undefined, sightings: readonly Sighting[], moment: Moment): EventTime {
  const { now, waiting } = moment;
  const known = before?.inputs.length === sightings.length ? before.inputs : [];
  const inputs = sightings.map(({ hasRows, greatest: seen, delayMs, idleTimeoutMs }, index) => {
    const earlier = known[index];
    const greatest = later(earlier?.greatest, seen);
    const heardAt = hasRows || !earlier ? now : earlier.heardAt;
    const quietMs = Math.max(0, now - heardAt);
    const idleMs = idleTimeoutMs === undefined ? 0 : Math.floor(quietMs / idleTimeoutMs) * idleTimeoutMs;
    // An input that has given no time holds the watermark back, until it is idle.
    const unknown = idleMs > 0 ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
    return {
      stored: { greatest, heardAt },
      watermark: greatest === undefined ? unknown : greatest - delayMs + idleMs,
      idleAt: heardAt + idleMs + (idleTimeoutMs ?? Number.POSITIVE_INFINITY),
    };
  });
  const least = (times: readonly number[]): number | undefined => [Math.min(...times)].find(Number.isFinite);
  return {
    applied: before?.watermark,
    watermark: later(before?.watermark, least(inputs.map(({ watermark }) => watermark))),
    inputs: inputs.map(({ stored }) => stored),
    idleAt: waiting ? least(inputs.map(({ idleAt }) => idleAt)) : undefined,
  };
}

function later(one: number | undefined, other: number | undefined): number | undefined {
  return one === undefined || other === undefined ? (one ?? other) : Math.max(one, other);
}
