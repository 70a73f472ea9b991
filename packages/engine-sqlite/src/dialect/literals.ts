import type { DataType, Value } from "@millrace/plan";
import { encoder } from "./storage.ts";

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function literal(value: Value, type: DataType): string {
  const stored = encoder(type)(value);
  if (stored === null) return "NULL";
  if (typeof stored === "string") return textLiteral(stored);
  if (stored instanceof Uint8Array) return `x'${Buffer.from(stored).toString("hex")}'`;
  const digits = typeof stored === "bigint" ? String(stored) : realLiteral(stored);
  return /^[\d.]+$/.test(digits) ? digits : `(${digits})`;
}

/** SQL text ends at a NUL. The plus sign takes away the affinity that CAST gives. */
export function textLiteral(text: string): string {
  if (text.includes("\0")) return `(+CAST(x'${Buffer.from(text).toString("hex")}' AS TEXT))`;
  return `'${text.replaceAll("'", "''")}'`;
}

/** SQLite may misread the last bit of a long or extreme number, so such a one is written in binary terms. */
function realLiteral(value: number): string {
  if (value < 0 || Object.is(value, -0)) return `-${realLiteral(-value)}`;
  if (value === Number.POSITIVE_INFINITY) return "9e999";
  const text = String(value);
  if (text.length <= 15 && !text.includes("e")) return text.includes(".") ? text : `${text}.0`;
  const bits = new BigUint64Array(new Float64Array([value]).buffer)[0] ?? 0n;
  const [exponent, fraction] = [bits >> 52n, BigInt.asUintN(52, bits)];
  return exponent === 0n ? `${fraction} * pow(2, -1074)` : `${fraction + 2n ** 52n} * pow(2, ${exponent - 1075n})`;
}
