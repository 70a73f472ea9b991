import { planStream, type StreamingQuery } from "@millrace/incremental";
import { type DatasetDeclaration, type FlowDeclaration, isStreaming, MillraceError, type Plan } from "@millrace/plan";
import type { Report } from "../diagnostics.ts";

/** How a flow's stream keeps state, if it does. Refuses what can't work, and warns of state that can only grow. */
export function statefulQueryOf(
  plan: Plan,
  writer: DatasetDeclaration | FlowDeclaration,
  target: DatasetDeclaration,
  report: Report,
): StreamingQuery | undefined {
  const { once = false, capture } = writer.kind === "flow" ? writer : {};
  const outputMode = writer.outputMode ?? target.outputMode;
  if (!isStreaming(plan) || target.type === "materializedView") {
    if (writer.outputMode === undefined) return undefined;
    throw new MillraceError("INVALID_OUTPUT_MODE", "Only a stream takes an output mode, and this query is a batch.", {
      hint: "Remove it, or read an input as a stream.",
    });
  }
  if (capture && outputMode !== undefined && outputMode !== "append") {
    throw new MillraceError("INVALID_OUTPUT_MODE", `Changes can't be captured from a stream in ${outputMode} mode.`, {
      hint: "Remove the output mode.",
    });
  }
  const query = planStream(plan, { outputMode, holdsResult: !target.sink && !capture });
  if (once && query?.signature !== undefined) {
    throw new MillraceError("UNSUPPORTED_STREAM_OPERATION", "A once flow can't keep state, as no batch follows it.", {
      hint: "Read its input as a batch: with read, or without STREAM in SQL.",
    });
  }
  for (const message of query?.growing ?? []) {
    const hint = "That is fine for a few keys. Otherwise add a watermark, and put its time among the keys or bounds.";
    report.warn("UNBOUNDED_STATE", `This stream's state can only grow. ${message}`, { hint, origin: writer.origin });
  }
  return query;
}
