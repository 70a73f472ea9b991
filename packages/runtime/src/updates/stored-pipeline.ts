import type { Dataset, Flow, Graph } from "@millrace/compiler";
import type { Catalog, StoredTable } from "@millrace/engine";
import { nameKey } from "@millrace/plan";
import { type Checkpoint, checkpointOf } from "../flows/checkpoint.ts";
import { type DatasetRecord, storedRecord } from "./dataset-record.ts";
import { findRenames, type Renames } from "./renames.ts";

/** What is stored for each of a graph's datasets and flows, under whichever name. */
export class StoredPipeline {
  readonly graph: Graph;
  readonly catalog: Catalog;
  readonly renames: Renames;

  constructor(graph: Graph, catalog: Catalog) {
    this.graph = graph;
    this.catalog = catalog;
    this.renames = findRenames(graph, catalog);
  }

  storedName(dataset: string): string {
    return this.renames.datasets.get(dataset) ?? dataset;
  }

  table(dataset: string): StoredTable | undefined {
    return this.catalog.tables.get(nameKey(this.storedName(dataset)));
  }

  record({ name }: Dataset): DatasetRecord | undefined {
    return storedRecord(this.catalog, this.storedName(name));
  }

  checkpoint({ name }: Flow): Checkpoint | undefined {
    return checkpointOf(this.catalog, this.renames.flows.get(name) ?? name);
  }

  /** Tables that hold data, and that the graph no longer defines. */
  inactiveTables(): StoredTable[] {
    const renamed = new Set(this.renames.datasets.values());
    return [...this.catalog.tables.values()].filter(
      ({ name, role }) =>
        role !== "internal" &&
        !renamed.has(name) &&
        ["view", "sink"].includes(this.graph.dataset(name)?.type ?? "view"),
    );
  }
}

/** Every flow with a checkpoint in the table, those removed from the code too. */
export function flowsInto(catalog: Catalog, table: string): string[] {
  return [...catalog.checkpoints.keys()].filter(
    (flow) => nameKey(checkpointOf(catalog, flow)?.target ?? "") === nameKey(table),
  );
}
