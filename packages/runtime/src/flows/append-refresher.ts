import type { Dataset, Flow } from "@millrace/compiler";
import { optimize, type Plan } from "@millrace/plan";
import type { Checkpoint } from "./checkpoint.ts";
import { type BatchWork, type Method, type Refreshed, type Refresher, tableOf } from "./refresher.ts";
import { readTableStreams, streamedTables } from "./table-streams.ts";

/** Runs a query over what is new in its streams, and adds the result to a streaming table. */
export class AppendRefresher implements Refresher {
  readonly followed: readonly string[];
  readonly #flow: Flow;
  readonly #dataset: Dataset;
  #plan: Plan | undefined;

  constructor(flow: Flow, dataset: Dataset) {
    this.#flow = flow;
    this.#dataset = dataset;
    this.followed = flow.once ? [] : streamedTables(flow.plan);
  }

  get plan(): Plan {
    this.#plan ??= optimize(this.#flow.plan);
    return this.#plan;
  }

  describe(): Method {
    const reason = this.#flow.once
      ? "it is a backfill, which runs once"
      : "it is a stream, which takes each input row once";
    return { technique: "append", reason, steps: [] };
  }

  staleness(checkpoint: Checkpoint | undefined): string | undefined {
    return this.#flow.once && !checkpoint ? "it has not run yet" : undefined;
  }

  async refresh({ batch, evaluation, plan, checkpoint }: BatchWork): Promise<Refreshed> {
    const unread = await readTableStreams(batch, this.#flow, plan, checkpoint);
    const rows = await evaluation.run(unread.plan);
    const written = await batch.write({ kind: "append", table: tableOf(this.#dataset), rows });
    return { technique: "append", reason: this.describe().reason, rowsRead: unread.rowsRead, written };
  }
}
