import { type Dataset, type Flow, TYPE_NAMES } from "@millrace/compiler";
import { canStore, sameFields } from "@millrace/engine";
import { type Diagnostic, type Field, type Location, nameKey, sameName, typeName } from "@millrace/plan";
import { type Checkpoint, checkpointOf, versionRead } from "../flows/checkpoint.ts";
import { streamedTables } from "../flows/table-streams.ts";
import { isPushed, pushedLog, pushName } from "../logs/pushed-log.ts";
import { foreignLocation } from "../sinks/checkpoint-location.ts";
import { type DatasetRecord, recordOf } from "./dataset-record.ts";
import type { Selection } from "./selection.ts";
import { flowsInto, type StoredPipeline } from "./stored-pipeline.ts";

/** The changes that stored rows and checkpoints can't follow, each with the command that resolves it. */
export function findRefusals(stored: StoredPipeline, { selected, reset }: Selection): Diagnostic[] {
  const { datasets, flows } = stored.graph;
  const kept = datasets.filter(({ name }) => selected.has(name) && !reset.has(name));
  const madeAnew = new Set(
    datasets.filter((one) => selected.has(one.name) && isMadeAnew(one, stored, reset)).map(({ name }) => name),
  );
  return [
    ...kept.flatMap((dataset) => changedDataset(dataset, stored)),
    ...kept.flatMap((dataset) => dataset.flows).flatMap((flow) => changedFlow(flow, stored)),
    ...flows.filter(({ target }) => selected.has(target)).flatMap((flow) => changedPushedLogs(flow, stored)),
    ...flows
      .filter(({ target }) => selected.has(target))
      .flatMap((flow) => foreignLocation(flow, stored.renames.flows.get(flow.name) ?? flow.name, stored.catalog)),
    ...(madeAnew.size === 0
      ? []
      : flows.filter(({ target }) => !reset.has(target)).flatMap((flow) => brokenStreams(flow, stored, madeAnew))),
  ];
}

function refusal(code: string, message: string, hint: string, location: Location | undefined): Diagnostic {
  return { severity: "error", code, message, hint, location };
}

function fullRefreshOf(name: string): string {
  return `pipeline update --full-refresh ${name}+`;
}

/** A view's full refresh publishes only the rows that differ, so it stays the same table unless its columns change. */
function isMadeAnew(dataset: Dataset, stored: StoredPipeline, reset: ReadonlySet<string>): boolean {
  const table = stored.table(dataset.name);
  if (!table || dataset.sink) return false;
  if (dataset.type === "streamingTable" || stored.record(dataset)?.type === "streamingTable")
    return reset.has(dataset.name);
  return !sameFields(table.fields, dataset.fields);
}

function changedDataset(dataset: Dataset, stored: StoredPipeline): Diagnostic[] {
  const { name, type, location } = dataset;
  const table = stored.table(name);
  const before = stored.record(dataset)?.type ?? type;
  if (!table || dataset.sink) return [];
  const hint = `Undo the change, or clear the table and build it again: ${fullRefreshOf(name)}`;
  if (before !== type) {
    return [
      refusal(
        "DATASET_TYPE_CHANGED",
        `"${name}" is stored as a ${TYPE_NAMES[before]}, and is now a ${TYPE_NAMES[type]}.`,
        hint,
        location,
      ),
    ];
  }
  if (type !== "streamingTable") return [];
  const recaptured =
    flowsInto(stored.catalog, table.name).length > 0
      ? changedCapture(name, stored.record(dataset), recordOf(dataset))
      : undefined;
  if (recaptured) return [refusal("CDC_OPTIONS_CHANGED", recaptured, hint, location)];
  return retyped(table.fields, dataset.fields, `"${name}"`).map((message) =>
    refusal("COLUMN_TYPE_CHANGED", message, hint, location),
  );
}

/** A batch works its keys' rows out afresh from stored history, which must still mean what it meant. */
function changedCapture(name: string, before: DatasetRecord | undefined, now: DatasetRecord): string | undefined {
  if (before?.capture !== now.capture)
    return `The way in which "${name}" captures changes differs from that of its stored rows.`;
  if (before?.capture === undefined) return undefined;
  const removed = before.columns.find((column) => !now.columns.some((kept) => sameName(kept, column)));
  if (removed !== undefined)
    return `"${name}" no longer captures the column "${removed}", which its stored history depends on.`;
  const [flow, former] =
    Object.entries(before.sequencedBy ?? {}).find(([key, by]) => (now.sequencedBy?.[key] ?? by) !== by) ?? [];
  return (
    flow &&
    `The stored changes of "${name}" are ordered by ${former}, and the flow "${flow}" now orders by ${now.sequencedBy?.[flow]}.`
  );
}

function retyped(stored: readonly Field[], wanted: readonly Field[], owner: string): string[] {
  return wanted.flatMap((field) => {
    const before = stored.find(({ name }) => sameName(name, field.name));
    if (!before || canStore(before, field)) return [];
    return [
      `Column "${field.name}" of ${owner} is stored as ${typeName(before.type)}, and is now ${typeName(field.type)}.`,
    ];
  });
}

