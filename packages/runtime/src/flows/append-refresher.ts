import type { Dataset, Flow } from "@millrace/compiler";
import { optimize, type Plan, type Write } from "@millrace/plan";
import { outboxTable } from "../sinks/outbox.ts";
import type { Checkpoint } from "./checkpoint.ts";
import { type BatchWork, type Method, type Refreshed, type Refresher, type Restart, tableOf } from "./refresher.ts";
import { readTableStreams, streamedTables } from "./table-streams.ts";

/** Runs a query over what is new in its streams, and adds the result to a streaming table or a sink. */
export class AppendRefresher implements Refresher {
  readonly followed: readonly string[];
  protected readonly flow: Flow;
  protected readonly dataset: Dataset;
  #plan: Plan | undefined;

  constructor(flow: Flow, dataset: Dataset) {
    this.flow = flow;
    this.dataset = dataset;
    this.followed = flow.once ? [] : streamedTables(flow.plan);
  }

  get plan(): Plan {
    this.#plan ??= optimize(this.flow.plan);
    return this.#plan;
  }

  describe(): Method {
    const reason = this.flow.once
      ? "it is a backfill, which runs once"
      : "it is a stream, which takes each input row once";
    return { technique: "append", reason, steps: [] };
  }

  staleness(checkpoint: Checkpoint | undefined): string | undefined {
    return this.flow.once && !checkpoint ? "it has not run yet" : undefined;
  }

  async refresh({ batch, evaluation, plan, checkpoint }: BatchWork): Promise<Refreshed | Restart> {
    const unread = await readTableStreams(batch, this.flow, plan, checkpoint);
    const rows = await evaluation.run(unread.plan);
    const written = await batch.write(appending(this.flow, this.dataset, rows));
    return { technique: "append", reason: this.describe().reason, rowsRead: unread.rowsRead, written };
  }
}

/** The write that adds rows to a flow's target. */
export function appending(flow: Flow, dataset: Dataset, rows: Plan): Write {
  return dataset.sink
    ? { kind: "replace", table: outboxTable(flow, dataset.fields), rows }
    : { kind: "append", table: tableOf(dataset), rows };
}
