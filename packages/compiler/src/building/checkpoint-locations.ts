import { sep } from "node:path";
import { MillraceError } from "@millrace/plan";
import type { Flow } from "../graph.ts";

/** A fault for each flow whose checkpoint location is, holds or lies in an earlier flow's. */
export function sharedLocationFaults(flows: readonly Flow[]): MillraceError[] {
  const placed = flows.flatMap((flow) =>
    flow.checkpointLocation ? [{ flow, folder: flow.checkpointLocation + sep }] : [],
  );
  return placed.flatMap(({ flow, folder }, index) => {
    const other = placed.slice(0, index).find((one) => one.folder.startsWith(folder) || folder.startsWith(one.folder));
    if (!other) return [];
    const message = `The flows "${other.flow.name}" and "${flow.name}" share a checkpointLocation.`;
    return [
      new MillraceError("CHECKPOINT_SHARED", message, { hint: "Give each its own folder.", origin: flow.location }),
    ];
  });
}
