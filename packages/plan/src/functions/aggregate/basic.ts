import {
  BIGINT,
  BOOLEAN,
  DAY_TIME_INTERVAL,
  type DataType,
  DOUBLE,
  isFloating,
  isIntegral,
  YEAR_MONTH_INTERVAL,
} from "../../data-type.ts";
import { type AggregateCall, type Expr, FALSE } from "../../expression.ts";
import { asDecimalType } from "../../values/common-type.ts";
import { comparator } from "../../values/compare.ts";
import { divideRounding, fitsPrecision, powerOfTen } from "../../values/decimal.ts";
import { intervalValue } from "../../values/interval.ts";
import { fitsBigint } from "../../values/number-text.ts";
import type { Value } from "../../values/value.ts";
import { anything, argumentAt, asFirst, constantValue, fit, integral, orderable, takes, typeAt } from "../arguments.ts";
import { call } from "../call.ts";
import { coerce } from "../coercion.ts";
import type { Accumulator, AggregateFunction, FunctionDefinition } from "../definition.ts";
import { aggregateMacro, aggregator } from "../entry.ts";
import { overflow } from "../failure.ts";
import { signed } from "../scalar/arithmetic.ts";
import { boundedDecimal } from "../scalar/operand-types.ts";
import { ofPresent, reducing } from "./accumulator.ts";
import { ExactSum } from "./exact-sum.ts";

type Totalling = "sum" | "avg";

export function basicAggregates(): FunctionDefinition[] {
  return [
    aggregator(
      "count([x, …])",
      "The number of rows, or of those with no NULL argument.",
      takes([anything], BIGINT),
      count,
    ),
    aggregateMacro("count_if(condition)", "The number of rows that meet it.", (over, condition) =>
      over("count", [call("nullif", [fit(condition, BOOLEAN), FALSE])]),
    ),
    total("sum(x)", "The sum: a BIGINT, a DOUBLE, an interval, or a DECIMAL with 10 more digits.", "sum", false),
    total("avg|mean(x)", "The mean.", "avg", false),
    total("try_sum(x)", "The sum, or NULL on overflow.", "sum", true),
    total("try_avg(x)", "The mean, or NULL on overflow.", "avg", true),
    extreme("min", "least", -1),
    extreme("max", "greatest", 1),
    extremeBy("min_by", "least", -1),
    extremeBy("max_by", "greatest", 1),
    aggregateMacro("bool_and|every(condition)", "Whether all are true.", (over, x) => over("min", [fit(x, BOOLEAN)])),
    aggregateMacro("bool_or|any|some(condition)", "Whether any is true.", (over, x) => over("max", [fit(x, BOOLEAN)])),
    positional("first"),
    positional("last"),
    aggregateMacro("any_value(x[, ignoreNulls])", "The value in some row.", (over, ...args) => over("first", args)),
    bitwise("bit_and", (a, b) => a & b),
    bitwise("bit_or", (a, b) => a | b),
    bitwise("bit_xor", (a, b) => a ^ b),
  ];
}

function count(): Accumulator {
  let rows = 0;
  return {
    add(args: readonly Value[]): void {
      if (!args.includes(null)) rows++;
    },
    result: () => BigInt(rows),
  };
}

/** Whole numbers are added as BIGINT, and FLOAT as DOUBLE. */
function addend(given: Expr): Expr {
  const arg = signed(given);
  return isIntegral(arg.type) ? coerce(arg, BIGINT) : isFloating(arg.type) ? coerce(arg, DOUBLE) : arg;
}

function totalType(kind: Totalling, type: DataType): DataType {
  if (kind === "sum") return type.kind === "decimal" ? boundedDecimal(type.precision + 10, type.scale) : type;
  if (type.kind === "decimal") return boundedDecimal(type.precision + 4, type.scale + 4);
  if (type.kind === "dayTimeInterval") return DAY_TIME_INTERVAL;
  return type.kind === "yearMonthInterval" ? YEAR_MONTH_INTERVAL : DOUBLE;
}

