import type { Graph } from "@millrace/compiler";
import type { Engine } from "@millrace/engine";
import type { Clock, Diagnostic, Origin } from "@millrace/plan";
import type { EventLog } from "../logs/event-log.ts";

/** What the flows of one update share. */
export interface FlowContext {
  readonly engine: Engine;
  readonly clock: Clock;
  readonly events: EventLog;
  readonly graph: Graph;
  /** Calls back after each push to a log. Returns the function that stops it. */
  watchPushes(log: string, onPush: () => void): () => void;
  /** An error as something to show, at the user's line. */
  diagnose(error: unknown, fallback?: Origin): Diagnostic;
}