function changedPushedLogs(flow: Flow, stored: StoredPipeline): Diagnostic[] {
  return [...flow.sources.keys()].filter(isPushed).flatMap((source) => {
    const log = stored.catalog.tables.get(nameKey(pushedLog(flow, source).name));
    const hint =
      "Pushed rows are kept as they came. Keep the pushed type and cast it in the query, or add a column of another name.";
    return retyped(log?.fields ?? [], source.fields, `the rows pushed to "${pushName(flow, source)}"`).map((message) =>
      refusal("COLUMN_TYPE_CHANGED", message, hint, flow.location),
    );
  });
}

function changedFlow(flow: Flow, stored: StoredPipeline): Diagnostic[] {
  const checkpoint = stored.checkpoint(flow);
  if (!checkpoint) return flow.capture ? [] : repeatedInput(flow, stored);
  const { name, target, location } = flow;
  const hint = `Give the flow a new name to add all of its input to the rows there, or start the table again: ${fullRefreshOf(target)}`;
  if (!sameName(checkpoint.target, stored.storedName(target))) {
    return [
      refusal(
        "FLOW_TARGET_CHANGED",
        `The flow "${name}" wrote "${checkpoint.target}", and now writes "${target}".`,
        hint,
        location,
      ),
    ];
  }
  const dataset = stored.graph.dataset(target);
  const wasView = dataset !== undefined && stored.record(dataset)?.type === "materializedView";
  if (flow.streaming && !flow.once && !wasView && checkpoint.signature !== flow.stateful?.signature) {
    const message =
      `The stored state of "${name}" doesn't fit its query any more: ` +
      "an aggregate, a window, a deduplication, a join of streams or the output mode has changed.";
    return [
      refusal("STREAM_STATE_CHANGED", message, `Undo the change, or start again: ${fullRefreshOf(target)}`, location),
    ];
  }
  const swap = flow.streaming && !flow.once ? swappedInput(flow, checkpoint, stored) : undefined;
  return swap === undefined ? [] : [refusal("STREAM_SOURCE_CHANGED", swap, hint, location)];
}

/** A new flow that reads what a removed one put into the same table is most likely that flow under another name. */
function repeatedInput(flow: Flow, stored: StoredPipeline): Diagnostic[] {
  const { name, target, location } = flow;
  const { graph, catalog, renames } = stored;
  const inUse = [...graph.flows.map((one) => one.name), ...renames.flows.values()];
  const ids = new Set(streamedTables(flow.plan).map((table) => stored.table(table)?.id));
  return flowsInto(catalog, stored.storedName(target)).flatMap((removed) => {
    const checkpoint = inUse.some((one) => sameName(one, removed)) ? undefined : checkpointOf(catalog, removed);
    const [input] = [
      ...(checkpoint?.tables ?? []).filter(({ id }) => ids.has(id)).map((table) => table.name),
      ...[...flow.sources.values()].filter((key) => Object.hasOwn(checkpoint?.sources ?? {}, key)),
    ];
    if (input === undefined) return [];
    const message = `The new flow "${name}" would read ${input} from its start, which the removed flow "${removed}" has written to "${target}".`;
    const hint = `If they are one flow, keep the name "${removed}", or give it as renamedFrom. Or start again: ${fullRefreshOf(target)}`;
    return [refusal("FLOW_RENAMED", message, hint, location)];
  });
}

/** A stream may gain or lose an input. One input in place of another is most likely the same rows again. */
function swappedInput(flow: Flow, checkpoint: Checkpoint, stored: StoredPipeline): string | undefined {
  const names = streamedTables(flow.plan);
  const ids = new Set(names.map((name) => stored.table(name)?.id));
  const keys = [...flow.sources].flatMap(([{ streaming }, key]) => (streaming ? [key] : []));
  const [gained] = [
    ...names.filter((name) => !checkpoint.tables.some(({ id }) => id === stored.table(name)?.id)),
    ...keys.filter((key) => !Object.hasOwn(checkpoint.sources, key)),
  ];
  const [lost] = [
    ...checkpoint.tables.filter(({ id }) => !ids.has(id)).map((table) => table.name),
    ...Object.keys(checkpoint.sources).filter((key) => !keys.includes(key)),
  ];
  if (gained === undefined || lost === undefined) return undefined;
  const change = sameName(gained, lost) ? "which has been made anew since" : `and now reads ${gained} in its place`;
  return `The flow "${flow.name}" has read ${lost}, ${change}. Reading that from its start could double rows.`;
}

function brokenStreams(flow: Flow, stored: StoredPipeline, madeAnew: ReadonlySet<string>): Diagnostic[] {
  const checkpoint = flow.once ? undefined : stored.checkpoint(flow);
  return streamedTables(flow.plan).flatMap((name) => {
    const table = stored.table(name);
    if (!table || !madeAnew.has(name) || versionRead(checkpoint, table) === undefined) return [];
    const message = `Building "${name}" anew would break the stream "${flow.name}", which has read its rows.`;
    const hint = stored.graph.dataset(flow.target)?.resetAllowed
      ? `Refresh what depends on it too: ${fullRefreshOf(name)}`
      : `"${flow.target}" has pipelines.reset.allowed=false. Remove that, and run: ${fullRefreshOf(name)}`;
    return [refusal("FULL_REFRESH_BREAKS_STREAM", message, hint, flow.location)];
  });
}
