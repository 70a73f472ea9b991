import type { Advance, Chunks } from "@millrace/connectors";
import type { Batch } from "@millrace/engine";
import { type MapNode, MillraceError, nextTurn, passThrough, project, type Row } from "@millrace/plan";
import { abortable } from "./abortable.ts";

const CHUNK_ROWS = 4096;
/** A slow function gives timers and signals a turn this often. */
const LONGEST_TURN_MS = 20;

export const NO_ADVANCE: Advance = { position: undefined, ledger: [], warnings: [] };

/** Passes the node's input through its function, in bounded pieces. */
export async function* runRowFunction(batch: Batch, node: MapNode, signal: AbortSignal | undefined): Chunks {
  const { function: fn, args, carried } = node;
  const input = project(node.input, [...args, ...carried].map(passThrough));
  try {
    for await (const rows of batch.read(input)) {
      signal?.throwIfAborted();
      if (fn.takes === "batch") {
        yield { rows: await abortable(fn.apply(rows), signal), rejected: [] };
        continue;
      }
      let output: Row[] = [];
      let turnEnds = performance.now() + LONGEST_TURN_MS;
      for (const row of rows) {
        const result = fn.apply(carried.length === 0 ? row : row.slice(0, args.length));
        for (const produced of result instanceof Promise ? await abortable(result, signal) : result) {
          output.push(carried.length === 0 ? produced : [...row.slice(args.length), ...produced]);
        }
        if (output.length < CHUNK_ROWS && performance.now() < turnEnds) continue;
        yield { rows: output, rejected: [] };
        await nextTurn();
        signal?.throwIfAborted();
        [output, turnEnds] = [[], performance.now() + LONGEST_TURN_MS];
      }
      if (output.length > 0) yield { rows: output, rejected: [] };
    }
  } catch (error) {
    if (error instanceof MillraceError) error.origin ??= fn.origin;
    throw error;
  }
  return NO_ADVANCE;
}
