import { inputsOf, type JoinNode, MillraceError, nodesOf, type Plan, sessionsIn, subqueriesOf } from "@millrace/plan";

const USE_A_VIEW = "Store the stream in a streaming table, and do this in a materialized view that reads it.";

export function unsupported(construct: string, hint: string = USE_A_VIEW): MillraceError {
  return new MillraceError("UNSUPPORTED_STREAM_OPERATION", `${construct} is not supported.`, { hint });
}

export function wrongMode(message: string, hint: string): MillraceError {
  return new MillraceError("INVALID_OUTPUT_MODE", message, { hint });
}

export function isStreamLeaf(node: Plan): boolean {
  return node.kind === "table" ? node.rows.kind === "stream" : node.kind === "source" && node.source.streaming;
}

/** The nodes that read a stream, each after its inputs. */
export function streamingNodes(plan: Plan): Set<Plan> {
  const streams = new Set<Plan>();
  for (const node of nodesOf(plan)) {
    if (subqueriesOf(node).some((subquery) => streams.has(subquery))) throw unsupported("A subquery over a stream");
    const marked = node.kind === "materialize" && node.arrivals;
    if (marked || isStreamLeaf(node) || inputsOf(node).some((input) => streams.has(input))) streams.add(node);
  }
  return streams;
}

/** Whether the node, which reads a stream, must remember rows or their times. */
export function isStateful(node: Plan, streams: ReadonlySet<Plan>): boolean {
  if (node.kind === "join") return streams.has(node.left) && streams.has(node.right);
  if (node.kind === "materialize") return node.watermark !== undefined;
  return node.kind === "aggregate" || node.kind === "distinct" || (node.kind === "setOperation" && !node.all);
}

/** Refuses a node that needs all of a stream at once. */
export function refuseUnbounded(node: Plan, streams: ReadonlySet<Plan>): void {
  const orComplete = `Do it after an aggregate in complete mode. Or: s${USE_A_VIEW.slice(1)}`;
  if (node.kind === "window" && !sessionsIn(node)) throw unsupported("A window function over a stream", orComplete);
  if (node.kind === "sort") throw unsupported("Sorting a stream", orComplete);
  if (node.kind === "limit") throw unsupported("LIMIT or OFFSET over a stream", orComplete);
  if (node.kind === "join") refusePreservedBatch(node, streams.has(node.left), streams.has(node.right));
  if (node.kind !== "setOperation") return;
  if (node.operator !== "union") throw unsupported(`${node.operator.toUpperCase()} with a stream`);
  if (!node.inputs.every((input) => streams.has(input))) throw unsupported("A union of a stream and a batch");
}

/** A batch's row can't be known to have no match while the stream goes on. */
function refusePreservedBatch({ type }: JoinNode, left: boolean, right: boolean): void {
  const allowed = left ? ["inner", "left", "semi", "anti"] : ["inner", "right"];
  if ((left && right) || allowed.includes(type)) return;
  throw unsupported(`${type === "anti" ? "An" : "A"} ${type} join with a stream on its ${left ? "left" : "right"}`);
}
