import { argument, type ExpressionWriter } from "@millrace/engine";
import { type Call, isFloating } from "@millrace/plan";
import { NAN, sortsAsStored } from "./storage.ts";

const MOST_COMPARED = 4;

/** Functions of numbers that can't overflow, and so need no tree of checks. */
export function numberFunction(call: Call, writer: ExpressionWriter): string | undefined {
  const values = call.args.map((arg) => writer.value(arg));
  const [value] = values;
  const repeatable = call.args.every((arg) => writer.repeatable(arg));
  switch (call.name) {
    case "&":
    case "|":
      return `(${values.join(` ${call.name} `)})`;
    case "~":
      return `(~${value})`;
    case "isnan":
      return `(${value} IS '${NAN}')`;
    case "floor":
    case "ceil": {
      const { kind } = argument(call, 0).type;
      if (kind === "bigint") return value;
      // As in Spark, NaN becomes 0, and a double past 64 bits becomes the nearest BIGINT.
      return kind === "double" ? `(+CAST(${call.name}(${value} + 0.0) AS INTEGER))` : undefined;
    }
    case "sqrt":
      if (!repeatable) return undefined;
      return `CASE WHEN ${value} < 0 OR ${value} = '${NAN}' THEN '${NAN}' ELSE sqrt(${value}) END`;
    case "greatest":
    case "least":
      return repeatable ? extreme(call, values) : undefined;
    default:
      return undefined;
  }
}

/** SQLite's own gives NULL for any NULL, so each value has the others to stand in for it. Of 0.0 and -0.0 it takes either. */
function extreme({ name, type }: Call, values: readonly string[]): string | undefined {
  if (values.length > MOST_COMPARED || !sortsAsStored(type) || isFloating(type)) return undefined;
  const present = values.map(
    (_, index) => `coalesce(${[...values.slice(index), ...values.slice(0, index)].join(", ")})`,
  );
  return `${name === "greatest" ? "max" : "min"}(${present.join(", ")})`;
}
