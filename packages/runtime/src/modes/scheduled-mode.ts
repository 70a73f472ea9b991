import { present } from "@millrace/plan";
import { describeDiagnostic } from "../logs/event.ts";
import { flowContext } from "../program.ts";
import { statusOf } from "../reading/status.ts";
import { Scheduler, type Task } from "../scheduling/scheduler.ts";
import { timetableOf } from "../scheduling/timetable.ts";
import type { Writer } from "../storage/writer.ts";
import { lastRunProperty } from "../updates/flow-task.ts";
import type { UpdatePlan } from "../updates/plan-update.ts";
import type { UpdateObserver, UpdateReport } from "../updates/update-report.ts";
import type { Mode, Shift } from "./shift.ts";
import { triggeredUpdate } from "./triggered-update.ts";

const TASK = "update";

/** Runs a triggered update at each time of the pipeline's schedule, and at once if one was missed or none has run. */
export class ScheduledMode implements Mode {
  readonly #writer: Writer;
  readonly #observer: UpdateObserver | undefined;
  #latest: UpdateReport | undefined;

  constructor(writer: Writer, observer: UpdateObserver | undefined) {
    this.#writer = writer;
    this.#observer = observer;
  }

  async start(plan: UpdatePlan): Promise<Shift> {
    const writer = this.#writer;
    const { engine, clock, events } = writer;
    const context = flowContext(plan, writer);
    const stored = (await engine.catalog()).properties.get(lastRunProperty());
    const next = await timetableOf(present(plan.project.schedule, "schedule"));
    const task: Task = {
      name: TASK,
      upstream: [],
      pace: { kind: "schedule", next, lastRun: typeof stored === "number" ? stored : undefined },
      polls: true,
      maxRetries: undefined,
      run: async (_onChange, signal) => {
        const started = clock.now();
        this.#latest = await triggeredUpdate(plan, writer, { signal, observer: this.#observer });
        // One that was cut short is caught up at the next start.
        if (!signal.aborted) await engine.alter([{ kind: "setProperty", key: lastRunProperty(), value: started }]);
        return { ran: true, more: false };
      },
      async failed(error: unknown): Promise<void> {
        events.record({ type: "update_refused", ...describeDiagnostic(context.diagnose(error)) });
        await events.flush();
      },
      watch: () => () => undefined,
    };
    const scheduler = new Scheduler(clock, [task]);
    scheduler.start();
    return {
      status: () =>
        statusOf(plan, context, {
          stateOf: () => scheduler.state(TASK),
          reportOf: (flow) => this.#latest?.flows.find(({ name }) => name === flow.name),
        }),
      idle: () => scheduler.idle(),
      stop: (rollBack) => scheduler.stop(rollBack),
      close: async () => undefined,
    };
  }

  async finish(): Promise<UpdateReport | undefined> {
    return this.#latest;
  }
}
