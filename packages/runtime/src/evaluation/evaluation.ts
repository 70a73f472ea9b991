import type { Batch } from "@millrace/engine";
import { mapChildren, nodesOf, type Plan, present, relabel } from "@millrace/plan";
import { type Checked, checkRows } from "./check-rows.ts";
import { runRowFunction } from "./row-function.ts";

/**
 * Does the parts of a batch's plans that an engine can't do in one query: users' functions,
 * expectations and shared results. Each such node runs once, however many plans hold it.
 */
export class Evaluation {
  /** What the check nodes found, in the order that they ran. */
  readonly checks: Checked[] = [];
  readonly #batch: Batch;
  readonly #signal: AbortSignal | undefined;
  readonly #done = new Map<Plan, Plan>();

  constructor(batch: Batch, signal?: AbortSignal) {
    this.#batch = batch;
    this.#signal = signal;
  }

  /** A plan of the same rows and columns that the batch takes. */
  async run(plan: Plan): Promise<Plan> {
    for (const node of nodesOf(plan)) {
      if (this.#done.has(node)) continue;
      const ready = mapChildren(node, (child) => present(this.#done.get(child), "evaluated input"));
      this.#done.set(node, await this.#evaluate(ready));
    }
    return present(this.#done.get(plan), "evaluated plan");
  }

  async #evaluate(node: Plan): Promise<Plan> {
    this.#signal?.throwIfAborted();
    switch (node.kind) {
      case "materialize":
        return (await this.#batch.stage(node.input)).plan;
      case "map": {
        const chunks = runRowFunction(this.#batch, node, this.#signal);
        return relabel((await this.#batch.load(node.columns, chunks)).plan, node.columns);
      }
      case "check": {
        const checked = await checkRows(this.#batch, node);
        this.checks.push(checked);
        return checked.kept;
      }
      default:
        return node;
    }
  }
}

const evaluations = new WeakMap<Batch, Evaluation>();

/** `Evaluation.run`, for callers that have no use for what the checks found. */
export function runOnEngine(batch: Batch, plan: Plan): Promise<Plan> {
  const evaluation = evaluations.get(batch) ?? new Evaluation(batch);
  evaluations.set(batch, evaluation);
  return evaluation.run(plan);
}
