import {
  type AggregateNode,
  type Assignment,
  aggregate,
  type Column,
  filter,
  keepColumns,
  materialize,
  newColumn,
  type Plan,
  passThrough,
  present,
  project,
  TIMESTAMP,
  TRUE,
  values,
} from "@millrace/plan";
import { aggregatedBy } from "../aggregates/aggregate.ts";
import { applied } from "../change.ts";
import { groupsOf, keysOf } from "../groups/by-group.ts";
import { lookUp, sameAs } from "../lookup.ts";
import { computed } from "../plans.ts";
import type { State } from "../state.ts";
import { type MicroBatch, reached } from "./micro-batch.ts";
import { arrivalsOf, delayOf, instantOf, type Stream } from "./stream.ts";

/** The aggregate operators name their states' keys after the groups' columns, so this finds the time in each. */
const CLOSES_AT = "closes at\0";

/** A streaming aggregate after a batch. Each plan has the node's columns. */
export interface Groups {
  /** Those that the watermark closes. */
  closed(): Plan;
  all(): Plan;
}

export interface KeyedGroups extends Groups {
  /** Those that the batch has rows of, whether or not their result changed. */
  touched(): Plan;
}

/** The key whose event time closes a group. */
export function closingKey({ groups }: AggregateNode, { times }: Stream): Assignment | undefined {
  return groups.find(({ expr }) => delayOf(expr, times) !== undefined);
}

/**
 * The incremental aggregate, fed with arrivals. With a `closing` key, late rows are dropped before it, and
 * a group leaves all of its states once the watermark reaches that key.
 */
export function streamedGroups(
  batch: MicroBatch,
  input: Stream,
  node: AggregateNode,
  closing: Assignment | undefined,
): KeyedGroups {
  const { circuit, pass } = batch;
  const time = closing && timeKey(closing);
  const groups = time ? [time, ...node.groups.filter(({ column }) => column.id !== time.column.id)] : node.groups;
  const rows = time ? batch.inTime(input, time.expr) : input.rows;
  const [operator, states] = batch.keeping(() =>
    aggregatedBy(circuit, arrivalsOf(rows), aggregate(rows, groups, node.aggregates), []),
  );
  const upTo = batch.closing(input.lagMs);
  if (time) for (const state of states) batch.expire(state, timeIn(state), upTo);

  const keys = groups.map(({ column }) => column);
  const change = present(pass.settledChangeOf(operator), "change of an aggregate");
  /** The groups that the probe names by these keys, after that part of the change which is theirs. */
  const current = (probe: Plan, by: readonly Column[], signed: Plan): Plan => {
    const found = lookUp(pass, present(operator.lookup(by), "lookup of groups"), probe, sameAs(keysOf(probe, by)));
    const after = applied(keepColumns(found, operator.rows.columns), { ...change, rows: signed });
    return project(after, node.columns.map(passThrough));
  };
  const everything = values([{ name: "all", type: TRUE.type }], [[true]]);
  return {
    all: () => current(everything, [], change.rows),
    touched() {
      const items = groups.map(({ expr }) => computed(expr));
      return current(items.length > 0 ? materialize(aggregate(rows, items, [])) : everything, keys, change.rows);
    },
    closed() {
      if (!time || upTo === undefined) return noRows(node.columns);
      const state = present(states.at(-1), "state of an aggregate");
      const due = groupsOf(filter(state.read(pass.context), reached(timeIn(state), upTo)), [timeIn(state)]);
      return current(due, [time.column], filter(change.rows, reached(time.column, upTo)));
    },
  };
}

export function noRows(columns: readonly Column[]): Plan {
  return { kind: "values", rows: [], columns };
}

/** A key that is a whole window gets one more, for its end. */
function timeKey({ column, expr }: Assignment): Assignment {
  const own = column.type.kind === "timestamp" ? { ...column, name: CLOSES_AT } : newColumn(CLOSES_AT, TIMESTAMP);
  return { column: own, expr: instantOf(expr) };
}

function timeIn({ columns }: State): Column {
  return present(
    columns.find(({ name }) => name === CLOSES_AT),
    "time of a group",
  );
}
