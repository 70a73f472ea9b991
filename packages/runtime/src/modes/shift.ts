import type { PipelineStatus } from "../reading/status.ts";
import type { UpdatePlan } from "../updates/plan-update.ts";
import type { UpdateReport } from "../updates/update-report.ts";

/** A way of keeping a pipeline fresh for a long time, one graph after another. */
export interface Mode {
  /** `onStale` is called when the graph must be built again although no file was edited. */
  start(plan: UpdatePlan, onStale: () => void): Promise<Shift>;
  /** Gives the report of its update, or of its latest one. */
  finish(ending: "done" | "broken off"): Promise<UpdateReport | undefined>;
}

/** The running of one graph. */
export interface Shift {
  status(): Promise<PipelineStatus>;
  /** Resolves when nothing is running. */
  idle(): Promise<void>;
  /** Waits for the batches in hand. With `rollBack`, they are given up at their next step. It may be called again. */
  stop(rollBack: boolean): Promise<void>;
  /** Releases what it holds, once stopped. */
  close(): Promise<void>;
}
