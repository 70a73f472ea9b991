import {
  aggregateTask,
  argument,
  type ExpressionWriter,
  inStoredUnits,
  overClause,
  standardAggregate,
} from "@millrace/engine";
import {
  type AggregateCall,
  allOf,
  BIGINT,
  BOOLEAN,
  type DecimalType,
  decimalType,
  type Expr,
  type Field,
  isFloating,
  isNested,
  type WindowCall,
} from "@millrace/plan";
import { doubleSum, type Native } from "./double-sum.ts";
import { beyond } from "./guard.ts";
import { literal } from "./literals.ts";
import { castTo, structOf } from "./storage.ts";

/** A mean has four more digits than its values. */
const MOST_DIGITS_TO_AVERAGE = 34;

/** A host aggregate is a scalar function of a list: its group's arguments, as structs of these members. */
export function argumentFields({ args }: AggregateCall): Field[] {
  return args.map(({ type }, index) => ({ name: `a${index}`, type }));
}

/** `over` is the OVER clause after a space, or empty for a group. */
export function aggregate(call: AggregateCall, writer: ExpressionWriter, over = ""): string {
  const args = call.args.map((arg) => writer.value(arg));
  const native: Native = (name, arg, where) => {
    const filter = call.filter && where ? allOf([call.filter, where]) : (where ?? call.filter);
    return standardAggregate(name, [arg], { ...call, filter }, writer) + over;
  };
  const packed = structOf(argumentFields(call), (type, index) => args[index] ?? literal(null, type));
  if (call.name === "count") {
    const allPresent = args.map((arg) => `${arg} IS NOT NULL`).join(" AND ");
    return native("count", args.length > 1 ? `CASE WHEN ${allPresent} THEN ${packed} END` : (args[0] ?? "*"));
  }
  const [arg, second] = call.args;
  const sql = arg && !second ? ofOneArgument(call, arg, native, writer) : undefined;
  if (sql) return sql;
  const rows = standardAggregate("list", [packed], { ...call, distinct: false }, writer) + over;
  return `${writer.hostFunction(aggregateTask(call))}(${rows})`;
}

function ofOneArgument(call: AggregateCall, arg: Expr, native: Native, writer: ExpressionWriter): string | undefined {
  const { name, type } = call;
  const value = writer.value(arg);
  switch (name) {
    case "min":
    case "max":
      return isNested(type) ? undefined : native(name, value);
    case "first":
    case "last":
    case "bit_and":
    case "bit_or":
    case "bit_xor":
      return call.distinct ? undefined : native(name, value);
    case "collect_list":
      if (call.distinct) return undefined;
      return `coalesce(${native("list", value, { kind: "call", name: "isnotnull", args: [arg], type: BOOLEAN })}, ${literal([], type)})`;
    case "sum":
    case "avg":
      return total(call, arg, native, writer);
    default:
      return undefined;
  }
}

function total(call: AggregateCall, arg: Expr, native: Native, writer: ExpressionWriter): string | undefined {
  const value = writer.value(arg);
  const [sum, count] = [native("sum", value), native("count", value)];
  const { type } = arg;
  if (type.kind === "bigint") return call.name === "sum" ? castTo(sum, type) : `(CAST(${sum} AS DOUBLE) / ${count})`;
  if (type.kind === "double") {
    if (call.distinct || !writer.repeatable(arg)) return undefined;
    const exact = doubleSum(call, value, native, writer);
    return call.name === "sum" ? exact : `(${exact} / ${count})`;
  }
  if (type.kind !== "decimal" || call.type.kind !== "decimal") return undefined;
  if (call.name === "sum") return decimalSum(sum, call.type, writer);
  if (type.precision > MOST_DIGITS_TO_AVERAGE) return undefined;
  const args = [writer.opaque(sum, decimalType(38, type.scale)), writer.opaque(count, BIGINT)];
  return writer.hosted({ kind: "call", name: "/", args, type: call.type });
}

/** DuckDB lets a sum pass 38 digits while it fits in 128 bits. */
function decimalSum(sum: string, type: DecimalType, writer: ExpressionWriter): string {
  if (type.precision < 38) return castTo(sum, type);
  const fail = writer.hostFunction({
    kind: "failure",
    code: "ARITHMETIC_OVERFLOW",
    message: "A sum doesn't fit in 38 digits.",
    hint: "Cast its values to a smaller scale or to DOUBLE first, or use try_sum to get NULL instead.",
  });
  const tooLong = beyond(sum, 10n ** 38n - 1n, type);
  return `CASE WHEN ${tooLong} THEN CASE WHEN ${fail}() THEN ${sum} END ELSE ${sum} END`;
}

export function window(call: WindowCall, writer: ExpressionWriter): string {
  const over = ` ${overClause(
    withRoomForOffsets(
      inStoredUnits(call, (key) => key),
      writer,
    ),
    writer,
  )}`;
  const { function: fn } = call;
  if (fn.kind === "aggregate" && fn.filter && (fn.name === "first" || fn.name === "last")) {
    // Over a window these take no FILTER. In a struct, a NULL value is told from a row that is left out.
    const kept = `CASE WHEN ${writer.condition(fn.filter)} THEN struct_pack(kept := ${writer.value(argument(fn, 0))}) END`;
    return `(${fn.name}_value(${kept} IGNORE NULLS)${over}).kept`;
  }
  if (fn.kind === "aggregate") return aggregate(fn, writer, over);
  return castTo(`${fn.name}(${fn.args.map((arg) => writer.value(arg)).join(", ")})${over}`, call.type);
}

/** A RANGE's offset must not overflow the key that it is added to. */
function withRoomForOffsets(call: WindowCall, writer: ExpressionWriter): WindowCall {
  const { frame, orderBy } = call;
  if (frame?.unit !== "range" || !("offset" in frame.start || "offset" in frame.end)) return call;
  const widened = (expr: Expr): Expr =>
    isFloating(expr.type) || expr.type.kind === "decimal"
      ? expr
      : writer.opaque(`CAST(${writer.value(expr)} AS HUGEINT)`, expr.type);
  return { ...call, orderBy: orderBy.map((key) => ({ ...key, expr: widened(key.expr) })) };
}
