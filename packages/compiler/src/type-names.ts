import type { Dataset } from "./graph.ts";

export const TYPE_NAMES: Readonly<Record<Dataset["type"], string>> = {
  streamingTable: "streaming table",
  materializedView: "materialized view",
  view: "view",
  sink: "sink",
};
