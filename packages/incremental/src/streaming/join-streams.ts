import {
  type Column,
  call,
  copyColumn,
  type Expr,
  filter,
  freeColumns,
  idsOf,
  type JoinNode,
  join,
  keepColumns,
  literal,
  MillraceError,
  materialize,
  type Plan,
  passThrough,
  present,
  project,
  relabel,
} from "@millrace/plan";
import { innerJoin } from "../joins/inner-join.ts";
import { joinTerms } from "../joins/terms.ts";
import { matching, sameAs } from "../lookup.ts";
import type { Operator } from "../operator.ts";
import { distinctRows } from "../operators/distinct.ts";
import { narrowed, relabelled } from "../operators/project.ts";
import { stored } from "../operators/stored.ts";
import { computed, listed, united } from "../plans.ts";
import type { State } from "../state.ts";
import { type MicroBatch, reached } from "./micro-batch.ts";
import { arrivalsOf, instantOf, type Stream, timesOf } from "./stream.ts";
import { type Bound, timeBounds } from "./time-bounds.ts";

/** One stream's rows that may yet match. */
interface Side {
  readonly held: Operator;
  readonly state: State;
  /** Set if the watermark evicts them. */
  readonly expiry: Expiry | undefined;
}

interface Expiry {
  readonly time: Column;
  readonly upTo: number | undefined;
  /** Arrivals that have no time, and so no match. */
  readonly timeless: Plan;
}

/**
 * The incremental inner join, fed with arrivals, gives the pairs. A row is evicted once the condition's
 * time bounds leave it no match to come, and an outer join then pads it if it never had one.
 *
 * State: each side's waiting rows, and which of them have matched.
 */
export function joinedStreams(batch: MicroBatch, inputs: readonly [Stream, Stream], node: JoinNode): Stream {
  const { circuit } = batch;
  const { type, condition, columns } = node;
  const bounds = timeBounds(condition, inputs[0].times, inputs[1].times);
  const lagMs = Math.max(inputs[0].lagMs, inputs[1].lagMs);
  const { keys } = joinTerms(condition, node.left.columns, node.right.columns);
  const [[left, right, rows], states] = batch.keeping(() => {
    const left = holding(
      batch,
      { ...inputs[0], lagMs },
      keys.map((key) => key.left),
      bounds?.[0],
    );
    const right = holding(
      batch,
      { ...inputs[1], lagMs },
      keys.map((key) => key.right),
      bounds?.[1],
    );
    const pairs = innerJoin(circuit, left.held, right.held, condition);
    const parts = type === "semi" || type === "anti" ? [] : [newRows(batch, pairs, columns)];
    if (type === "semi") parts.push(firstMatched(batch, left, pairs, node));
    if (type === "left" || type === "full" || type === "anti") parts.push(unmatched(batch, left, pairs, node));
    if (type === "right" || type === "full") parts.push(unmatched(batch, right, pairs, node));
    return [left, right, united(columns, parts)] as const;
  });

  for (const [name, { expiry }] of [["left", left] as const, ["right", right] as const]) {
    if (!expiry) batch.growing.push(`A join keeps every row of its ${name} stream, as no time bound ends its wait.`);
    const own = states.filter((state) => expiry && idsOf(state.columns).has(expiry.time.id));
    for (const state of own) if (expiry) batch.expire(state, expiry.time, expiry.upTo);
  }
  batch.memories.push({ description: `${type} join`, exprs: [condition, ...node.left.columns, ...node.right.columns] });
  const on = keys.length > 0 ? ` on ${listed(keys.flatMap((key) => [key.left, key.right]))}` : "";
  circuit.steps.push(`Join two streams${on}: look each new row up among the other side's waiting rows.`);
  // Only a time that limits its row's wait still follows the watermark.
  const limited = (bounds ?? []).filter(({ waitMs }) => waitMs !== undefined);
  const following = limited.flatMap(({ time }) => freeColumns(time)).map(passThrough);
  return {
    rows,
    times: timesOf(following, new Map([...inputs[0].times, ...inputs[1].times])),
    lagMs: lagMs + Math.max(0, ...limited.map(({ waitMs }) => waitMs ?? 0)),
  };
}

