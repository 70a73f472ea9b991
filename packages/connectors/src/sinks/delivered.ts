import { MillraceError } from "@millrace/plan";
import type { OutputBatch } from "./sink.ts";

/**
 * Whether a sink whose last batch of this stream is `last` already has this one. Only the last is ever offered again,
 * so an earlier id means a storage folder that was copied or restored. `record` names where `last` is kept.
 */
export function isDelivered({ batchId, flow }: OutputBatch, last: number, record: string): boolean {
  if (batchId >= last) return batchId === last;
  throw new MillraceError("SINK_AHEAD", `The sink has batch ${last} of "${flow}", and is offered batch ${batchId}.`, {
    hint: `The storage folder was restored or copied. To go on, and perhaps send rows twice, delete ${record}.`,
  });
}
