import type { Batch, StoredTable } from "@millrace/engine";
import { CHANGE_FEED_FIELDS, MillraceError, rowToObject, sort, sortKey, tableNode } from "@millrace/plan";
import { readFeed } from "../flows/table-streams.ts";
import { named } from "../logs/quarantine.ts";

/** One row that came or left. An updated row is deleted and inserted. */
export interface Change<Row> {
  readonly type: "insert" | "delete";
  readonly row: Row;
  /** The table's version after the commit. */
  readonly version: number;
  readonly timestamp: Date;
  /** Whether it is its commit's last change, after which `version` is safe to resume from. */
  readonly endsCommit: boolean;
}

/** A table's changes after a version, oldest first and each commit's deletes first. With no version, its rows as inserts. */
export async function* changesAfter(
  batch: Batch,
  table: StoredTable,
  after: number | undefined,
): AsyncGenerator<Change<Record<string, unknown>>> {
  if (after === table.version) return;
  if (after !== undefined && (!Number.isInteger(after) || after < 0)) {
    throw new MillraceError("INVALID_OPTION", `A version is a whole number from 0 up, not ${after}.`);
  }
  const feed = readFeed(
    tableNode(table.name, [...table.fields, ...CHANGE_FEED_FIELDS], { kind: "current" }),
    table,
    after,
  );
  const ordered = sort(
    feed,
    ["_commit_version", "_change_type"].map((name) => sortKey(named(feed.columns, name))),
  );
  const toObject = rowToObject(table.fields);
  let held: Omit<Change<Record<string, unknown>>, "endsCommit"> | undefined;
  for await (const rows of batch.read(after === undefined ? feed : ordered)) {
    for (const row of rows) {
      const [type, version, micros] = row.slice(table.fields.length);
      if (held) yield { ...held, endsCommit: held.version !== Number(version) };
      held = {
        type: type === "delete" ? "delete" : "insert",
        row: toObject(row),
        version: Number(version),
        timestamp: new Date(Number(micros) / 1000),
      };
    }
  }
  if (held) yield { ...held, endsCommit: true };
}
