import type { CatalogChange } from "@millrace/engine";
import { MillraceError, sameName, unknownName } from "@millrace/plan";
import type { FlowContext } from "../flows/flow-context.ts";
import { historyOwner } from "../flows/state-tables.ts";
import { clearQuarantine } from "../logs/quarantine.ts";
import { recordOf, setRecord, storedRecord } from "./dataset-record.ts";
import { flowsInto, StoredPipeline } from "./stored-pipeline.ts";

/** Deletes all that is stored for a dataset that is no longer defined. Gives how many rows it had. */
export async function dropDataset({ engine, events, graph, clock }: FlowContext, name: string): Promise<number> {
  const catalog = await engine.catalog();
  const stored = new StoredPipeline(graph, catalog);
  const inactive = stored.inactiveTables();
  const table = inactive.find((one) => sameName(one.name, name));
  if (!table) {
    const active = graph.datasets.find(
      (one) => sameName(one.name, name) || sameName(stored.storedName(one.name), name),
    );
    if (!active)
      throw unknownName(
        "UNKNOWN_DATASET",
        "inactive dataset",
        name,
        inactive.map((one) => one.name),
      );
    throw new MillraceError("DATASET_ACTIVE", `"${active.name}" is still defined.`, {
      hint: `Remove its definition first. To clear it and build it again: pipeline update --full-refresh ${active.name}+`,
      origin: active.location,
    });
  }
  const flows = [...flowsInto(catalog, table.name), historyOwner(table.name)];
  const logsInUse = new Set(graph.datasets.flatMap((dataset) => recordOf(dataset).pushedLogs));
  const logs = (storedRecord(catalog, table.name)?.pushedLogs ?? []).filter((log) => !logsInUse.has(log));
  const changes = [
    ...[table.name, ...logs].map((one): CatalogChange => ({ kind: "dropTable", name: one })),
    ...flows.map((flow): CatalogChange => ({ kind: "dropFlow", flow })),
    setRecord(table.name, null),
  ];
  const batch = await engine.begin([]);
  try {
    await clearQuarantine(batch, flows);
    await events.commitWith(
      [{ type: "dataset_dropped", dataset: table.name, message: `"${table.name}" was dropped.` }],
      (logged) => batch.commit([...changes, ...logged], clock.now()),
    );
  } finally {
    await batch.close();
  }
  return table.rowCount;
}
