import { aggregateTask, type ExpressionWriter } from "@millrace/engine";
import { type AggregateCall, BOOLEAN, call, DOUBLE, type Expr } from "@millrace/plan";
import { literal } from "./literals.ts";

/** Writes an aggregate over the call's rows, or over those of them that meet `where`. */
export type Native = (name: string, arg: string, where?: Expr) => string;

const FRACTION_BITS = 62;
const DOUBLE_BITS = 53;

/**
 * A sum that is rounded once, and so is the same in any order. Values of ordinary size are added
 * exactly, their whole parts and their fractions apart, as integers. JavaScript adds any others.
 */
export function doubleSum(sum: AggregateCall, value: string, native: Native, writer: ExpressionWriter): string {
  const power = (bits: number): string => literal(2 ** bits, DOUBLE);
  const unit = power(FRACTION_BITS);
  const ordinary = `(abs(${value}) < ${unit} AND ${value} * ${unit} = trunc(${value} * ${unit}))`;
  const added = (part: string): string => native("sum", `CASE WHEN ${ordinary} THEN CAST(${part} AS BIGINT) END`);
  const [whole, fraction] = [added(`trunc(${value})`), added(`(${value} - trunc(${value})) * ${unit}`)];
  const others = native("list", `struct_pack(a0 := ${value})`, call("not", [writer.opaque(ordinary, BOOLEAN)]));
  /** Two doubles whose exact sum is the integer times 2^bits. */
  const halves = (integer: string, bits: number): string[] => [
    `CAST(${integer} // ${2 ** DOUBLE_BITS} AS DOUBLE) * ${power(bits + DOUBLE_BITS)}`,
    `CAST(${integer} % ${2 ** DOUBLE_BITS} AS DOUBLE) * ${power(bits)}`,
  ];
  const total = halves(`(${whole} * ${2n ** BigInt(FRACTION_BITS)} + ${fraction})`, -FRACTION_BITS).join(" + ");
  const parts = [...halves(whole, 0), ...halves(fraction, -FRACTION_BITS)].map((part) => `struct_pack(a0 := ${part})`);
  const hosted = `${writer.hostFunction(aggregateTask({ ...sum, name: "sum" }))}(list_concat([${parts}], ${others}))`;
  const large = `abs(${whole}) >= ${2 ** (2 * DOUBLE_BITS - FRACTION_BITS - 1)}`;
  return `CASE WHEN len(${others}) > 0 OR ${large} THEN ${hosted} ELSE ${total} END`;
}
