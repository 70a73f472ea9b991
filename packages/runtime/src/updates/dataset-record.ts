import type { Dataset } from "@millrace/compiler";
import type { Catalog, CatalogChange } from "@millrace/engine";
import { type Json, nameKey } from "@millrace/plan";
import { isPushed, pushedLog } from "../logs/pushed-log.ts";

/** What was last known of a dataset's definition, which outlives that definition. */
export type DatasetRecord = {
  readonly type: Dataset["type"];
  readonly columns: readonly string[];
  readonly pushedLogs: readonly string[];
  /** The signature under which its flows capture changes. */
  readonly capture?: string | undefined;
  /** What each of those flows orders changes by, under its `nameKey`. */
  readonly sequencedBy?: { readonly [flow: string]: string | undefined } | undefined;
  /** Set once its removal from the code has been reported. */
  readonly inactive?: true;
};

export function recordOf({ type, fields, flows }: Dataset): DatasetRecord {
  const logs = flows.flatMap((flow) =>
    [...flow.sources.keys()].filter(isPushed).map((source) => pushedLog(flow, source).name),
  );
  return {
    type,
    columns: fields.map(({ name }) => name),
    pushedLogs: logs,
    capture: flows[0]?.capture?.signature,
    sequencedBy:
      flows[0]?.capture && Object.fromEntries(flows.map(({ name, capture }) => [nameKey(name), capture?.sequencedBy])),
  };
}

export function storedRecord(catalog: Catalog, dataset: string): DatasetRecord | undefined {
  const stored = catalog.properties.get(`dataset:${nameKey(dataset)}`);
  return isRecord(stored) ? stored : undefined;
}

/** `null` removes it. */
export function setRecord(dataset: string, value: DatasetRecord | null): CatalogChange {
  return { kind: "setProperty", key: `dataset:${nameKey(dataset)}`, value };
}

function isRecord(stored: Json | undefined): stored is DatasetRecord {
  return typeof stored === "object" && stored !== null && "columns" in stored;
}
