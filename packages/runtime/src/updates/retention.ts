import type { Tuning } from "@millrace/compiler";
import type { Catalog, CatalogChange } from "@millrace/engine";
import { call, nameKey } from "@millrace/plan";
import { checkpointOf } from "../flows/checkpoint.ts";
import type { FlowContext } from "../flows/flow-context.ts";
import { EVENT_LOG } from "../logs/event.ts";
import { pushedLogName } from "../logs/pushed-log.ts";
import { named, QUARANTINE, timestampLiteral } from "../logs/quarantine.ts";

const DAY_MS = 86_400_000;
const LAST_SWEEP = "lastSweep";

/** How long each kind of history is kept, in milliseconds. */
export interface Retention {
  readonly events: number;
  readonly changes: number;
  readonly quarantine: number;
}

export function retentionOf(tuning: Tuning): Retention {
  const {
    eventRetentionMs = 30 * DAY_MS,
    changeRetentionMs = 7 * DAY_MS,
    quarantineRetentionMs = 30 * DAY_MS,
  } = tuning;
  return { events: eventRetentionMs, changes: changeRetentionMs, quarantine: quarantineRetentionMs };
}

/** Often enough that nothing outstays its time by more than half, and at least hourly. */
export function sweepInterval({ events, changes, quarantine }: Retention): number {
  return Math.max(1000, Math.min(3_600_000, events / 2, changes / 2, quarantine / 2));
}

/** Removes expired history, now or if that wasn't done lately. A failure is a warning: the next sweep does its work. */
export async function sweep(context: FlowContext, retention: Retention, when: "now" | "if due"): Promise<void> {
  const { engine, clock, events } = context;
  const now = clock.now();
  const swept: CatalogChange = { kind: "setProperty", key: LAST_SWEEP, value: now };
  try {
    const catalog = await engine.catalog();
    const last = catalog.properties.get(LAST_SWEEP);
    if (typeof last !== "number") return await engine.alter([swept]);
    if (when === "if due" && Math.abs(now - last) < sweepInterval(retention)) return;
    const batch = await engine.begin([EVENT_LOG.name, QUARANTINE.name]);
    try {
      for (const [table, keptMs] of [
        [EVENT_LOG, retention.events],
        [QUARANTINE, retention.quarantine],
      ] as const) {
        if (!batch.table(table.name)) continue;
        const oldest = timestampLiteral(now - keptMs);
        await batch.write({
          kind: "delete",
          table,
          where: (columns) => call("<", [named(columns, "timestamp"), oldest]),
        });
      }
      await batch.commit([...expiries(context, catalog, now - retention.changes), swept], now);
    } finally {
      await batch.close();
    }
  } catch (error) {
    const { message, code } = context.diagnose(error);
    events.record({
      type: "warning",
      level: "WARN",
      message: `Expired history was not removed: ${message}`,
      details: { code },
    });
  }
}

/** Changes stay until every active flow has read them. */
function expiries({ graph }: FlowContext, catalog: Catalog, before: number): CatalogChange[] {
  const oldestRead = new Map<number, number>();
  for (const flow of graph.flows) {
    const positions = flow.once ? [] : (checkpointOf(catalog, flow.name)?.tables ?? []);
    const read = new Set(flow.tables.map((name) => catalog.tables.get(nameKey(name))?.id));
    for (const { id, version } of positions.filter((position) => read.has(position.id)))
      oldestRead.set(id, Math.min(version, oldestRead.get(id) ?? version));
  }
  return [...catalog.tables.values()].flatMap(({ name, id, version: latest, oldestVersion }) => {
    const version = oldestRead.get(id) ?? latest;
    // A full refresh reads a log of pushed rows from its first version.
    if (version <= oldestVersion || name.startsWith(pushedLogName(""))) return [];
    return [{ kind: "expireChanges", table: name, version, before }];
  });
}
