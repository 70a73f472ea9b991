import {
  type AggregateCall,
  aggregate,
  allOf,
  assign,
  call,
  caseWhen,
  type Expr,
  evaluateConstant,
  type FrameBound,
  filter,
  limit,
  type Plan,
  passThrough,
  present,
  project,
  type SortKey,
  sort,
  substituteColumns,
  TRUE,
  type WindowCall,
  type WindowNode,
  windowNode,
  withFreshColumns,
} from "@millrace/plan";
import { argument } from "./standard-sql.ts";

/** Whether the frame reaches a number of months, which is no fixed distance. */
export function hasCalendarRange({ frame, orderBy }: WindowCall): boolean {
  if (!frame || orderBy[0]?.expr.type.kind === "yearMonthInterval") return false;
  return [frame.start, frame.end].some((bound) => "offset" in bound && bound.offset.type.kind === "yearMonthInterval");
}

/** The same rows, with each such frame found by a subquery over the row's partition. */
export function framesAsSubqueries({ input, items }: WindowNode): Plan {
  const ordinary = items.filter(({ expr }) => !hasCalendarRange(expr));
  const computed = items.map(({ column, expr }) =>
    hasCalendarRange(expr) ? { column, expr: frameSubquery(expr, input) } : passThrough(column),
  );
  return project(windowNode(input, ordinary), [...input.columns.map(passThrough), ...computed]);
}

function frameSubquery(window: WindowCall, input: Plan): Expr {
  const peers = withFreshColumns(input);
  const renamed = new Map(input.columns.map(({ id }, index) => [id, present(peers.columns[index], "column")]));
  const ofPeer = (expr: Expr): Expr => substituteColumns(expr, renamed);
  const [key, { start, end }] = [present(window.orderBy[0], "sort key"), present(window.frame, "frame")];
  const place = ofPeer(key.expr);
  const inFrame = allOf([
    ...window.partitionBy.map((expr) => call("<=>", [ofPeer(expr), expr])),
    start.kind === "unboundedPreceding" ? TRUE : inOrder(edge(start, key), place, key),
    end.kind === "unboundedFollowing" ? TRUE : inOrder(place, edge(end, key), key),
  ]);
  const rows = sort(filter(peers, inFrame), [{ ...key, expr: place }]);
  const plan = resultOf(window.function, rows, ofPeer);
  return { kind: "subquery", test: "scalar", operands: [], plan, type: window.type };
}

function edge(bound: FrameBound, { expr, descending }: SortKey): Expr {
  if (!("offset" in bound)) return expr;
  return call((bound.kind === "preceding") === descending ? "+" : "-", [expr, bound.offset]);
}

/** Whether `first` sorts no later than `second`. */
function inOrder(first: Expr, second: Expr, { descending, nullsFirst }: SortKey): Expr {
  const whenNull = call("isnull", [nullsFirst ? first : second]);
  return caseWhen([{ when: whenNull, result: TRUE }], call(descending ? ">=" : "<=", [first, second]));
}

function resultOf(fn: WindowCall["function"], rows: Plan, ofPeer: (expr: Expr) => Expr): Plan {
  if (fn.name === "nth_value") {
    const nth = limit(rows, 1, Number(evaluateConstant(argument(fn, 1))) - 1);
    return project(nth, [assign("value", ofPeer(argument(fn, 0)))]);
  }
  const args = fn.args.map(ofPeer);
  const total: AggregateCall =
    fn.kind === "aggregate"
      ? { ...fn, args, filter: fn.filter && ofPeer(fn.filter) }
      : { ...fn, kind: "aggregate", name: fn.name.replace("_value", ""), args, distinct: false, filter: undefined };
  return aggregate(rows, [], [assign("value", total)]);
}
