import type { Flow, Graph } from "@millrace/compiler";
import { type Catalog, type CatalogChange, holdsDefinition } from "@millrace/engine";
import { nameKey, type Source } from "@millrace/plan";
import { isPushed, pushedLog, pushedLogName } from "../logs/pushed-log.ts";

/** The name under which a source's log is stored until its table's rename is applied. */
export function formerLogName(graph: Graph, flow: Flow, source: Source): string | undefined {
  const former = graph.dataset(flow.target)?.renamedFrom;
  return former === undefined || source.options.name !== undefined ? undefined : pushedLogName(former);
}

/** Gives stored logs their tables' new names, and the new columns of the `selected` tables' sources. */
export function pushedLogChanges(graph: Graph, catalog: Catalog, selected: ReadonlySet<string>): CatalogChange[] {
  return graph.flows.flatMap((flow) =>
    [...flow.sources.keys()].filter(isPushed).flatMap((source) => {
      const log = pushedLog(flow, source);
      const stored =
        catalog.tables.get(nameKey(log.name)) ?? catalog.tables.get(formerLogName(graph, flow, source) ?? "");
      const changes: CatalogChange[] = [];
      if (stored && stored.name !== log.name) changes.push({ kind: "renameTable", from: stored.name, to: log.name });
      if (stored && selected.has(flow.target) && !holdsDefinition(stored, log))
        changes.push({ kind: "ensureTable", table: log });
      return changes;
    }),
  );
}
