import { aggregateTask, type ExpressionWriter, standardAggregate } from "@millrace/engine";
import { type AggregateCall, BIGINT, type DataType, decimalType, type Expr, literal } from "@millrace/plan";
import { SLIDING } from "./host-aggregate.ts";
import { isWideDecimal, NAN, sortsAsStored } from "./storage.ts";

/** It would take 900 million of the largest values of this many digits to pass 64 bits. */
const DIGITS_SAFE_TO_SUM = 10;

/** Where an aggregate is called: over a group, or with this OVER clause. */
export interface Placement {
  readonly over: string;
  /** Whether rows leave the frame as it moves. */
  readonly sliding: boolean;
}

export const IN_GROUP: Placement = { over: "", sliding: false };

type Native = (name: string, arg: string) => string;

export function aggregate(call: AggregateCall, writer: ExpressionWriter, { over, sliding }: Placement): string {
  const args = call.args.map((arg) => writer.value(arg));
  const suffix = over && ` ${over}`;
  const native: Native = (name, arg) => standardAggregate(name, [arg], call, writer) + suffix;
  const sql = call.args.length > 1 ? undefined : nativeAggregate(call, native, sliding, writer);
  if (sql) return sql;
  const name = writer.hostFunction(aggregateTask(call));
  return standardAggregate(name, sliding ? [...args, SLIDING] : args, { ...call, distinct: false }, writer) + suffix;
}

function nativeAggregate(
  call: AggregateCall,
  native: Native,
  sliding: boolean,
  writer: ExpressionWriter,
): string | undefined {
  const { name } = call;
  const [arg] = call.args;
  if (name === "count") return native(name, arg ? writer.value(arg) : "*");
  if (!arg) return undefined;
  const value = writer.value(arg);
  if (name === "min" || name === "max") return sortsAsStored(arg.type) ? native(name, value) : undefined;
  if (name !== "sum" && name !== "avg") return undefined;
  if (arg.type.kind === "bigint" && !(name === "avg" && sliding)) return native(name, value);
  if (arg.type.kind === "decimal") return decimalTotal(call, arg, native, writer);
  // Taking a value back out of a total of doubles isn't exact.
  if (arg.type.kind !== "double" || sliding || !writer.repeatable(arg)) return undefined;
  const total = `coalesce(${native(name, value)}, '${NAN}')`;
  return `CASE typeof(${native("max", value)}) WHEN 'real' THEN ${total} WHEN 'text' THEN '${NAN}' END`;
}

function decimalTotal(call: AggregateCall, arg: Expr, native: Native, writer: ExpressionWriter): string | undefined {
  const { type } = arg;
  if (type.kind !== "decimal" || isWideDecimal(type)) return undefined;
  const value = writer.value(arg);
  const sumType = decimalType(type.precision + 10, type.scale);
  const whole = (sql: string, as: DataType = sumType): Expr => writer.opaque(sql, as);
  const operate = (name: string, args: Expr[], result: DataType = sumType): Expr => ({
    kind: "call",
    name,
    args,
    type: result,
  });
  let sum: Expr;
  if (type.precision <= DIGITS_SAFE_TO_SUM) sum = whole(native("sum", value));
  else if (call.distinct || !writer.repeatable(arg)) return undefined;
  else {
    // The high and low halves are added apart, so that neither total passes 64 bits.
    const high = operate("*", [whole(native("sum", `${value} >> 32`)), literal(2n ** 32n, decimalType(10, 0))]);
    sum = operate("+", [high, whole(native("sum", `${value} & 4294967295`))]);
  }
  if (call.name === "sum") return writer.value(sum);
  return writer.value(operate("/", [sum, whole(native("count", value), BIGINT)], call.type));
}
