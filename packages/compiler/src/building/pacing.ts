import {
  allExpressions,
  type DatasetDeclaration,
  type FlowDeclaration,
  MillraceError,
  nodesOf,
  type Plan,
  type SinkRequest,
  volatilityOf,
} from "@millrace/plan";
import type { Report } from "../diagnostics.ts";
import type { Pacing } from "../graph.ts";
import { INTERVAL_KEY, ineffectiveEntry, readEntry, type Tuning } from "../project/configuration.ts";

/** What one declaration says about how it runs. */
export interface RunSettings extends Tuning {
  readonly pacing: Pacing | undefined;
}

/** `conf` overrides table properties. */
export function runSettingsOf(declaration: DatasetDeclaration | FlowDeclaration, report: Report): RunSettings {
  const { conf, trigger, schedule, origin } = declaration;
  const properties = declaration.kind === "dataset" ? declaration.properties : undefined;
  const tuning: Tuning = {};
  for (const [key, text] of Object.entries({ ...properties, ...conf })) {
    const warning = ineffectiveEntry(key, text);
    if (warning) report.warn(warning.code, warning.message, { hint: warning.hint, origin });
    try {
      Object.assign(tuning, readEntry(key, text, "dataset", origin));
    } catch (error) {
      report.error(error, origin);
    }
  }
  const { intervalMs } = tuning;
  const choices: Pacing[] = [];
  if (intervalMs !== undefined) choices.push({ setBy: "dataset", kind: "interval", intervalMs });
  if (trigger) choices.push({ setBy: "dataset", kind: "trigger", trigger });
  if (schedule) choices.push({ setBy: "dataset", kind: "schedule", schedule });
  if (choices.length > 1) {
    const names = choices.map(({ kind }) => (kind === "interval" ? INTERVAL_KEY : `a ${kind}`)).join(" and ");
    const hint = "Keep one of them.";
    report.error(new MillraceError("CONFLICTING_PACING", `This ${declaration.kind} sets ${names}.`, { hint, origin }));
  }
  return { ...tuning, pacing: choices[0] };
}

const BEYOND_CONTINUOUS: Partial<Record<Plan["kind"], string>> = {
  join: "a join",
  aggregate: "an aggregate",
  window: "a window function",
  distinct: "DISTINCT",
  setOperation: "a set operation",
  sort: "a sort",
  limit: "a limit",
};

/** The Continuous trigger handles each record alone. */
export function refuseBeyondContinuous(flow: string, plan: Plan, sink: SinkRequest | undefined): void {
  const expressions = allExpressions(plan);
  const construct =
    (sink?.format === "foreachBatch" ? "foreachBatch" : undefined) ??
    nodesOf(plan)
      .map((node) => BEYOND_CONTINUOUS[node.kind])
      .find(Boolean) ??
    (expressions.some((expr) => expr.kind === "subquery") ? "a subquery" : undefined) ??
    (expressions.some((expr) => volatilityOf(expr) === "clock") ? "the clock" : undefined);
  if (construct === undefined) return;
  throw new MillraceError("CONTINUOUS_TRIGGER_LIMIT", `"${flow}" uses ${construct} under the Continuous trigger.`, {
    hint: "That trigger takes projections, filters and maps only. Use processingTime, or no trigger.",
  });
}