function holding(batch: MicroBatch, input: Stream, keys: readonly Expr[], bound: Bound | undefined): Side {
  const timed = input.rows.columns.find(({ id }) => input.times.has(id));
  const instant = bound?.time ?? (timed && instantOf(timed));
  const timely = instant ? batch.inTime(input, instant) : input.rows;
  const hold = (rows: Plan, expiry: Expiry | undefined): Side => {
    const [held, [state]] = batch.keeping(() => stored(batch.circuit, arrivalsOf(materialize(rows)), keys));
    return { held, state: present(state, "rows of a join"), expiry };
  };
  if (bound?.waitMs === undefined) return hold(timely, undefined);
  const time = computed(bound.time);
  const rows = project(timely, [time, ...timely.columns.map(passThrough)]);
  return hold(filter(rows, call("isnotnull", [time.column])), {
    time: time.column,
    upTo: batch.closing(input.lagMs + bound.waitMs),
    timeless: filter(rows, call("isnull", [time.column])),
  });
}

/** Every count of these changes is 1. */
function newRows({ pass }: MicroBatch, operator: Operator, columns: readonly Column[]): Plan {
  return keepColumns(present(pass.settledChangeOf(operator), "change of a join").rows, columns);
}

interface Matched {
  /** Of the side's rows that have matched: what the condition reads, which alone decides that. */
  readonly marks: Operator;
  readonly state: State;
  /** Whether a row of the side is a mark's. */
  readonly condition: Expr;
}

function matched(batch: MicroBatch, { held, expiry }: Side, pairs: Operator, node: JoinNode): Matched {
  const own = idsOf(held.rows.columns);
  const read = [...(expiry ? [expiry.time] : []), ...freeColumns(node.condition).filter(({ id }) => own.has(id))];
  const distinct = distinctRows(batch.circuit, narrowed(pairs, read));
  const marks = relabelled(distinct, read.map(copyColumn));
  return { marks, state: distinct.state, condition: matching(marks.rows.columns, sameAs(read)) };
}

function firstMatched(batch: MicroBatch, side: Side, pairs: Operator, node: JoinNode): Plan {
  const { marks, condition } = matched(batch, side, pairs, node);
  return newRows(batch, innerJoin(batch.circuit, side.held, marks, condition), node.columns);
}

function unmatched(batch: MicroBatch, side: Side, pairs: Operator, node: JoinNode): Plan {
  const { held, expiry } = side;
  if (!expiry) {
    const message = `This ${node.type} join of two streams can never know that a row has no match.`;
    throw new MillraceError("WATERMARK_NEEDED", message, {
      hint: "Give both streams a watermark, and bound their times in the condition: b.ts BETWEEN a.ts AND a.ts + INTERVAL 1 HOUR.",
    });
  }
  const { context } = batch.pass;
  const { marks, state, condition } = matched(batch, side, pairs, node);
  const { time, upTo, timeless } = expiry;
  const alone = [timeless];
  if (upTo !== undefined) {
    const { columns } = held.rows;
    const due = [side.state.read(context), held.rows].map((rows) =>
      keepColumns(filter(rows, reached(time, upTo)), columns),
    );
    const earlier = join("anti", united(columns, due), relabel(state.read(context), marks.rows.columns), condition);
    alone.push(join("anti", earlier, newRows(batch, marks, marks.rows.columns), condition));
  }
  const own = idsOf(held.rows.columns);
  const padded = node.columns.map((column) => ({
    column,
    expr: own.has(column.id) ? column : literal(null, column.type),
  }));
  return project(united(held.rows.columns, alone), padded);
}
