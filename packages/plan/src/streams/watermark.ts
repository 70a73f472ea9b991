import { typeName } from "../data-type.ts";
import { MillraceError } from "../error.ts";
import type { Plan, Watermark } from "../node.ts";
import { materialize } from "../operators.ts";
import { isStreaming } from "../plan-tree.ts";

/** Declares a stream's event time. As in Spark, it does nothing to a batch. */
export function withWatermark(input: Plan, watermark: Watermark): Plan {
  const { time, idleTimeoutMs } = watermark;
  if (time.type.kind !== "timestamp") {
    const message = `An event time is a TIMESTAMP, and "${time.name}" is ${typeName(time.type)}.`;
    throw new MillraceError("INVALID_WATERMARK", message, { hint: "Convert it first, as with to_timestamp." });
  }
  if (idleTimeoutMs === 0) {
    throw new MillraceError("INVALID_WATERMARK", "An idle timeout must be more than 0.", {
      hint: "Give the time after which a quiet source is taken to have caught up, or leave it out.",
    });
  }
  return isStreaming(input) ? { ...materialize(input), watermark } : input;
}
