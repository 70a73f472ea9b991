import { arrayType, BIGINT, TIMESTAMP } from "../data-type.ts";
import { present } from "../error.ts";
import { bigintLiteral, type Call, type Expr, literal, newColumn, stringLiteral } from "../expression.ts";
import { expressionKey } from "../expression-key.ts";
import { replaceInExpr, subexpressions } from "../expression-tree.ts";
import { call } from "../functions/index.ts";
import { derivedTime, misplacedTimeWindow } from "../functions/time/time-windows.ts";
import type { Plan } from "../node.ts";
import { explode, extend, filter, passThrough, project } from "../operators.ts";
import { allExpressions } from "../plan-tree.ts";
import { withSessions } from "./sessions.ts";

/** Rows, and expressions over them that call neither `window` nor `session_window`. */
export interface Windowed {
  readonly plan: Plan;
  readonly keys: readonly Expr[];
  readonly exprs: readonly Expr[];
}

interface Bounds {
  readonly plan: Plan;
  readonly start: Expr;
  readonly end: Expr;
  /** Columns that tell the windows apart. */
  readonly keys: readonly Expr[];
}

function isWindowCall(expr: Expr): expr is Call {
  return expr.kind === "call" && (expr.name === "window" || expr.name === "session_window");
}

/**
 * Repeats each row for each time window that holds it, and leaves out the rows that have no time. `keys`
 * are those of the grouping, if there is one: a session is a run of rows that agree in the other keys.
 */
export function expandTimeWindows(plan: Plan, keys: readonly Expr[], exprs: readonly Expr[]): Windowed {
  const calls = [...keys, ...exprs].flatMap((expr) => subexpressions(expr)).filter(isWindowCall);
  const next = calls.findLast(({ name }) => name === "window") ?? calls[0];
  if (!next) return { plan, keys, exprs };
  const text = expressionKey(next);
  const isNext = (expr: Expr): boolean => isWindowCall(expr) && expressionKey(expr) === text;
  const others = keys.filter((key) => !isNext(key));
  if (next.name === "session_window" && (others.length === keys.length || !calls.every(isNext))) {
    throw misplacedTimeWindow(next.name);
  }
  const bounds = next.name === "window" ? fixedWindows(plan, next) : sessions(plan, next, others);
  const { start, end } = bounds;
  const replace = (part: Expr): Expr | undefined => {
    if (part.kind === "field" && isNext(part.input)) return part.index === 0 ? start : end;
    return isNext(part) ? call("named_struct", [stringLiteral("start"), start, stringLiteral("end"), end]) : undefined;
  };
  return expandTimeWindows(
    bounds.plan,
    keys.flatMap((key) => (isNext(key) ? bounds.keys : [replaceInExpr(key, replace)])),
    exprs.map((expr) => replaceInExpr(expr, replace)),
  );
}

/** Refuses the calls that no projection or grouping has replaced. */
export function refuseStrayTimeWindows(plan: Plan): void {
  const stray = allExpressions(plan).find(isWindowCall);
  if (stray) throw misplacedTimeWindow(stray.name);
}

function fixedWindows(input: Plan, { args }: Call): Bounds {
  const [size = 1n, slide = 1n, offset = 0n] = args
    .slice(1)
    .map((arg) => (arg.kind === "literal" && typeof arg.value === "bigint" ? arg.value : undefined));
  const time = present(args[0], "time");
  const [step, micros] = [bigintLiteral(slide), call("unix_micros", [time])];
  const sinceOffset = offset === 0n ? micros : call("-", [micros, bigintLiteral(offset)]);
  const intoSlide = call("%", [call("+", [call("%", [sinceOffset, step]), step]), step]);
  const reaches = Array.from({ length: Number((size + slide - 1n) / slide) }, (_, n) => size - BigInt(n) * slide);
  const timed = filter(input, call("isnotnull", [time]));
  const repeated = reaches.length > 1 ? explode(timed, literal(reaches, arrayType(BIGINT)), false) : undefined;
  const end = newColumn("window_end", TIMESTAMP);
  const shift = call("-", [repeated?.element ?? bigintLiteral(size), intoSlide]);
  const items = [...input.columns.map(passThrough), { column: end, expr: derivedTime(time, shift) }];
  const rows = project(repeated ?? timed, items);
  return {
    plan: size % slide === 0n ? rows : filter(rows, call(">", [end, time])),
    start: call("timestamp_micros", [call("-", [call("unix_micros", [end]), bigintLiteral(size)])]),
    end,
    keys: [end],
  };
}

function sessions(input: Plan, { args }: Call, keys: readonly Expr[]): Bounds {
  const [time, gap] = [present(args[0], "time"), present(args[1], "gap")];
  const [from, until] = [newColumn("session_start", TIMESTAMP), newColumn("session_end", TIMESTAMP)];
  const items = [
    { column: from, expr: time },
    { column: until, expr: derivedTime(time, gap) },
  ];
  const [start, end] = [newColumn("start", TIMESTAMP), newColumn("end", TIMESTAMP)];
  const rows = filter(extend(input, items), call(">", [until, from]));
  return { plan: withSessions(rows, { keys, from, until, start, end }), start, end, keys: [start, end] };
}
