import type { Dataset, Flow } from "@millrace/compiler";
import type { Engine } from "@millrace/engine";
import { ChangeRefresher } from "../capture/change-refresher.ts";
import { SnapshotRefresher } from "../capture/snapshot-refresher.ts";
import { AppendRefresher } from "./append-refresher.ts";
import type { Refresher } from "./refresher.ts";
import { StatefulRefresher } from "./stateful-refresher.ts";
import { ViewRefresher } from "./view-refresher.ts";

export function refresherFor(flow: Flow, dataset: Dataset, engine: Engine): Refresher {
  const writer = writerFor(flow, dataset, engine);
  return flow.stateful && !flow.once ? new StatefulRefresher(flow, dataset, engine, writer) : writer;
}

function writerFor(flow: Flow, dataset: Dataset, engine: Engine): Refresher {
  const { capture } = flow;
  if (capture?.input === "changes") return new ChangeRefresher(flow, dataset, engine, capture);
  if (capture) return new SnapshotRefresher(flow, dataset, capture);
  return dataset.type === "materializedView"
    ? new ViewRefresher(flow, dataset, engine)
    : new AppendRefresher(flow, dataset);
}
