import { type DatasetDeclaration, type Declaration, MillraceError, nameKey, type Origin } from "@millrace/plan";
import type { Dataset } from "../graph.ts";
import type { Catalog, Entry } from "./catalog.ts";

/** Unknown for a plain table whose query is broken. */
export function datasetType(
  declaration: DatasetDeclaration,
  streams: boolean | undefined,
): Dataset["type"] | undefined {
  if (declaration.type !== "table") return declaration.type;
  if (!declaration.query || streams) return "streamingTable";
  return streams === undefined ? undefined : "materializedView";
}

/** What doesn't fit the dataset's kind. `streams` says of each query that could be bound whether it streams. */
export function kindFaults(
  { name, declaration, flows }: Entry,
  type: Dataset["type"] | undefined,
  streams: ReadonlyMap<Declaration, boolean | undefined>,
  catalog: Catalog,
): MillraceError[] {
  const faults: MillraceError[] = [];
  const refuse = (code: string, message: string, hint: string, origin: Origin | undefined = declaration.origin): void =>
    void faults.push(new MillraceError(code, message, { hint, origin }));
  const noun = type === "view" ? "view" : "materialized view";

  if (!declaration.query && flows.length === 0 && catalog.strays.length === 0 && !catalog.mayBeUnloaded(name)) {
    refuse(
      "NO_QUERY",
      `Nothing writes "${name}".`,
      type === "sink" ? "Declare a flow into it." : "Give it a query, or declare a flow into it.",
    );
  }
  if (type === "materializedView" && streams.get(declaration)) {
    const hint = "Make it a streaming table, or read its inputs as batches: with read, or without STREAM in SQL.";
    refuse("STREAM_IN_MATERIALIZED_VIEW", `The materialized view "${name}" has a streaming query.`, hint);
  }
  if (type === "streamingTable" && streams.get(declaration) === false) {
    const hint = "Make it a materialized view, or read an input as a stream: with readStream, or STREAM in SQL.";
    refuse("BATCH_IN_STREAMING_TABLE", `The streaming table "${name}" has a batch query.`, hint);
  }
  if (type === "view" && (declaration.trigger || declaration.schedule)) {
    const hint = "Set it on the tables that read the view.";
    refuse("MISPLACED_TRIGGER", `The view "${name}" never runs by itself, so it takes no trigger or schedule.`, hint);
  }
  if (type === "materializedView" && declaration.trigger) {
    const hint = "Pace it with pipelines.trigger.interval in `conf`, or with `schedule`.";
    refuse("MISPLACED_TRIGGER", `"${name}" is a materialized view, and only a stream takes a trigger.`, hint);
  }
  if (type === "streamingTable" && declaration.refreshPolicy) {
    const message = `"${name}" is a streaming table, and only a materialized view takes a refresh policy.`;
    refuse("MISPLACED_REFRESH_POLICY", message, "Remove it: a stream takes each input row once.");
  }
  for (const flow of flows) {
    const { once, origin, capture, checkpointLocation } = flow.declaration;
    if (checkpointLocation !== undefined && type !== "sink") {
      const hint = "Remove it: a table's checkpoint commits with its rows.";
      refuse("INVALID_OPTION", `The flow "${flow.name}" has a checkpointLocation, and writes no sink.`, hint, origin);
    }
    if (type === "view" || type === "materializedView") {
      const hint = "A flow writes a streaming table. To combine batches, use a union in one query.";
      refuse("INVALID_FLOW_TARGET", `The flow "${flow.name}" writes the ${noun} "${name}".`, hint, origin);
    } else if (capture && type === "sink") {
      const hint = "Apply them to a streaming table, and send its change feed to the sink.";
      refuse("INVALID_FLOW_TARGET", `The flow "${flow.name}" applies changes to the sink "${name}".`, hint, origin);
    } else if (capture?.fromSnapshots) {
      const hint = "Read its source as a batch: with read, or without STREAM in SQL.";
      if (streams.get(flow.declaration))
        refuse("STREAM_READ_AS_BATCH", `The snapshots of "${flow.name}" are a stream.`, hint, origin);
    } else if (streams.get(flow.declaration) === false && !once) {
      const hint = "Read an input as a stream, or make it a once flow.";
      refuse("BATCH_IN_STREAMING_TABLE", `The flow "${flow.name}" has a batch query.`, hint, origin);
    }
  }
  const ruleNames = new Set<string>();
  for (const rule of declaration.expectations) {
    if (ruleNames.has(nameKey(rule.name))) {
      refuse("DUPLICATE_NAME", `"${name}" has two expectations named "${rule.name}".`, "Rename one.", rule.origin);
    }
    ruleNames.add(nameKey(rule.name));
  }
  return faults;
}
