import type { Flow } from "@millrace/compiler";
import { sleepUntil } from "@millrace/plan";
import type { FlowContext } from "../flows/flow-context.ts";
import type { FlowRunner } from "../flows/flow-runner.ts";
import { backoffMs } from "../scheduling/backoff.ts";
import { Slots } from "../scheduling/slots.ts";
import { isTransient, recordFailure } from "./flow-failures.ts";
import { SchemaEvolution } from "./inferred-schemas.ts";
import { takeInput } from "./take-input.ts";
import type { Tally } from "./update-report.ts";

const DEFAULT_RETRIES = 2;

/** Why the flows that depend on one may not run: it failed, was stopped, or waits for a graph with more columns. */
type Obstacle = { readonly kind: "failed"; readonly flow: string } | { readonly kind: "stopped" | "evolved" };

/**
 * Refreshes each flow once, with what its sources held at the start. Runners come in graph order.
 * Gives the new columns that reads met: those flows and their dependants are yet to run.
 */
export async function runTriggered(
  context: FlowContext,
  runners: readonly FlowRunner[],
  tally: Tally,
  signal: AbortSignal,
  onDone: (flow: Flow) => void,
): Promise<SchemaEvolution[]> {
  const slots = new Slots(context.engine.capabilities.parallelBatches);
  const evolutions: SchemaEvolution[] = [];
  const surveys = await Promise.allSettled(runners.map((runner) => runner.survey({ settle: true, signal })));

  const skip = ({ flow }: FlowRunner, reason: string): void => {
    context.events.record({
      type: "flow_skipped",
      level: "WARN",
      flow: flow.name,
      dataset: flow.target,
      message: `Skipped: ${reason}.`,
    });
    tally.settle(flow, { status: "SKIPPED", reason });
  };

  const refresh = async (
    runner: FlowRunner,
    firstSurvey: PromiseSettledResult<void> | undefined,
  ): Promise<Obstacle | undefined> => {
    const { flow } = runner;
    let surveyed = firstSurvey?.status === "fulfilled";
    for (let failures = 0; ; failures++) {
      try {
        signal.throwIfAborted();
        if (failures === 0 && firstSurvey?.status === "rejected") throw firstSurvey.reason;
        if (!surveyed) await runner.survey({ settle: true, signal });
        surveyed = true;
        await takeInput(runner, { amount: "all", slots, tally, signal });
        tally.settle(flow);
        onDone(flow);
        return undefined;
      } catch (error) {
        if (signal.aborted) {
          tally.settle(flow, { status: "SKIPPED", reason: "the update was stopped" });
          return { kind: "stopped" };
        }
        if (error instanceof SchemaEvolution) {
          evolutions.push(error);
          return { kind: "evolved" };
        }
        const waitMs =
          isTransient(error) && failures < (flow.maxRetries ?? DEFAULT_RETRIES) ? backoffMs(failures + 1) : undefined;
        const diagnostic = await recordFailure(context, flow, error, waitMs);
        if (waitMs === undefined) {
          tally.settle(flow, { status: "FAILED", error: diagnostic });
          return { kind: "failed", flow: flow.name };
        }
        await sleepUntil(context.clock, context.clock.now() + waitMs, signal);
      }
    }
  };

  const outcomes = new Map<string, Promise<Obstacle | undefined>[]>();
  const run = async (runner: FlowRunner, index: number): Promise<Obstacle | undefined> => {
    const { flow } = runner;
    // Flows into one table take turns, so that its rows come in one order.
    const earlier = outcomes.get(flow.target)?.at(-1);
    const obstacles = await Promise.all(flow.tables.flatMap((table) => outcomes.get(table) ?? []));
    await earlier;
    const failure = obstacles.find((obstacle) => obstacle?.kind === "failed");
    if (failure) skip(runner, `${failure.flow} failed`);
    if (failure || obstacles.some((obstacle) => obstacle?.kind === "evolved")) return failure ?? { kind: "evolved" };
    const missing = signal.aborted ? undefined : await runner.missingInput();
    if (missing === undefined) return refresh(runner, surveys[index]);
    skip(runner, `${missing} has not been built, and is not selected`);
    return undefined;
  };
  for (const [index, runner] of runners.entries()) {
    const outcome = run(runner, index);
    outcomes.set(runner.flow.target, [...(outcomes.get(runner.flow.target) ?? []), outcome]);
  }
  const failed = (await Promise.allSettled([...outcomes.values()].flat())).find(
    (result) => result.status === "rejected",
  );
  if (failed) throw failed.reason;
  return evolutions;
}
