import { dropDuplicates, type Plan, parseDuration, visibleColumns, withWatermark } from "@millrace/plan";
import { asText, Options } from "../arguments.ts";
import { findColumn } from "../expressions/columns.ts";
import type { Step } from "./steps.ts";

export function watermarkStep({ input }: Step, name: unknown, delay: unknown, settings: unknown): Plan {
  const idleTimeout = new Options("withWatermark", settings, ["idleTimeout"]).text("idleTimeout");
  return withWatermark(input, {
    time: findColumn(input.columns, name),
    delayMs: parseDuration(asText(delay, "A watermark's delay")),
    idleTimeoutMs: idleTimeout === undefined ? undefined : parseDuration(idleTimeout),
  });
}

export function deduplicationStep({ input }: Step, names: readonly unknown[], withinWatermark: boolean): Plan {
  const columns = visibleColumns(input);
  const keys = names.length === 0 ? columns : [...new Set(names.map((name) => findColumn(columns, name)))];
  return dropDuplicates(input, { keys, withinWatermark });
}
