import type { Dataset, Flow } from "@millrace/compiler";
import type { Engine } from "@millrace/engine";
import { AppendRefresher } from "./append-refresher.ts";
import type { Refresher } from "./refresher.ts";
import { ViewRefresher } from "./view-refresher.ts";

export function refresherFor(flow: Flow, dataset: Dataset, engine: Engine): Refresher {
  return dataset.type === "materializedView"
    ? new ViewRefresher(flow, dataset, engine)
    : new AppendRefresher(flow, dataset);
}
