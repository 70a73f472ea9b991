import { BIGINT, type DataType, STRING, structType, TIMESTAMP } from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import { bigintLiteral, type Expr } from "../../expression.ts";
import { UNIT_SIZES } from "../../values/interval.ts";
import { argumentAt, constantValue, expected, fit, misfit } from "../arguments.ts";
import { call, fieldAccess } from "../call.ts";
import type { FunctionDefinition, Typed } from "../definition.ts";
import { INTERNAL, listwise, macro, plain } from "../entry.ts";
import { isConstant } from "../evaluate.ts";

const MOST_WINDOWS_PER_ROW = 10_000n;

const WINDOW: DataType = structType([
  { name: "start", type: TIMESTAMP },
  { name: "end", type: TIMESTAMP },
]);

/** `window` and `session_window` give rows, so a projection or a grouping replaces their calls. */
export function timeWindowFunctions(): FunctionDefinition[] {
  const unexpanded = (name: string) => () => (): never => {
    throw misplacedTimeWindow(name);
  };
  return [
    listwise(
      "window(time, duration[, slide[, offset]])",
      "The `start` and `end` of each time window that holds the time.",
      resolveWindow,
      unexpanded("window"),
    ),
    listwise(
      "session_window(time, gap)",
      "As a grouping key: the `start` and `end` of a run of rows with no longer gap.",
      resolveSession,
      unexpanded("session_window"),
    ),
    macro("window_time(window)", "The last instant of a window, as an event time.", lastInstant),
    plain("duration_micros(str)", "The microseconds in a duration.", [STRING], BIGINT, durationMicros, INTERNAL),
  ];
}

export function misplacedTimeWindow(name: string): MillraceError {
  return new MillraceError("MISPLACED_TIME_WINDOW", `${name}(…) can't be used here.`, {
    hint: name === "window" ? "Group by it, or select it as a column first." : "Group by it, and by no second session.",
  });
}

export function isTimeWindow(type: DataType): boolean {
  if (type.kind !== "struct") return false;
  return type.fields.map((field) => `${field.name} ${field.type.kind}`).join() === "start timestamp,end timestamp";
}

/** A time so many microseconds later, which a watermark on `time` holds for too. */
export function derivedTime(time: Expr, shift: Expr): Expr {
  const micros: Expr = { kind: "call", name: "unix_micros", args: [time], type: BIGINT };
  const shifted: Expr = { kind: "call", name: "+", args: [micros, shift], type: BIGINT };
  return { kind: "call", name: "timestamp_micros", args: [shifted], type: TIMESTAMP, keepsEventTime: true };
}

/** The time that `derivedTime` made this expression from, if it did. */
export function timeBehind(expr: Expr): Expr | undefined {
  const first = (of: Expr | undefined): Expr | undefined => (of?.kind === "call" ? of.args[0] : undefined);
  return expr.kind === "call" && expr.keepsEventTime ? first(first(first(expr))) : undefined;
}

function lastInstant(window: Expr): Expr {
  if (!isTimeWindow(window.type)) throw expected("a time window", window.type);
  return derivedTime(fieldAccess(window, "end"), bigintLiteral(-1));
}

function timeOf(arg: Expr): Expr {
  return isTimeWindow(arg.type) ? lastInstant(arg) : fit(arg, TIMESTAMP);
}

function constantMicros(arg: Expr): bigint {
  const value = constantValue(arg);
  if (typeof value === "string") return durationMicros(value);
  if (typeof value === "bigint" && arg.type.kind === "dayTimeInterval") return value;
  throw misfit("a duration is text such as '10 minutes', or an interval of days or less");
}

/** The durations become microseconds. */
function resolveWindow(args: readonly Expr[]): Typed {
  const [size = 0n, slide = size, offset = 0n] = args.slice(1).map(constantMicros);
  if (size <= 0n || slide <= 0n) throw misfit("its duration and slide must be more than 0");
  if (slide > size) throw misfit("its slide can't be longer than its duration");
  if (offset >= slide || -offset >= slide) throw misfit("its offset must be shorter than its slide");
  if (size > slide * MOST_WINDOWS_PER_ROW) throw misfit(`a row would be in more than ${MOST_WINDOWS_PER_ROW} windows`);
  return { args: [timeOf(argumentAt(args, 0)), ...[size, slide, offset].map(bigintLiteral)], type: WINDOW };
}

/** The gap becomes microseconds. */
function resolveSession(args: readonly Expr[]): Typed {
  const [time, gap] = [timeOf(argumentAt(args, 0)), argumentAt(args, 1)];
  if (isConstant(gap)) {
    const micros = constantMicros(gap);
    if (micros <= 0n) throw misfit("its gap must be more than 0");
    return { args: [time, bigintLiteral(micros)], type: WINDOW };
  }
  if (gap.type.kind === "string") return { args: [time, call("duration_micros", [gap])], type: WINDOW };
  if (gap.type.kind !== "dayTimeInterval") throw expected("text or an interval of days or less", gap.type);
  const epoch = call("timestamp_micros", [bigintLiteral(0)]);
  return { args: [time, call("unix_micros", [call("+", [epoch, gap])])], type: WINDOW };
}

/** Reads text such as "1 hour 30 minutes" or "500ms". */
function durationMicros(text: string): bigint {
  const { day, hour, minute, second } = UNIT_SIZES;
  const units: readonly (readonly [RegExp, bigint])[] = [
    [/^microseconds?$/, 1n],
    [/^(ms|milliseconds?)$/, 1000n],
    [/^(s|seconds?)$/, second],
    [/^(m|minutes?)$/, minute],
    [/^(h|hours?)$/, hour],
    [/^(d|days?)$/, day],
    [/^weeks?$/, 7n * day],
  ];
  const term = /\s*([+-]?\d{1,18})(?:\.(\d{1,9}))?\s*([a-z]+)/y;
  const terms = text
    .trim()
    .toLowerCase()
    .replace(/^interval\s/, "");
  let total = 0n;
  do {
    const [, whole = "", fraction = "", unit = ""] = term.exec(terms) ?? [];
    const size = units.find(([spelling]) => spelling.test(unit))?.[1];
    if (size !== undefined) total += (BigInt(whole + fraction) * size) / 10n ** BigInt(fraction.length);
    if (size === undefined || BigInt.asIntN(62, total) !== total) {
      throw new MillraceError("INVALID_INTERVAL", `"${text.slice(0, 100)}" is not a fixed length of time.`, {
        hint: 'Write amounts of weeks or smaller units, such as "10 minutes". For months, group by date_trunc.',
      });
    }
  } while (term.lastIndex < terms.length);
  return total;
}
