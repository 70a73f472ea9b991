import { inert, type Row, type SinkRequest, tableLines } from "@millrace/plan";
import { FLAG, readOptions, wholeNumber } from "../options.ts";
import type { OutputBatch, Sink } from "./sink.ts";

/** As in Spark. */
const DEFAULT_ROWS = 20;
const LONGEST_CELL = 20;

/** Prints each batch's first rows to stderr, which leaves stdout to the command's own result. */
export function consoleSink(request: SinkRequest): Sink {
  const { numRows = DEFAULT_ROWS, truncate = true } = readOptions(
    "console sink",
    { numRows: wholeNumber(0), truncate: FLAG },
    request.options,
  );
  const write = async ({ flow, batchId, fields, rowCount, rows }: OutputBatch): Promise<void> => {
    const shown: Row[] = [];
    for await (const piece of rows()) {
      shown.push(...piece.slice(0, numRows - shown.length));
      if (shown.length >= numRows) break;
    }
    const rest = rowCount > shown.length ? [`… and ${rowCount - shown.length} more`] : [];
    const table = tableLines(fields, shown, { longestText: truncate ? LONGEST_CELL : undefined });
    console.error([`Batch ${batchId} of ${inert(flow)}`, ...table, ...rest, ""].join("\n"));
  };
  return { identity: "console", open: () => ({ write, close: async () => undefined }) };
}
