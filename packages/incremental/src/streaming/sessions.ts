import {
  type AggregateNode,
  aggregate,
  allOf,
  call,
  computeSessions,
  filter,
  freeColumns,
  idsOf,
  keepColumns,
  materialize,
  type Plan,
  passThrough,
  present,
  project,
  relabel,
  type Sessions,
  withFreshColumns,
} from "@millrace/plan";
import { applied } from "../change.ts";
import { byGroup } from "../groups/by-group.ts";
import { groupReader } from "../groups/group-reader.ts";
import { matching, probing, sameAs } from "../lookup.ts";
import { columnsOf, computed, selected, uniqueColumns, united } from "../plans.ts";
import { type Groups, noRows } from "./groups.ts";
import { type MicroBatch, reached } from "./micro-batch.ts";
import { arrivalsOf, delayOf, type Stream } from "./stream.ts";

/**
 * A row can join two sessions, so the sessions of each key that a batch touches are computed again from
 * their rows. State: the open sessions, and their rows. If it `evicts`, both go when a session closes.
 */
export function streamedSessions(
  batch: MicroBatch,
  input: Stream,
  node: AggregateNode,
  sessions: Sessions,
  evicts: boolean,
): Groups {
  const { circuit, pass } = batch;
  const { start, end } = sessions;
  const bounds = idsOf([start, end]);
  const keyItems = node.groups.filter(({ column }) => !bounds.has(column.id)).map(({ expr }) => computed(expr));
  const [keys, from, until] = [columnsOf(keyItems), computed(sessions.from), computed(sessions.until)];
  const own = idsOf(input.rows.columns);
  const read = uniqueColumns(node.aggregates.flatMap(({ expr }) => freeColumns(expr))).filter(({ id }) => own.has(id));
  const timely = delayOf(sessions.until, input.times) === undefined ? input.rows : batch.inTime(input, sessions.until);
  const rows = materialize(project(timely, [...keyItems, from, until, ...read.map(passThrough)]));

  const compute = (some: Plan): Plan =>
    aggregate(
      computeSessions(some, { keys, from: from.column, until: until.column, start, end }),
      [...keys, start, end].map(passThrough),
      node.aggregates,
    );
  const arrivals = arrivalsOf(rows);
  const [readRows, [held]] = batch.keeping(() => groupReader(circuit, arrivals, keys));
  const grouped = byGroup(circuit, {
    kind: "sessions",
    input: arrivals,
    keys,
    severalRows: true,
    rows: compute(rows),
    update: ({ groups, change }) => compute(readRows(pass, groups, change)),
  });
  circuit.steps.push("Group by session: recompute the open sessions of each key that the batch touches.");
  const [state, change] = [present(held, "rows of sessions"), present(pass.changeOf(grouped), "change of sessions")];
  const stored = grouped.state.read(pass.context);
  const asNode = (some: Plan): Plan => {
    const remaining = [...keys];
    const groups = node.groups.map(({ column }) =>
      bounds.has(column.id) ? column : present(remaining.shift(), "key"),
    );
    return relabel(selected(some, [...groups, ...columnsOf(node.aggregates)]), node.columns);
  };
  const all = (): Plan => asNode(applied(stored, change));
  const upTo = batch.closing(input.lagMs);
  if (evicts) batch.expire(grouped.state, end, upTo);
  if (!evicts || upTo === undefined) return { all, closed: () => noRows(node.columns) };

  const due = reached(end, upTo);
  const closed = materialize(applied(filter(stored, due), { ...change, rows: filter(change.rows, due) }));
  const spans = withFreshColumns(keepColumns(closed, [...keys, start, end]));
  const [first, last] = spans.columns.slice(keys.length);
  const inside = allOf([
    matching(keys, sameAs(spans.columns.slice(0, keys.length))),
    call(">=", [from.column, present(first, "start")]),
    call("<", [from.column, present(last, "end")]),
  ]);
  const ended = [state.read(pass.context), rows].map((some) => keepColumns(probing(spans, some, inside), rows.columns));
  batch.evict(state, united(rows.columns, ended));
  return { all, closed: () => asNode(closed) };
}
