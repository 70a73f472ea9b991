import type { Flow } from "@millrace/compiler";
import {
  type Batch,
  type Catalog,
  type CatalogChange,
  type Engine,
  hasIndex,
  type WriteCounts,
} from "@millrace/engine";
import type { StateContext } from "@millrace/incremental";
import { type IndexRequest, nameKey, sameName, type Write } from "@millrace/plan";
import type { BatchWork } from "./refresher.ts";

const PREFIX = "_millrace_state_";

export function stateTableName(flow: string, suffix: string): string {
  return `${PREFIX}${nameKey(flow)}/${suffix}`;
}

/** The names of the flow's state tables. */
export function stateTablesOf(catalog: Catalog, flow: string): string[] {
  return [...catalog.tables.values()]
    .filter(({ owner }) => owner !== undefined && sameName(owner, flow))
    .map(({ name }) => name);
}

/** The name that a state table has once its flow is renamed. */
export function movedStateTable(name: string, flow: string): string {
  return stateTableName(flow, name.slice(name.lastIndexOf("/") + 1));
}

export function stateContext(flow: Pick<Flow, "name" | "target">): StateContext {
  return {
    view: flow.target,
    stateTable: (suffix, fields) => ({
      name: stateTableName(flow.name, suffix),
      fields,
      role: "internal",
      owner: flow.name,
    }),
  };
}

/** Evaluates the writes' plans, and makes them. */
export async function writeState({ batch, evaluation }: BatchWork, writes: readonly Write[]): Promise<WriteCounts[]> {
  const counts: WriteCounts[] = [];
  for (const write of writes) {
    if (write.kind === "delete") counts.push(await batch.write(write));
    else if (write.kind === "change")
      counts.push(await batch.write({ ...write, delta: await evaluation.run(write.delta) }));
    else counts.push(await batch.write({ ...write, rows: await evaluation.run(write.rows) }));
  }
  return counts;
}

/** Also true of a table that the batch is about to make. */
export function lacksIndex(engine: Engine, batch: Batch, { table, columns }: IndexRequest): boolean {
  const stored = batch.table(table);
  return engine.capabilities.indexes && !(stored && hasIndex(stored, columns));
}

export function missingIndexes(engine: Engine, batch: Batch, indexes: readonly IndexRequest[]): CatalogChange[] {
  return indexes
    .filter((index) => batch.table(index.table) && index.columns.length > 0 && lacksIndex(engine, batch, index))
    .map((index) => ({ kind: "ensureIndex", index }));
}

/** All the flows that capture changes into a table share its history, so it is the state of this stand-in for a flow. */
export function historyOwner(table: string): string {
  return `_millrace_history_${table}`;
}
