import type { InputChange } from "./maintenance.ts";

export interface TechniqueChoice {
  readonly technique: "incremental" | "recompute";
  /** One line, for the event log and `pipeline explain`. */
  readonly reason: string;
}

/** Below this many input rows either way takes a moment, and a delta publishes less work downstream. */
const SMALL_INPUT_ROWS = 10_000;

/** What a changed row costs, in rows of a recompute. A row that leaves must also be found where it was used. */
const ADDED_ROW_COST = 2;
const REMOVED_ROW_COST = 4;

/** With no indexes a delta still scans what it joins, at this share of the cost of recomputing it. */
const SCAN_SHARE = 0.25;

/** Chooses between applying the changes of a view's inputs and recomputing it. `indexes` is the engine's capability. */
export function chooseTechnique(inputs: readonly InputChange[], indexes: boolean): TechniqueChoice {
  const total = (measure: (input: InputChange) => number): number =>
    inputs.reduce((sum, input) => sum + measure(input), 0);
  const rows = total((input) => input.rowCount);
  const changed = total((input) => input.added + input.removed);
  const scanCost = indexes ? 0 : rows * SCAN_SHARE;
  const deltaCost = scanCost + total((input) => input.added * ADDED_ROW_COST + input.removed * REMOVED_ROW_COST);
  const sizes = `${changed} changed ${changed === 1 ? "row" : "rows"} against ${rows} in its inputs`;
  return deltaCost <= Math.max(rows, SMALL_INPUT_ROWS)
    ? { technique: "incremental", reason: `applying the change is cheaper: ${sizes}` }
    : { technique: "recompute", reason: `recomputing is cheaper: ${sizes}` };
}
