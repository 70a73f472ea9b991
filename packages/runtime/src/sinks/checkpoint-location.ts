import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Flow } from "@millrace/compiler";
import type { Catalog } from "@millrace/engine";
import { type Diagnostic, nameKey } from "@millrace/plan";
import type { FlowContext } from "../flows/flow-context.ts";

// A checkpoint commits with its flow's output, so it lives in the engine. A checkpoint location holds only its id, and
// stands for it as Spark's does: the flow starts again when the folder is deleted, or another is named.

const ID_FILE = "millrace-checkpoint";

export function locationProperty(flow: string): string {
  return `location:${nameKey(flow)}`;
}

function idIn(folder: string): string | undefined {
  const file = join(folder, ID_FILE);
  return existsSync(file) ? readFileSync(file, "utf8").trim() : undefined;
}

/** Refuses a location that stands for a checkpoint which isn't this flow's. `storedName` is the flow's before any rename. */
export function foreignLocation(
  { name, checkpointLocation, location }: Flow,
  storedName: string,
  catalog: Catalog,
): Diagnostic[] {
  const id = checkpointLocation === undefined ? undefined : idIn(checkpointLocation);
  const own = catalog.properties.get(locationProperty(storedName));
  if (id === undefined || id === own || `${UNMARKED}${id}` === own) return [];
  const message = `The checkpointLocation of "${name}" belongs to another flow, or to another storage folder.`;
  const hint =
    "If the flow was renamed, give renamedFrom. To send everything again, delete that folder or name a new one.";
  return [{ severity: "error", code: "CHECKPOINT_SHARED", message, hint, location }];
}

/** Marks an id that is stored, and may not have reached its folder yet. */
const UNMARKED = "unmarked ";

/** Ties each flow to its location. A crash at any step leaves the next call able to finish. */
export async function claimLocations(context: FlowContext, flows: readonly Flow[]): Promise<void> {
  for (const flow of flows) await claim(context, flow);
}

async function claim(
  { engine, events }: FlowContext,
  { name, target, checkpointLocation: folder }: Flow,
): Promise<void> {
  const catalog = await engine.catalog();
  const key = locationProperty(name);
  const own = catalog.properties.get(key);
  if (folder === undefined || (own !== undefined && own === idIn(folder))) return;
  const unfinished = typeof own === "string" && own.startsWith(UNMARKED);
  const id = unfinished ? own.slice(UNMARKED.length) : randomUUID();
  const restarts = own !== undefined && !unfinished;
  await engine.alter([
    ...(restarts ? [{ kind: "dropFlow", flow: name } as const] : []),
    { kind: "setProperty", key, value: `${UNMARKED}${id}` },
  ]);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `.${ID_FILE}`), `${id}\n`, { flush: true });
  renameSync(join(folder, `.${ID_FILE}`), join(folder, ID_FILE));
  await engine.alter([{ kind: "setProperty", key, value: id }]);
  if (!restarts) return;
  const message = `The checkpointLocation of "${name}" is new or empty, so the flow starts again from the beginning of its input.`;
  events.record({
    type: "warning",
    level: "WARN",
    flow: name,
    dataset: target,
    message,
    details: { code: "CHECKPOINT_RESET" },
  });
}
