import { mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { MillraceError, messageOf } from "@millrace/plan";
import { type CsvStyle, csvText, jsonLines, type RowStream } from "./text-formats.ts";

export const FILE_FORMATS = ["csv", "json", "parquet"] as const;

export type FileFormat = (typeof FILE_FORMATS)[number];

/** Writes rows as a file that appears whole, and is on disk, or not at all. "json" is JSON Lines. */
export async function writeRowsFile(
  path: string,
  format: FileFormat,
  stream: RowStream,
  style: CsvStyle = {},
): Promise<void> {
  // Readers skip such a name, and a retry takes the place of what a crash left.
  const draft = join(dirname(path), `.${basename(path)}.tmp`);
  try {
    await mkdir(dirname(path), { recursive: true });
    if (format === "parquet") await (await import("./write-parquet.ts")).writeParquet(draft, stream);
    else await writeFile(draft, format === "csv" ? csvText(stream, style) : jsonLines(stream));
    await flush(draft, "r+");
    await rename(draft, path);
    // Windows can't open a folder, and needn't.
    if (process.platform !== "win32") await flush(dirname(path), "r");
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    if (error instanceof MillraceError) throw error;
    throw new MillraceError("FILE_NOT_WRITTEN", `${path} could not be written: ${messageOf(error)}`, {
      transient: true,
    });
  }
}

async function flush(path: string, mode: string): Promise<void> {
  const handle = await open(path, mode);
  await handle.sync().finally(() => handle.close());
}
