import {
  allOf,
  conjunctsOf,
  type Expr,
  expressionKey,
  filterBy,
  freeColumns,
  idsOf,
  isTimeWindow,
  type Plan,
  subexpressions,
  transformPlan,
  withInputs,
} from "@millrace/plan";
import { delayOf, type EventTimes, instantOf } from "./stream.ts";

/** What a join's condition says of one side's event time. */
export interface Bound {
  readonly time: Expr;
  /** A row can match nothing more once the watermark is this far past its time. Absent if it always can. */
  readonly waitMs: number | undefined;
}

/** A sum of times, each with its sign, and microseconds. */
interface Sum {
  readonly times: readonly (readonly [time: Expr, sign: number])[];
  readonly micros: bigint;
}

/** `later <= earlier + micros`. */
interface Limit {
  readonly later: Expr;
  readonly earlier: Expr;
  readonly micros: bigint;
  /** Whether Spark keeps a row for one more millisecond. */
  readonly inclusive: boolean;
}

/** The bounds of both sides, if the condition compares an event time of each. */
export function timeBounds(condition: Expr, left: EventTimes, right: EventTimes): readonly [Bound, Bound] | undefined {
  const isOf = (times: EventTimes, time: Expr): boolean => delayOf(time, times) !== undefined;
  const limits = conjunctsOf(condition).flatMap(limitsIn);
  const [times] = limits
    .flatMap(({ later, earlier }) => [[later, earlier] as const, [earlier, later] as const])
    .filter(([one, other]) => isOf(left, one) && isOf(right, other));
  if (!times) return undefined;
  const same = (one: Expr, other: Expr): boolean => expressionKey(one) === expressionKey(other);
  const boundOf = (time: Expr, other: Expr): Bound => {
    const waits = limits
      .filter(({ later, earlier }) => same(earlier, time) && same(later, other))
      .map(({ micros, inclusive }) => Math.ceil(Number(micros) / 1000) + Number(inclusive));
    return { time, waitMs: waits.length > 0 ? Math.min(...waits) : undefined };
  };
  return [boundOf(times[0], times[1]), boundOf(times[1], times[0])];
}

function limitsIn(term: Expr): Limit[] {
  const [first, second] = term.kind === "call" ? term.args : [];
  if (term.kind !== "call" || !first || !second) return [];
  const atMost = (lesser: Expr, greater: Expr): Limit[] => {
    const sum = combine(sumOf(lesser), sumOf(greater), -1);
    const [later, earlier] = [1, -1].map((wanted) => sum?.times.find(([, sign]) => sign === wanted)?.[0]);
    if (!later || !earlier || sum?.times.length !== 2) return [];
    return [{ later, earlier, micros: -sum.micros, inclusive: term.name.length === 2 }];
  };
  if (term.name === "<" || term.name === "<=") return atMost(first, second);
  if (term.name === ">" || term.name === ">=") return atMost(second, first);
  if (term.name !== "=") return [];
  const [one, other] = isTimeWindow(first.type) ? [instantOf(first), instantOf(second)] : [first, second];
  return [...atMost(one, other), ...atMost(other, one)];
}

function sumOf(expr: Expr): Sum | undefined {
  if (expr.type.kind !== "timestamp" && expr.type.kind !== "dayTimeInterval") return undefined;
  if (expr.kind === "literal") return typeof expr.value === "bigint" ? { times: [], micros: expr.value } : undefined;
  const [first, second] = expr.kind === "call" && (expr.name === "+" || expr.name === "-") ? expr.args : [];
  if (expr.kind === "call" && first && second) return combine(sumOf(first), sumOf(second), expr.name === "+" ? 1 : -1);
  return { times: [[expr, 1]], micros: 0n };
}

function combine(first: Sum | undefined, second: Sum | undefined, sign: 1 | -1): Sum | undefined {
  if (!first || !second) return undefined;
  return {
    times: [...first.times, ...second.times.map(([time, own]) => [time, own * sign] as const)],
    micros: first.micros + second.micros * BigInt(sign),
  };
}

/** The optimizer leaves arithmetic above inner joins, as it can overflow. A join needs its time bounds. */
export function withBoundsInJoins(plan: Plan): Plan {
  return transformPlan(plan, (node) => {
    if (node.kind !== "filter") return node;
    let rows = node.input;
    const staying = conjunctsOf(node.condition).filter((term) => {
      const plain = limitsIn(term).length > 0 && subexpressions(term).every(({ kind }) => kind !== "subquery");
      const lowered = plain ? intoJoin(rows, term) : undefined;
      rows = lowered ?? rows;
      return !lowered;
    });
    return rows === node.input ? node : filterBy(rows, staying);
  });
}

function intoJoin(node: Plan, term: Expr): Plan | undefined {
  const covers = ({ columns }: Plan): boolean => freeColumns(term).every(({ id }) => idsOf(columns).has(id));
  if (node.kind === "project" || node.kind === "filter") {
    const input = covers(node.input) ? intoJoin(node.input, term) : undefined;
    return input && withInputs(node, [input]);
  }
  if (node.kind !== "join" || node.type !== "inner") return undefined;
  const { left, right } = node;
  if (!covers(left) && !covers(right)) return { ...node, condition: allOf([...conjunctsOf(node.condition), term]) };
  const side = intoJoin(covers(left) ? left : right, term);
  return side && withInputs(node, covers(left) ? [side, right] : [left, side]);
}