function total(heading: string, summary: string, kind: Totalling, lenient: boolean): AggregateFunction {
  return aggregator(
    heading,
    summary,
    takes([addend], (type) => totalType(kind, type)),
    (at) => (typeAt(at, 0).kind === "double" ? doubleTotal(kind) : exactTotal(at, kind, lenient)),
  );
}

function doubleTotal(kind: Totalling): Accumulator {
  const sum = new ExactSum();
  let rows = 0;
  return ofPresent(
    (value: number) => {
      sum.add(value);
      rows++;
    },
    () => (rows === 0 ? null : kind === "sum" ? sum.value : sum.value / rows),
  );
}

/** Only the final total must fit its type, so that the outcome doesn't depend on the order of rows. */
function exactTotal(at: AggregateCall, kind: Totalling, lenient: boolean): Accumulator {
  const { type } = at;
  let sum = 0n;
  let rows = 0;
  const result = (): Value => {
    if (rows === 0) return null;
    if (type.kind === "double") return Number(sum) / rows;
    const shift = powerOfTen(asDecimalType(type).scale - asDecimalType(typeAt(at, 0)).scale);
    const value = fitted(kind === "sum" ? sum : divideRounding(sum * shift, BigInt(rows)), type);
    if (value === undefined && !lenient) throw overflow(type);
    return value ?? null;
  };
  return ofPresent((value: bigint | number) => {
    sum += BigInt(value);
    rows++;
  }, result);
}

function fitted(amount: bigint, type: DataType): Value | undefined {
  if (type.kind === "decimal") return fitsPrecision(amount, type.precision) ? amount : undefined;
  if (type.kind === "bigint") return fitsBigint(amount) ? amount : undefined;
  return intervalValue(amount, type);
}

function extreme(name: string, adjective: string, sign: number): AggregateFunction {
  return aggregator(`${name}(x)`, `The ${adjective} value.`, takes([orderable], asFirst), ({ type }) => {
    const compare = comparator(type);
    return reducing((best: Value, value: Value) => (sign * compare(value, best) > 0 ? value : best));
  });
}

/** Of rows with equal keys the greatest value wins, so that a refresh and a recompute agree. */
function extremeBy(name: string, adjective: string, sign: number): AggregateFunction {
  const summary = `x in the row with the ${adjective} key; of several such rows, the greatest x.`;
  return aggregator(`${name}(x, key)`, summary, takes([anything, orderable], asFirst), (at) => {
    const [compareValues, compareKeys] = [comparator(at.type), comparator(typeAt(at, 1))];
    let best: Value = null;
    let bestKey: Value = null;
    return {
      add([value = null, key = null]: readonly Value[]): void {
        if (key === null) return;
        const order = bestKey === null ? 1 : sign * compareKeys(key, bestKey) || compareValues(value, best);
        if (order > 0) [best, bestKey] = [value, key];
      },
      result: () => best,
    };
  });
}

/** A resolved call has one argument: ignoring NULLs becomes a filter. */
function positional(name: "first" | "last"): AggregateFunction {
  const accumulator = (): Accumulator => {
    let kept: Value | undefined;
    return {
      add(args: readonly Value[]): void {
        if (name === "last" || kept === undefined) kept = args[0];
      },
      result: () => kept ?? null,
    };
  };
  const summary = `The value in the ${name} row. Rows have an order only in a window.`;
  return aggregator(`${name}|${name}_value(x[, ignoreNulls])`, summary, takes([anything], asFirst), accumulator, {
    rewrite: (args, over) => {
      const [x, ignoreNulls] = [argumentAt(args, 0), args[1]];
      if (!ignoreNulls) return undefined;
      return over(name, [x], constantValue(fit(ignoreNulls, BOOLEAN)) ? call("isnotnull", [x]) : undefined);
    },
  });
}

function bitwise(name: string, combine: (a: bigint, b: bigint) => bigint): AggregateFunction {
  const summary = `The bitwise ${name.slice(4).toUpperCase()} of the values.`;
  return aggregator(`${name}(x)`, summary, takes([integral], asFirst), ({ type }) =>
    reducing(type.kind === "bigint" ? combine : (a: number, b: number) => Number(combine(BigInt(a), BigInt(b)))),
  );
}
