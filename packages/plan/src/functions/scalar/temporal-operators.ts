import {
  DAY_TIME_INTERVAL,
  type DataType,
  INT,
  isIntegral,
  STRING,
  TIMESTAMP,
  YEAR_MONTH_INTERVAL,
} from "../../data-type.ts";
import { type Expr, stringLiteral } from "../../expression.ts";
import { isDatetime } from "../../values/common-type.ts";
import { isInterval, unitsOf } from "../../values/interval.ts";
import { argumentAt } from "../arguments.ts";
import { call } from "../call.ts";
import { cast, coerce } from "../coercion.ts";
import type { Typed } from "../definition.ts";

const DAYS: DataType = { kind: "dayTimeInterval", units: ["day", "day"] };

function isPoint({ type }: Expr): boolean {
  return isDatetime(type) || type.kind === "string";
}

/** `+` on dates, timestamps and intervals, wherever it is more than adding microseconds. */
export function rewriteAddition(args: readonly Expr[]): Expr | undefined {
  const [left, right] = [argumentAt(args, 0), argumentAt(args, 1)];
  if (!isPoint(left) && (isDatetime(right.type) || (isInterval(left.type) && isPoint(right)))) {
    return call("+", [right, left]);
  }
  return shifted("+", left, right);
}

export function rewriteSubtraction(args: readonly Expr[]): Expr | undefined {
  const [left, right] = [argumentAt(args, 0), argumentAt(args, 1)];
  const kinds = [left.type.kind, right.type.kind];
  if (kinds.includes("date") && kinds.every((kind) => kind === "date" || kind === "string" || kind === "void")) {
    return cast(call("datediff", args), DAYS);
  }
  return shifted("-", left, right);
}

function shifted(operator: "+" | "-", point: Expr, amount: Expr): Expr | undefined {
  const signed = (count: Expr): Expr => (operator === "+" ? count : call("negative", [count]));
  const { type } = amount;
  if (point.type.kind === "string" && type.kind === "dayTimeInterval") {
    return cast(call(operator, [coerce(point, TIMESTAMP), amount]), STRING);
  }
  if (!isDatetime(point.type)) return undefined;
  if (type.kind === "yearMonthInterval") {
    const months = signed(coerce(cast(amount, YEAR_MONTH_INTERVAL), INT));
    if (point.type.kind === "date") return call("add_months", [point, months]);
    return call("timestampadd", [stringLiteral("MONTH"), months, point]);
  }
  if (point.type.kind !== "date") return undefined;
  const wholeDays = isIntegral(type) || (type.kind === "dayTimeInterval" && unitsOf(type)[1] === "day");
  if (!wholeDays) return undefined;
  return call("date_add", [point, signed(coerce(amount, INT))]);
}

/** What is left of `+` and `-` on time: a TIMESTAMP moved by microseconds, and the distance between two. */
export function resolveTemporal(operator: string, args: readonly Expr[]): Typed | undefined {
  const [left, right] = [argumentAt(args, 0), argumentAt(args, 1)];
  if (isDatetime(left.type) && (right.type.kind === "dayTimeInterval" || right.type.kind === "void")) {
    return { args: [coerce(left, TIMESTAMP), coerce(right, DAY_TIME_INTERVAL)], type: TIMESTAMP };
  }
  if (operator !== "-" || !args.some(({ type }) => isDatetime(type)) || !args.every(isPoint)) return undefined;
  return { args: args.map((arg) => coerce(arg, TIMESTAMP)), type: DAY_TIME_INTERVAL };
}

export function rewriteMultiplication(args: readonly Expr[]): Expr | undefined {
  const index = args.findIndex(({ type }) => isInterval(type));
  return index < 0 ? undefined : call("multiply_interval", index === 0 ? args : args.toReversed());
}

export function rewriteDivision(args: readonly Expr[]): Expr | undefined {
  return isInterval(argumentAt(args, 0).type) ? call("divide_interval", args) : undefined;
}
