import { MillraceError, messageOf, rowToObject, type SinkRequest } from "@millrace/plan";
import { invalidOption } from "../options.ts";
import type { OutputBatch, Sink } from "./sink.ts";

/** Hands each batch, whole, to the user's function. */
export function foreachBatchSink({ options: { handler }, origin }: SinkRequest): Sink {
  if (typeof handler !== "function")
    throw invalidOption("handler", "must be a function", "Use foreachBatch(…) in TypeScript.");
  const write = async ({ fields, rows, batchId, flow, signal }: OutputBatch): Promise<void> => {
    const [toObject, objects] = [rowToObject(fields), [] as unknown[]];
    for await (const piece of rows()) for (const row of piece) objects.push(toObject(row));
    try {
      await handler(objects, batchId, { flow, signal });
    } catch (cause) {
      throw new MillraceError("USER_FUNCTION_FAILED", `foreachBatch failed on batch ${batchId}: ${messageOf(cause)}`, {
        hint: "The batch is kept, and is offered again with the same id.",
        transient: true,
        origin,
        cause,
      });
    }
  };
  return { identity: "foreachBatch", open: () => ({ write, close: async () => undefined }) };
}
