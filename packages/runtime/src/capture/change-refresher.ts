import type { Dataset, Flow } from "@millrace/compiler";
import { type Batch, type CatalogChange, type Engine, holdsDefinition } from "@millrace/engine";
import { applyChanges, arrivingEvents, captureState, EventLayout, hasOperation } from "@millrace/incremental";
import { type ChangeCapture, type Diagnostic, filter, type Plan, type TableDefinition } from "@millrace/plan";
import { AppendRefresher } from "../flows/append-refresher.ts";
import { counted } from "../flows/batch-report.ts";
import { type BatchWork, type Method, type Refreshed, type Restart, tableOf } from "../flows/refresher.ts";
import { historyOwner, missingIndexes, stateContext, writeState } from "../flows/state-tables.ts";
import { readTableStreams } from "../flows/table-streams.ts";
import { refuseUnplaced, someRow } from "./checked-events.ts";

/** Applies a stream of changes to a table, by key and in the order of their sequence values. */
export class ChangeRefresher extends AppendRefresher {
  readonly #engine: Engine;
  readonly #layout: EventLayout;

  constructor(flow: Flow, dataset: Dataset, engine: Engine, capture: ChangeCapture) {
    super(flow, dataset);
    this.#engine = engine;
    this.#layout = new EventLayout(capture, dataset.fields);
  }

  override describe(): Method {
    const { scdType, keys } = this.#layout.capture;
    return {
      technique: "incremental",
      reason: `it captures changes by ${keys.join(", ")}, as SCD type ${scdType}`,
      steps: [],
    };
  }

  override async refresh(work: BatchWork): Promise<Refreshed | Restart> {
    const { batch, evaluation, plan, checkpoint } = work;
    const [layout, { flow, dataset }] = [this.#layout, this];
    const context = stateContext({ name: historyOwner(dataset.name), target: dataset.name });
    const { events, indexes } = captureState(layout, arrivingEvents(layout, plan), context);
    const first = [...reshaping(batch, events), ...missingIndexes(this.#engine, batch, indexes)];
    if (first.length > 0) return { first };

    const unread = await readTableStreams(batch, flow, plan, checkpoint);
    const arriving = layout.eventsIn(
      (await batch.stage(arrivingEvents(layout, await evaluation.run(unread.plan)).plan)).plan,
    );
    await refuseUnplaced(batch, flow, arriving);
    const truncates = await someRow(batch, filter(arriving.plan, hasOperation(arriving.operation, "truncate")));
    const { delta, state, ties } = applyChanges(layout, arriving, context, truncates !== undefined);
    const written = await batch.write({
      kind: "change",
      table: tableOf(dataset),
      delta: await evaluation.run(delta),
      key: layout.capture.keys,
    });
    await writeState(work, state);
    const warnings = await this.#warnOfTies(batch, await evaluation.run(ties));
    return { ...this.describe(), rowsRead: unread.rowsRead, written, warnings };
  }

  async #warnOfTies(batch: Batch, ties: Plan): Promise<Diagnostic[]> {
    const { plan, rowCount } = await batch.stage(ties);
    if (rowCount === 0) return [];
    const example = await someRow(batch, plan, [...this.#layout.capture.keys, "sequence"]);
    const message = `Different changes have the same key and sequence value in ${counted(rowCount, "place")}, such as ${example}.`;
    const hint =
      "An upsert wins over a delete, and then the greater row, column by column. To decide it, sequence by one more column.";
    return [{ severity: "warning", code: "SEQUENCE_TIE", message, hint, location: this.flow.location }];
  }
}

/** Stored events gain the columns that the target has gained. */
function reshaping(batch: Batch, table: TableDefinition): CatalogChange[] {
  const stored = batch.table(table.name);
  return stored && holdsDefinition(stored, table) ? [] : [{ kind: "ensureTable", table }];
}
