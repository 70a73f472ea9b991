import { tuningOf } from "@millrace/compiler";
import type { FlowContext } from "../flows/flow-context.ts";
import { statusOf } from "../reading/status.ts";
import { type Memory, type Outcome, Scheduler, type Task } from "../scheduling/scheduler.ts";
import { Slots } from "../scheduling/slots.ts";
import type { Writer } from "../storage/writer.ts";
import { flowTask } from "../updates/flow-task.ts";
import type { SchemaEvolution } from "../updates/inferred-schemas.ts";
import type { UpdatePlan } from "../updates/plan-update.ts";
import { type Retention, retentionOf, sweep, sweepInterval } from "../updates/retention.ts";
import type { UpdateObserver, UpdateReport } from "../updates/update-report.ts";
import { UpdateRun } from "../updates/update-run.ts";
import type { Mode, Shift } from "./shift.ts";

/** Runs each flow at its own pace. */
export class ContinuousMode implements Mode {
  readonly #run: UpdateRun;
  /** By flow, definition and pace: a flow that a reload left alone keeps its rhythm. */
  #memories = new Map<string, Memory>();

  constructor(writer: Writer, observer: UpdateObserver | undefined) {
    this.#run = new UpdateRun(writer, "continuous", observer);
  }

  async start(plan: UpdatePlan, onStale: () => void): Promise<Shift> {
    const run = this.#run;
    const { context, runners, close } = await run.cast(plan);
    const evolutions: SchemaEvolution[] = [];
    const evolved = (evolution: SchemaEvolution): void => {
      evolutions.push(evolution);
      onStale();
    };
    const setting = {
      context,
      slots: new Slots(context.engine.capabilities.parallelBatches),
      tally: run.tally,
      evolved,
    };
    const tasks = await Promise.all(runners.map((runner) => flowTask(runner, setting)));
    const keys = new Map(
      runners.map(({ flow }) => [flow.name, JSON.stringify([flow.name, flow.fingerprint, flow.pacing])]),
    );
    this.#memories = new Map([...keys.values()].map((key) => [key, this.#memories.get(key) ?? {}]));
    const sweeper = sweepTask(context, retentionOf(tuningOf(plan.project.configuration)));
    const scheduler = new Scheduler(
      context.clock,
      [...tasks, sweeper],
      ({ name }) => this.#memories.get(keys.get(name) ?? "") ?? {},
    );
    await context.events.flush();
    scheduler.start();
    return {
      status: () =>
        statusOf(plan, context, {
          runners,
          stateOf: ({ name }) => scheduler.state(name),
          reportOf: (flow) => run.tally.of(flow),
        }),
      idle: () => scheduler.idle(),
      stop: (rollBack) => scheduler.stop(rollBack),
      async close(): Promise<void> {
        await close();
        // If they can't be stored now, the next read meets the columns again.
        if (evolutions.length > 0) await run.evolve(evolutions).catch(() => undefined);
      },
    };
  }

  finish(ending: "done" | "broken off"): Promise<UpdateReport> {
    return this.#run.finish(ending);
  }
}

/** No flow has an empty name. */
function sweepTask(context: FlowContext, retention: Retention): Task {
  return {
    name: "",
    upstream: [],
    pace: { kind: "interval", intervalMs: sweepInterval(retention), onOverrun: "wait" },
    polls: true,
    maxRetries: undefined,
    async run(): Promise<Outcome> {
      await sweep(context, retention, "now");
      return { ran: true, more: false };
    },
    failed: async () => undefined,
    watch: () => () => undefined,
  };
}
