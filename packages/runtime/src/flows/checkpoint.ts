import type { Catalog, StoredTable } from "@millrace/engine";
import { type Json, nameKey } from "@millrace/plan";
import type { EventTime } from "./event-time.ts";

/** How far a flow has got. It commits with the flow's rows. */
export type Checkpoint = {
  readonly target: string;
  readonly fingerprint: string;
  /** How many batches it has committed. */
  readonly batches: number;
  readonly refreshedAt: number;
  /** The version last read of each table that a view reads, or that a stream streams. */
  readonly tables: readonly TablePosition[];
  /** By source key. */
  readonly sources: { readonly [key: string]: Json };
  /** The layout of the flow's incremental state, while that state agrees with its rows. */
  readonly signature?: string | undefined;
  readonly eventTime?: EventTime | undefined;
  /** The rows in a stream's state. */
  readonly stateRows?: number | undefined;
  /** Set while a view has rows in the quarantine. */
  readonly quarantined?: true | undefined;
};

/** The id follows a table through a rename; the name shows when another table has taken its place. */
export type TablePosition = { readonly id: number; readonly name: string; readonly version: number };

export function checkpointOf(catalog: Pick<Catalog, "checkpoints">, flow: string): Checkpoint | undefined {
  const stored = catalog.checkpoints.get(nameKey(flow));
  return isCheckpoint(stored) ? stored : undefined;
}

function isCheckpoint(stored: Json | undefined): stored is Checkpoint {
  return typeof stored === "object" && stored !== null && "fingerprint" in stored;
}

export function positionOf({ id, name, version }: StoredTable): TablePosition {
  return { id, name, version };
}

export function versionRead(checkpoint: Checkpoint | undefined, table: StoredTable): number | undefined {
  return checkpoint?.tables.find(({ id }) => id === table.id)?.version;
}
