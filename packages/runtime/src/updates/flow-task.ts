import { nameKey, present } from "@millrace/plan";
import { checkpointOf } from "../flows/checkpoint.ts";
import type { FlowContext } from "../flows/flow-context.ts";
import type { FlowRunner } from "../flows/flow-runner.ts";
import { paceOf } from "../scheduling/flow-pace.ts";
import type { Pace } from "../scheduling/pace.ts";
import type { Outcome, Task } from "../scheduling/scheduler.ts";
import type { Slots } from "../scheduling/slots.ts";
import { timetableOf } from "../scheduling/timetable.ts";
import { recordFailure } from "./flow-failures.ts";
import { SchemaEvolution } from "./inferred-schemas.ts";
import { takeInput } from "./take-input.ts";
import type { Tally } from "./update-report.ts";

export interface TaskSetting {
  readonly context: FlowContext;
  readonly slots: Slots;
  readonly tally: Tally;
  /** Hears that a read met new columns. The flow waits for the graph that has them. */
  evolved(evolution: SchemaEvolution): void;
}

/** The property that holds when a schedule last ran. The pipeline's own has no flow. */
export function lastRunProperty(flow = ""): string {
  return `scheduled:${nameKey(flow)}`;
}

/** A flow as continuous mode runs it. */
export async function flowTask(runner: FlowRunner, { context, slots, tally, evolved }: TaskSetting): Promise<Task> {
  const { flow } = runner;
  const { engine, graph, clock, events } = context;
  const pace = await schedulerPace(runner, context);
  const whole = pace.kind !== "interval";

  const run = async (onChange: () => void, signal: AbortSignal): Promise<Outcome> => {
    const started = clock.now();
    // The commit that builds the missing table wakes it.
    if ((await runner.missingInput()) !== undefined) return { ran: false, more: false };
    await runner.survey({ settle: whole, signal });
    const ran = await takeInput(runner, { amount: whole ? "all" : "batch", slots, tally, signal, onChange });
    if (pace.kind === "schedule")
      await engine.alter([{ kind: "setProperty", key: lastRunProperty(flow.name), value: started }]);
    tally.settle(flow);
    await events.flush();
    const wakeAt = whole ? undefined : await runner.wakeAt();
    const rechecks = [wakeAt, ...runner.sources.surveys.map(({ recheckAt }) => recheckAt)].filter(
      (at) => at !== undefined,
    );
    return {
      ran,
      more: await runner.hasSurveyedInput(),
      recheckAt: rechecks.length > 0 ? Math.min(...rechecks) : undefined,
    };
  };

  return {
    name: flow.name,
    upstream: flow.tables.flatMap((table) => present(graph.dataset(table), "input").flows.map(({ name }) => name)),
    pace,
    polls: runner.polls,
    maxRetries: flow.maxRetries,
    run,
    async failed(error: unknown, retryInMs: number | undefined): Promise<void> {
      if (error instanceof SchemaEvolution) return evolved(error);
      tally.settle(flow, { status: "FAILED", error: await recordFailure(context, flow, error, retryInMs) });
    },
    watch: (onInput) => runner.sources.watch(onInput),
  };
}

async function schedulerPace({ flow, refresher }: FlowRunner, { engine }: FlowContext): Promise<Pace> {
  const pace = paceOf(flow, () => refresher.describe());
  if (pace.kind !== "schedule") return pace;
  const catalog = await engine.catalog();
  const checkpoint = checkpointOf(catalog, flow.name);
  const lastRun = Math.max(
    Number(catalog.properties.get(lastRunProperty(flow.name)) ?? 0),
    checkpoint?.refreshedAt ?? 0,
  );
  const built = checkpoint?.fingerprint === flow.fingerprint;
  return { kind: "schedule", next: await timetableOf(pace.schedule), lastRun: built ? lastRun : undefined };
}
