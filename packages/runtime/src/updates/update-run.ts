import { randomUUID } from "node:crypto";
import type { Flow } from "@millrace/compiler";
import type { Diagnostic } from "@millrace/plan";
import { counted } from "../flows/batch-report.ts";
import type { FlowContext } from "../flows/flow-context.ts";
import { FlowRunner } from "../flows/flow-runner.ts";
import { describeDiagnostic } from "../logs/event.ts";
import { flowContext } from "../program.ts";
import { claimLocations } from "../sinks/checkpoint-location.ts";
import type { Writer } from "../storage/writer.ts";
import type { SchemaEvolution } from "./inferred-schemas.ts";
import type { UpdatePlan } from "./plan-update.ts";
import { reconcile } from "./reconcile.ts";
import { Tally, type UpdateObserver, type UpdateReport } from "./update-report.ts";

/** A continuous update may warn without end. Its report keeps the latest, and the event log all. */
const MAX_WARNINGS = 100;

/** The selected flows of one graph, ready to run. */
export interface Cast {
  readonly context: FlowContext;
  readonly runners: readonly FlowRunner[];
  close(): Promise<void>;
}

/** One update, from its first event to its report. Its graph may be rebuilt on the way. */
export class UpdateRun {
  readonly tally: Tally;
  readonly #id = randomUUID();
  readonly #writer: Writer;
  readonly #started: number;
  readonly #warnings = new Map<string, Diagnostic>();
  readonly #unlisten: () => void;
  #flows: readonly Flow[] = [];

  constructor(writer: Writer, mode: "triggered" | "continuous", observer: UpdateObserver | undefined) {
    this.tally = new Tally(observer);
    this.#writer = writer;
    this.#started = writer.clock.now();
    const { events } = writer;
    events.updateId = this.#id;
    events.record({ type: "update_started", message: `A ${mode} update started.`, details: { mode } });
    this.#unlisten = events.onWarning((warning) => {
      this.#warnings.set(warning.message, warning);
      for (const oldest of [...this.#warnings.keys()].slice(0, -MAX_WARNINGS)) this.#warnings.delete(oldest);
    });
  }

  /** Makes the storage fit the plan, and opens its flows. */
  async cast(plan: UpdatePlan): Promise<Cast> {
    const context = flowContext(plan, this.#writer);
    for (const warning of plan.warnings) {
      if (!this.#warnings.has(warning.message))
        context.events.record({ type: "warning", ...describeDiagnostic(warning) });
    }
    await this.#writer.betweenPushes(() => reconcile(context, plan.stored, plan.selection, plan.inferredAgain));
    this.#flows = plan.graph.flows;
    const isSelected = ({ target }: Flow): boolean => plan.selection.selected.has(target);
    this.tally.observer.planned?.(this.#flows);
    for (const flow of this.#flows.filter((one) => !isSelected(one))) this.tally.settle(flow, { status: "EXCLUDED" });
    await claimLocations(context, this.#flows.filter(isSelected));
    const runners = this.#flows.filter(isSelected).map((flow) => new FlowRunner(flow, context));
    return {
      context,
      runners,
      close: async () => void (await Promise.all(runners.map((runner) => runner.close()))),
    };
  }

  /** Stores the columns that reads met. The graph must then be built again. */
  async evolve(evolutions: readonly SchemaEvolution[]): Promise<void> {
    const { engine, events } = this.#writer;
    const drafts = [...new Set(evolutions.map(({ message }) => message))].map(
      (message) => ({ type: "schema_evolved", message }) as const,
    );
    await events.commitWith(drafts, (logged) => engine.alter([...evolutions.map(({ change }) => change), ...logged]));
  }

  async finish(ending: "done" | "stopped early" | "broken off"): Promise<UpdateReport> {
    const { clock, events } = this.#writer;
    const flows = this.#flows.map((flow) => this.tally.of(flow));
    const failures = flows.filter(({ status }) => status === "FAILED").length;
    const state = failures > 0 || ending === "broken off" ? "FAILED" : ending === "done" ? "COMPLETED" : "CANCELED";
    const durationMs = clock.now() - this.#started;
    const outcome = { COMPLETED: "completed", CANCELED: "was stopped", FAILED: "failed" }[state];
    events.record({
      type: "update_finished",
      level: state === "FAILED" ? "ERROR" : "INFO",
      message: `The update ${outcome}${failures > 0 ? ` in ${counted(failures, "flow")}` : ""}.`,
      details: { state, durationMs },
    });
    await events.flush();
    events.updateId = undefined;
    this.#unlisten();
    return { state, updateId: this.#id, durationMs, flows, warnings: [...this.#warnings.values()] };
  }
}
