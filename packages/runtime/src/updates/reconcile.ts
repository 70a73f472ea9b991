import type { Dataset } from "@millrace/compiler";
import { type CatalogChange, holdsDefinition, sameFields } from "@millrace/engine";
import { sameName } from "@millrace/plan";
import type { FlowContext } from "../flows/flow-context.ts";
import { tableOf } from "../flows/refresher.ts";
import { historyOwner } from "../flows/state-tables.ts";
import type { EventDraft } from "../logs/event.ts";
import { QUARANTINE } from "../logs/quarantine.ts";
import { recordOf, setRecord, storedRecord } from "./dataset-record.ts";
import { schemaChanges } from "./inferred-schemas.ts";
import { pushedLogChanges } from "./pushed-logs.ts";
import { refileQuarantine, renameChanges } from "./renames.ts";
import type { Selection } from "./selection.ts";
import { flowsInto, type StoredPipeline } from "./stored-pipeline.ts";

interface Step {
  readonly changes: readonly CatalogChange[];
  readonly events?: readonly EventDraft[];
  /** Flows whose quarantined rows go. */
  readonly cleared?: readonly string[];
}

/**
 * Makes the storage fit the graph, in one commit: renames, new streaming tables and columns, and full
 * refreshes. `findRefusals` must have found nothing. `inferredAgain` are the keys of schemas to replace.
 */
export async function reconcile(
  { engine, events, clock }: FlowContext,
  stored: StoredPipeline,
  { selected, reset }: Selection,
  inferredAgain: ReadonlySet<string>,
): Promise<void> {
  const { graph, catalog, renames } = stored;
  const datasets = graph.datasets.filter(({ name }) => selected.has(name));
  const steps: Step[] = [
    { changes: renameChanges(renames, catalog), events: [...renames.datasets].map(([to, from]) => renamed(from, to)) },
    ...datasets.map((dataset) =>
      reset.has(dataset.name) ? resetDataset(dataset, stored) : fitDataset(dataset, stored),
    ),
    { changes: pushedLogChanges(graph, catalog, selected) },
    ...stored.inactiveTables().map(({ name }) => markInactive(name, stored)),
    {
      changes: schemaChanges(
        datasets.flatMap(({ flows }) => flows),
        catalog,
        inferredAgain,
      ),
    },
  ];
  const changes = steps.flatMap((step) => step.changes);
  if (changes.length === 0) return;
  const cleared = steps.flatMap((step) => step.cleared ?? []);
  const refiles =
    cleared.length + renames.datasets.size + renames.flows.size > 0 && catalog.tables.has(QUARANTINE.name);
  const batch = refiles ? await engine.begin([]) : undefined;
  try {
    if (batch) await refileQuarantine(batch, renames, cleared);
    await events.commitWith(
      steps.flatMap((step) => step.events ?? []),
      (logged) => (batch ? batch.commit([...changes, ...logged], clock.now()) : engine.alter([...changes, ...logged])),
    );
  } finally {
    await batch?.close();
  }
}

function renamed(from: string, to: string): EventDraft {
  return { type: "dataset_renamed", dataset: to, message: `"${from}" is now "${to}".`, details: { from } };
}

/** A view keeps its rows until the new ones commit. A streaming table is emptied now. */
function resetDataset(dataset: Dataset, stored: StoredPipeline): Step {
  const { name } = dataset;
  const streams = dataset.type === "streamingTable";
  const flows = [
    ...new Set([
      ...flowsInto(stored.catalog, stored.storedName(name)),
      ...dataset.flows.map((flow) => flow.name),
      historyOwner(name),
    ]),
  ];
  const changes: CatalogChange[] = flows.map((flow) => ({ kind: "dropFlow", flow }));
  if (streams || (!dataset.sink && stored.record(dataset)?.type === "streamingTable"))
    changes.push({ kind: "dropTable", name });
  if (streams) changes.push({ kind: "ensureTable", table: tableOf(dataset) });
  return {
    changes: dataset.sink ? changes : [...changes, setRecord(name, recordOf(dataset))],
    events: [{ type: "full_refresh", dataset: name, message: `"${name}" is being built again from the start.` }],
    cleared: flows,
  };
}

function fitDataset(dataset: Dataset, stored: StoredPipeline): Step {
  const { name, fields, sink } = dataset;
  if (sink) return { changes: [] };
  const [table, definition] = [stored.table(name), tableOf(dataset)];
  const streams = dataset.type === "streamingTable";
  const changes: CatalogChange[] = [];
  // A view's table is made, or given other columns, by the commit of its rows.
  const fits = table ? holdsDefinition(table, definition) || !(streams || sameFields(table.fields, fields)) : !streams;
  if (!fits) changes.push({ kind: "ensureTable", table: definition });
  const [before, record] = [stored.record(dataset), recordOf(dataset)];
  if (JSON.stringify(before) !== JSON.stringify(record)) changes.push(setRecord(name, record));
  const dropped = streams
    ? (before?.columns ?? []).filter((column) => !fields.some((field) => sameName(field.name, column)))
    : [];
  const events = dropped.map(
    (column): EventDraft => ({
      type: "warning",
      level: "WARN",
      dataset: name,
      message: `"${name}" no longer defines the column "${column}". Its old values are kept, and it is NULL in new rows.`,
      details: { code: "COLUMN_NOT_DEFINED", hint: `To remove it: pipeline update --full-refresh ${name}+` },
    }),
  );
  return { changes, events };
}

function markInactive(name: string, { catalog }: StoredPipeline): Step {
  const record = storedRecord(catalog, name);
  if (!record || record.inactive) return { changes: [] };
  const message = `"${name}" is no longer defined. Its data is kept, and not refreshed.`;
  const details = { code: "DATASET_INACTIVE", hint: `To delete it: pipeline drop ${name}` };
  return {
    changes: [setRecord(name, { ...record, inactive: true })],
    events: [{ type: "dataset_inactive", level: "WARN", dataset: name, message, details }],
  };
}
