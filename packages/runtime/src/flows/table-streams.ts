import type { Flow } from "@millrace/compiler";
import type { Batch, StoredTable } from "@millrace/engine";
import {
  bigintLiteral,
  CHANGE_FEED_FIELDS,
  type Expr,
  MillraceError,
  nodesOf,
  type Plan,
  present,
  project,
  stringLiteral,
  type TableNode,
  type TableRows,
  tableNode,
  transformPlan,
} from "@millrace/plan";
import { timestampLiteral } from "../logs/quarantine.ts";
import { type Checkpoint, versionRead } from "./checkpoint.ts";

/** The tables that the plan reads as streams. */
export function streamedTables(plan: Plan): string[] {
  return [
    ...new Set(
      nodesOf(plan).flatMap((node) => (node.kind === "table" && node.rows.kind === "stream" ? [node.name] : [])),
    ),
  ];
}

/**
 * The plan, with each streamed table's unread rows in its place, and how many those are. A stream's
 * first batch takes the table as it is, whatever its history.
 */
export async function readTableStreams(
  batch: Batch,
  flow: Flow,
  plan: Plan,
  checkpoint: Checkpoint | undefined,
): Promise<{ readonly plan: Plan; readonly rowsRead: number }> {
  const replacements = new Map<Plan, Plan>();
  const counts = new Map<string, number>();
  for (const node of nodesOf(plan)) {
    if (node.kind !== "table" || node.rows.kind !== "stream") continue;
    const table = present(batch.table(node.name), `table ${node.name}`);
    const after = versionRead(checkpoint, table);
    const { changes } = node.rows;
    if (after !== undefined && changes === "fail" && table.lastRemovalVersion > after) throw notAppendOnly(flow, table);
    if (changes === "feed") replacements.set(node, readFeed(node, table, after));
    else
      replacements.set(node, {
        ...node,
        rows: after === undefined ? { kind: "current" } : { kind: "appended", after },
      });
    const { added, removed } =
      after === undefined ? { added: table.rowCount, removed: 0 } : await batch.changesAfter(table.name, after);
    counts.set(table.name, added + (changes === "feed" ? removed : 0));
  }
  return {
    plan: transformPlan(plan, (node, original) => replacements.get(original) ?? node),
    rowsRead: [...counts.values()].reduce((sum, count) => sum + count, 0),
  };
}

/** The node may have any of the feed's columns, in any order. */
export function readFeed(node: TableNode, table: StoredTable, after: number | undefined): Plan {
  const isAdded = ({ name }: { readonly name: string }): boolean =>
    CHANGE_FEED_FIELDS.some((field) => field.name === name);
  const own = node.columns.filter((column) => !isAdded(column));
  const rows: TableRows = after === undefined ? { kind: "current" } : { kind: "feed", after };
  const feed = tableNode(node.name, after === undefined ? own : [...own, ...CHANGE_FEED_FIELDS], rows);
  const asInserted = [stringLiteral("insert"), bigintLiteral(table.version), timestampLiteral(table.changedAt ?? 0)];
  const exprs: readonly Expr[] = after === undefined ? [...feed.columns, ...asInserted] : feed.columns;
  const names = [...own, ...CHANGE_FEED_FIELDS].map(({ name }) => name);
  return project(
    feed,
    node.columns.map((column) => ({ column, expr: present(exprs[names.indexOf(column.name)], "feed column") })),
  );
}

function notAppendOnly(flow: Flow, table: StoredTable): MillraceError {
  return new MillraceError(
    "STREAM_NOT_APPEND_ONLY",
    `"${flow.name}" streams from "${table.name}", whose rows were updated or deleted in version ${table.lastRemovalVersion}.`,
    {
      hint:
        `Make "${flow.target}" a materialized view, read the stream with readChangeFeed or skipChangeCommits, ` +
        `or start it again: pipeline update --full-refresh ${flow.target}+`,
      origin: flow.location,
    },
  );
}
