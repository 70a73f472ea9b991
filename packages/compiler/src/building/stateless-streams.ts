import { inputsOf, type JoinNode, MillraceError, nodesOf, type Plan, subqueriesOf } from "@millrace/plan";

/** Refuses a plan in which a stream's row can't be handled without remembering earlier ones. */
export function refuseStatefulStreams(plan: Plan): void {
  const streams = new Set<Plan>();
  for (const node of nodesOf(plan)) {
    const streamed = inputsOf(node).some((input) => streams.has(input));
    const construct = subqueriesOf(node).some((subquery) => streams.has(subquery))
      ? "A subquery over a stream"
      : streamed && statefulConstruct(node, streams);
    if (construct) {
      throw new MillraceError("STATEFUL_STREAM", `${construct} is not supported.`, {
        hint: "Store the stream in a streaming table, and do this in a materialized view that reads it.",
      });
    }
    const isStream =
      node.kind === "table" ? node.rows.kind === "stream" : node.kind === "source" && node.source.streaming;
    if (streamed || isStream) streams.add(node);
  }
}

/** For a node with a stream among its inputs. */
function statefulConstruct(node: Plan, streams: ReadonlySet<Plan>): string | undefined {
  switch (node.kind) {
    case "aggregate":
      return "An aggregate over a stream";
    case "distinct":
      return "DISTINCT over a stream";
    case "window":
      return "A window function over a stream";
    case "sort":
      return "Sorting a stream";
    case "limit":
      return "LIMIT or OFFSET over a stream";
    case "join":
      return statefulJoin(node, streams.has(node.left), streams.has(node.right));
    case "setOperation":
      if (node.operator !== "union") return `${node.operator.toUpperCase()} with a stream`;
      if (!node.all) return "UNION without ALL over a stream";
      return node.inputs.every((input) => streams.has(input)) ? undefined : "A union of a stream and a batch";
    case "table":
    case "source":
    case "values":
    case "scan":
    case "project":
    case "filter":
    case "explode":
    case "map":
    case "check":
    case "materialize":
      return undefined;
  }
}

function statefulJoin({ type }: JoinNode, left: boolean, right: boolean): string | undefined {
  if (left && right) return "A join of two streams";
  const allowed = left ? ["inner", "left", "semi", "anti"] : ["inner", "right"];
  if (allowed.includes(type)) return undefined;
  return `${type === "anti" ? "An" : "A"} ${type} join with a stream on its ${left ? "left" : "right"}`;
}
