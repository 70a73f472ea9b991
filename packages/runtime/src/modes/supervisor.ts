import { diagnosticOf } from "@millrace/compiler";
import { MillraceError, sleepUntil } from "@millrace/plan";
import { GRACE_MS } from "../evaluation/abortable.ts";
import { describeDiagnostic } from "../logs/event.ts";
import type { Program, ProgramSource } from "../program.ts";
import type { PipelineStatus } from "../reading/status.ts";
import { backoffMs } from "../scheduling/backoff.ts";
import type { Writer } from "../storage/writer.ts";
import { DefinitionError, isError } from "../updates/definition-error.ts";
import { afterReset, planUpdate, type UpdatePlan } from "../updates/plan-update.ts";
import type { UpdateReport } from "../updates/update-report.ts";
import { ContinuousMode } from "./continuous-mode.ts";
import { ScheduledMode } from "./scheduled-mode.ts";
import type { Mode, Shift } from "./shift.ts";
import type { RunOptions } from "./triggered-update.ts";

export interface SupervisorOptions extends RunOptions {
  /** Whether a schedule in the project's settings is followed. Otherwise the update is continuous. */
  readonly followsSchedule: boolean;
  /** Called once the definitions have been accepted and the first flows are under way. */
  onStarted(): void;
}

/** Keeps a pipeline running until it is told to stop, and moves it to each good edit of its definitions. */
export class Supervisor {
  readonly #source: ProgramSource;
  readonly #writer: Writer;
  readonly #options: SupervisorOptions;
  #mode: Mode | undefined;
  #shift: Shift | undefined;
  #edited = false;
  #stale = false;
  #wake: () => void = () => undefined;
  /** Pending while the graph is being replaced. */
  #changing: Promise<unknown> = Promise.resolve();

  constructor(source: ProgramSource, writer: Writer, options: SupervisorOptions) {
    this.#source = source;
    this.#writer = writer;
    this.#options = options;
  }

  async run(first: Program): Promise<UpdateReport | undefined> {
    const { signal } = this.#options;
    const { engine, clock } = this.#writer;
    const plan = await planUpdate(first, engine, clock, this.#options);
    const unwatch = this.#source.watch(() => {
      this.#edited = true;
      this.#wake();
    });
    const onAbort = (): void => {
      void this.#shift?.stop(true);
      this.#wake();
    };
    signal.addEventListener("abort", onAbort);
    try {
      await this.#begin(plan);
      this.#options.onStarted();
      for (let program = first; await this.#called(); ) {
        const change = this.#change(program);
        this.#changing = change;
        program = await change;
      }
      await this.#end(true);
      return await this.#mode?.finish("done");
    } catch (error) {
      await this.#end(true);
      await this.#mode?.finish("broken off");
      throw error;
    } finally {
      unwatch();
      signal.removeEventListener("abort", onAbort);
    }
  }

  async status(): Promise<PipelineStatus | undefined> {
    return this.#shift?.status();
  }

  /** Resolves when no batch is running and no new graph is on its way. */
  async idle(): Promise<void> {
    for (let changing: unknown; changing !== this.#changing || this.#stale || this.#edited; ) {
      if (this.#options.signal.aborted) return;
      changing = this.#changing;
      await this.#changing;
      await this.#shift?.idle();
    }
  }

  /** Waits for something to do. Gives false when that is to stop. */
  async #called(): Promise<boolean> {
    const { signal } = this.#options;
    if (!(this.#edited || this.#stale || signal.aborted)) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return !signal.aborted;
  }

  /** Gives the program that runs afterwards. */
  async #change(running: Program): Promise<Program> {
    const edited = this.#edited ? await this.#acceptedEdit() : undefined;
    if (!edited && !this.#stale) return running;
    await this.#end(false);
    this.#stale = false;
    const { clock, events } = this.#writer;
    const { signal } = this.#options;
    if (edited && !signal.aborted && (await this.#tryToBegin(edited))) {
      events.record({ type: "definitions_reloaded", message: "The edited definitions are running." });
      await events.flush();
      return edited;
    }
    // The old definitions can fail too, as on a full disk. An edit may then be the cure.
    for (let failures = 1; !signal.aborted && !(await this.#tryToBegin(running)); failures++) {
      const called = new AbortController();
      this.#wake = (): void => called.abort();
      if (!this.#edited && !signal.aborted) await sleepUntil(clock, clock.now() + backoffMs(failures), called.signal);
      this.#stale = this.#edited;
      if (this.#edited) break;
    }
    return running;
  }

  /** The edited program, if it passes every check. The old one runs meanwhile. */
  async #acceptedEdit(): Promise<Program | undefined> {
    this.#edited = false;
    try {
      const program = await this.#source.load();
      const [before, after] = [this.#source.project, program.project];
      if (before.storage !== after.storage || before.engine !== after.engine) {
        throw new MillraceError("RESTART_NEEDED", "The storage and the engine can't change while the pipeline runs.", {
          hint: "Stop it, and start it again.",
        });
      }
      return await this.#plan(program);
    } catch (error) {
      await this.#report(error);
      return undefined;
    }
  }

  #plan(program: Program): Promise<UpdatePlan> {
    return planUpdate(program, this.#writer.engine, this.#writer.clock, afterReset(this.#options));
  }

  async #tryToBegin(program: Program): Promise<boolean> {
    try {
      await this.#begin(await this.#plan(program));
      return true;
    } catch (error) {
      await this.#report(error);
      return false;
    }
  }

  async #report(error: unknown): Promise<void> {
    const { events } = this.#writer;
    for (const diagnostic of error instanceof DefinitionError
      ? error.diagnostics.filter(isError)
      : [diagnosticOf(error)]) {
      events.record({ type: "reload_failed", ...describeDiagnostic(diagnostic) });
    }
    await events.flush();
  }

  async #begin(plan: UpdatePlan): Promise<void> {
    const { followsSchedule, observer } = this.#options;
    const Wanted = followsSchedule && plan.project.schedule ? ScheduledMode : ContinuousMode;
    let mode = this.#mode;
    if (!(mode instanceof Wanted)) {
      await mode?.finish("done");
      mode = new Wanted(this.#writer, observer);
      this.#mode = mode;
    }
    this.#shift = await mode.start(plan, () => {
      this.#stale = true;
      this.#wake();
    });
  }

  async #end(rollBack: boolean): Promise<void> {
    const shift = this.#shift;
    const { clock } = this.#writer;
    // No flow starts while one is waited for.
    const cancel = clock.at(clock.now() + GRACE_MS, () => void shift?.stop(true));
    await Promise.resolve(shift?.stop(rollBack)).finally(cancel);
    this.#shift = undefined;
    await shift?.close();
  }
}
