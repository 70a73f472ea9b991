import { TIMESTAMP } from "../data-type.ts";
import { type Column, type Expr, type Frame, intLiteral, newColumn, sortKey, type WindowCall } from "../expression.ts";
import { call, caseWhen } from "../functions/index.ts";
import type { Plan } from "../node.ts";
import { keepColumns, windowNode } from "../operators.ts";
import { isStreaming } from "../plan-tree.ts";

/** Rows that agree in `keys` are one session while their spans, `from` to `until`, touch. */
export interface Sessions {
  readonly keys: readonly Expr[];
  readonly from: Expr;
  readonly until: Expr;
  /** The new columns: the bounds of each row's session. */
  readonly start: Column;
  readonly end: Column;
}

const SESSION_BOUND = "session_bound";

/** Adds each row's session. Over a stream it is a window node that no engine runs: see `sessionsIn`. */
export function withSessions(input: Plan, sessions: Sessions): Plan {
  if (!isStreaming(input)) return computeSessions(input, sessions);
  const { keys, from, until, start, end } = sessions;
  const expr = over({ kind: "call", name: SESSION_BOUND, args: [from, until], type: TIMESTAMP }, keys);
  return windowNode(
    input,
    [start, end].map((column) => ({ column, expr })),
  );
}

/** The sessions of a stream, if this is the node that stands for them. */
export function sessionsIn(node: Plan): Sessions | undefined {
  const [first, second] = node.kind === "window" ? node.items : [];
  if (!first || !second || first.expr.function.name !== SESSION_BOUND) return undefined;
  const [from, until] = first.expr.function.args;
  return from && until && { keys: first.expr.partitionBy, from, until, start: first.column, end: second.column };
}

/** Adds each row's session, among just these rows. */
export function computeSessions(input: Plan, { keys, from, until, start, end }: Sessions): Plan {
  const greatest = (arg: Expr): WindowCall["function"] => {
    return { kind: "aggregate", name: "max", args: [arg], distinct: false, filter: undefined, type: TIMESTAMP };
  };
  const orderBy = [sortKey(from)];
  const frame: Frame = {
    unit: "rows",
    start: { kind: "unboundedPreceding" },
    end: { kind: "preceding", offset: intLiteral(1) },
  };
  const reach = newColumn("reach", TIMESTAMP);
  const opens = call("or", [call("isnull", [reach]), call(">", [from, reach])]);
  const reached = windowNode(input, [{ column: reach, expr: { ...over(greatest(until), keys), orderBy, frame } }]);
  const latestOpening = greatest(caseWhen([{ when: opens, result: from }]));
  const started = windowNode(reached, [{ column: start, expr: { ...over(latestOpening, keys), orderBy } }]);
  const ended = windowNode(started, [{ column: end, expr: over(greatest(until), [...keys, start]) }]);
  return keepColumns(ended, [...input.columns, start, end]);
}

function over(called: WindowCall["function"], partitionBy: readonly Expr[]): WindowCall {
  return { kind: "window", function: called, partitionBy, orderBy: [], frame: undefined, type: TIMESTAMP };
}
