import type { Chunks } from "@millrace/connectors";
import { rejectedRow } from "../rejected.ts";
import type { Command, Destination, LoadCounts } from "./driver.ts";

/** Puts a source's rows and rejected records in their tables, a chunk at a time. */
export async function loadChunks(
  chunks: Chunks,
  rows: Destination,
  rejected: Destination,
  run: (commands: readonly Command[]) => unknown,
): Promise<LoadCounts> {
  let [rowCount, rejectedCount] = [0, 0];
  try {
    for (;;) {
      const next = await chunks.next();
      if (next.done) return { rowCount, rejectedCount, advance: next.value };
      const chunk = next.value;
      const commands: Command[] = [{ into: rows, rows: chunk.rows }];
      if (chunk.rejected.length > 0) commands.push({ into: rejected, rows: chunk.rejected.map(rejectedRow) });
      await run(commands);
      rowCount += chunk.rows.length;
      rejectedCount += chunk.rejected.length;
    }
  } catch (error) {
    // Lets the reader close its file.
    await chunks.throw(error).catch(() => undefined);
    throw error;
  }
}
