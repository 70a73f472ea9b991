import { autoCdc, createStreamingTable, readStream } from "millrace";
import { completed, open } from "../../../test/support/embedded.ts";
import { Folder } from "../../../test/support/folder.ts";

type Options = Omit<Parameters<typeof autoCdc>[0], "target" | "source">;

export function sortedText(rows: readonly object[]) {
  return rows.map((row) => JSON.stringify(row)).sort();
}

/** A CDC flow over pushed changes. `apply` gives the target's rows after one batch for each list. */
export async function capturing(engine: string, schema: string, options: object, folder = new Folder()) {
  const target = createStreamingTable();
  const flow = autoCdc({ target, source: readStream.pushed({ schema }), ...(options as Options) });
  const pipeline = await open(folder, { target, flow }, { engine });
  const warnings: string[] = [];
  return {
    pipeline,
    warnings,
    async apply(...batches: (readonly object[])[]) {
      for (const batch of batches) {
        await pipeline.push("target", batch);
        warnings.push(...completed(await pipeline.update()).warnings.map(({ code }) => code));
      }
      return pipeline.query("SELECT * FROM target ORDER BY ALL");
    },
  };
}
