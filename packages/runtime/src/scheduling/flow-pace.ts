import type { Flow } from "@millrace/compiler";
import { formatDuration, type Schedule } from "@millrace/plan";
import type { Method } from "../flows/refresher.ts";

const RECOMPUTE_INTERVAL_MS = 60_000;
const UNWATCHED_INTERVAL_MS = 600_000;

/** How a flow is paced in continuous mode, with the defaults applied. */
export type FlowPace = {
  /** In words. */
  readonly description: string;
  /** Where it came from. */
  readonly source: string;
} & (
  | { readonly kind: "interval"; readonly intervalMs: number; readonly onOverrun: "start" | "wait" }
  | { readonly kind: "schedule"; readonly schedule: Schedule }
  | { readonly kind: "once" }
);

export function paceOf(flow: Flow, method: () => Method): FlowPace {
  const { pacing } = flow;
  if (flow.once) return { kind: "once", description: "once", source: "a backfill" };
  if (!pacing) return defaultPace(flow, method());
  const source = pacing.setBy === "dataset" ? "set on the dataset" : "set in the pipeline's configuration";
  if (pacing.kind === "interval") return every(pacing.intervalMs, source);
  if (pacing.kind === "schedule") {
    const { schedule } = pacing;
    return {
      kind: "schedule",
      schedule,
      description: `on the schedule "${schedule.cron}" (${schedule.timezone ?? "UTC"})`,
      source,
    };
  }
  const { trigger } = pacing;
  switch (trigger.kind) {
    case "processingTime":
      return every(trigger.intervalMs, source, trigger.onOverrun);
    case "continuous":
      // Each batch is on disk before it is seen, which keeps any promise about how often progress is.
      return { ...every(0, source), description: "as each record arrives" };
    case "once":
      return { kind: "once", description: "once a start, in one batch", source };
    case "availableNow":
      return { kind: "once", description: "once a start", source };
  }
}

function defaultPace(flow: Flow, { technique }: Method): FlowPace {
  if (flow.streaming) return every(0, "the default for a stream");
  if ([...flow.sources.keys()].some(({ watchable }) => !watchable)) {
    return every(UNWATCHED_INTERVAL_MS, "the default for a view over a source that can't be watched");
  }
  return technique === "recompute"
    ? every(RECOMPUTE_INTERVAL_MS, "the default for a recomputed view")
    : every(0, "the default for an incremental view");
}

function every(intervalMs: number, source: string, onOverrun: "start" | "wait" = "start"): FlowPace {
  const description = intervalMs === 0 ? "as soon as there is input" : `every ${formatDuration(intervalMs)}`;
  return { kind: "interval", intervalMs, onOverrun, description, source };
}
