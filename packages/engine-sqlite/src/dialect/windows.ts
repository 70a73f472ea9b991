import { type ExpressionWriter, inStoredUnits, overClause } from "@millrace/engine";
import { BIGINT, cast, decimalType, type Expr, type WindowCall } from "@millrace/plan";
import { aggregate } from "./aggregates.ts";

export function window(call: WindowCall, writer: ExpressionWriter): string {
  const unscaled = (key: Expr): Expr => cast(writer.opaque(writer.value(key), decimalType(38, 0)), BIGINT);
  const over = overClause(inStoredUnits(call, unscaled), writer);
  const { function: fn, frame } = call;
  if (fn.kind === "call") return `${fn.name}(${fn.args.map((arg) => writer.value(arg)).join(", ")}) ${over}`;
  return aggregate(fn, writer, { over, sliding: frame !== undefined && frame.start.kind !== "unboundedPreceding" });
}
