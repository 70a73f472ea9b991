import type { Flow } from "@millrace/compiler";
import type { Catalog, CatalogChange } from "@millrace/engine";
import { type Diagnostic, formatDuration, MillraceError, nameKey } from "@millrace/plan";
import { checkpointOf } from "../flows/checkpoint.ts";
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
  const { engine, events } = context;
  const note = async (logged: CatalogChange[]): Promise<void> => {
    const value = JSON.stringify([stateOf(await engine.catalog(), flow), diagnostic]);
    await engine.alter([...logged, { kind: "setProperty", key: failureProperty(flow), value }]);
  };
  // The fault may be the storage's own. The event then waits for the next commit.
  await events.commitWith([], note).catch(() => undefined);
  return diagnostic;
}

/** Why the flow last failed, unless it has committed or been changed since. */
export function lastFailure(catalog: Catalog, flow: Flow): Diagnostic | undefined {
  const stored = catalog.properties.get(failureProperty(flow));
  const [state, diagnostic] = typeof stored === "string" ? JSON.parse(stored) : [];
  return state === stateOf(catalog, flow) ? diagnostic : undefined;
}

function failureProperty({ name }: Flow): string {
  return `failure:${nameKey(name)}`;
}

function stateOf(catalog: Catalog, { name, fingerprint }: Flow): string {
  return `${fingerprint} ${checkpointOf(catalog, name)?.refreshedAt}`;
}
