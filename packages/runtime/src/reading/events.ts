import type { Batch } from "@millrace/engine";
import { allOf, anyOf, type Expr, filter, limit, type Plan, sort, sortKey, tableNode } from "@millrace/plan";
import { collect } from "../evaluation/collect.ts";
import { EVENT_LOG, eventOf, LEVELS, type PipelineEvent } from "../logs/event.ts";
import { isAmong, named } from "../logs/quarantine.ts";

export interface EventFilter {
  /** A flow or a dataset. */
  readonly about?: string | undefined;
  /** The least level. */
  readonly level?: PipelineEvent["level"] | undefined;
}

export interface EventPage {
  /** Oldest first. */
  readonly events: readonly PipelineEvent[];
  /** The version of the log that was read. */
  readonly version: number;
}

/** The latest `count` events, or all those added after a version of the log. */
export async function readEvents(
  batch: Batch,
  wanted: EventFilter,
  range: { readonly count: number } | { readonly after: number },
): Promise<EventPage> {
  const { version = 0, oldestVersion = 0 } = batch.table(EVENT_LOG.name) ?? {};
  const after = "after" in range ? Math.min(Math.max(range.after, oldestVersion), version) : undefined;
  if (after === version) return { events: [], version };
  const log = tableNode(
    EVENT_LOG.name,
    EVENT_LOG.fields,
    after === undefined ? { kind: "current" } : { kind: "appended", after },
  );
  const newestFirst = sort(filter(log, matches(log, wanted)), [sortKey(named(log.columns, "sequence"), true)]);
  const rows = await collect(batch.read("count" in range ? limit(newestFirst, range.count) : newestFirst));
  return { events: rows.map(eventOf).reverse(), version };
}

function matches({ columns }: Plan, { about, level }: EventFilter): Expr {
  const conditions: Expr[] = [];
  if (about !== undefined)
    conditions.push(anyOf(["flow", "dataset"].map((name) => isAmong(named(columns, name), [about]))));
  if (level !== undefined) conditions.push(isAmong(named(columns, "level"), LEVELS.slice(LEVELS.indexOf(level))));
  return allOf(conditions);
}
