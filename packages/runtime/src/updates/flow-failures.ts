import type { Flow } from "@millrace/compiler";
import { type Diagnostic, formatDuration, MillraceError } from "@millrace/plan";
import type { FlowContext } from "../flows/flow-context.ts";
import { describeDiagnostic } from "../logs/event.ts";

/** System errors that tend to pass by themselves. */
const PASSING_FAULTS = new Set([
  "ENOSPC",
  "EDQUOT",
  "EIO",
  "EMFILE",
  "ENFILE",
  "EBUSY",
  "EAGAIN",
  "ENOMEM",
  "ETIMEDOUT",
  "ECONNRESET",
  "ECONNREFUSED",
]);

export function isTransient(error: unknown): boolean {
  if (error instanceof MillraceError) return error.transient;
  return error instanceof Error && "code" in error && PASSING_FAULTS.has(String(error.code));
}

/** Logs a flow's failure, and how long it waits to try again if it will. */
export async function recordFailure(
  context: FlowContext,
  flow: Flow,
  error: unknown,
  retryInMs: number | undefined,
): Promise<Diagnostic> {
  const diagnostic = context.diagnose(error, flow.location);
  const { message, details } = describeDiagnostic(diagnostic);
  const subject = { flow: flow.name, dataset: flow.target };
  context.events.record(
    retryInMs === undefined
      ? { ...subject, type: "flow_failed", level: "ERROR", message, details }
      : {
          ...subject,
          type: "flow_retrying",
          level: "WARN",
          message: `${message} (trying again in ${formatDuration(retryInMs)})`,
          details: { ...details, retryInMs },
        },
  );
  await context.events.flush();
  return diagnostic;
}
