import type { Timetable } from "./timetable.ts";

/** When a flow may run in continuous mode. */
export type Pace =
  /** One batch at each tick of the epoch's grid. With an interval of 0, whenever there is input. */
  | { readonly kind: "interval"; readonly intervalMs: number; readonly onOverrun: "start" | "wait" }
  /** All that is there at each time. `lastRun` is when it last did so. */
  | { readonly kind: "schedule"; readonly next: Timetable; readonly lastRun: number | undefined }
  /** All that is there, once for each start. */
  | { readonly kind: "once" };

/** The first moment that suits the pace, from `time` on. */
export function firstTick(pace: Pace, time: number): number {
  if (pace.kind === "schedule") return pace.next(time - 1);
  return pace.kind === "once" || pace.intervalMs === 0 ? time : Math.ceil(time / pace.intervalMs) * pace.intervalMs;
}

/** The earliest start after a run from `start` to `end`. Ticks that passed meanwhile count as one. */
export function nextStart(pace: Pace, start: number, end: number): number {
  if (pace.kind === "schedule") return pace.next(start);
  if (pace.kind === "once" || pace.intervalMs === 0) return end;
  const next = Math.floor(start / pace.intervalMs) * pace.intervalMs + pace.intervalMs;
  return pace.onOverrun === "wait" ? Math.max(next, firstTick(pace, end)) : next;
}
