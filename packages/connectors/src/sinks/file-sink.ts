import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { MillraceError } from "@millrace/plan";
import { FLAG, NAME, type OptionValues, readOptions, textOption } from "../options.ts";
import type { OutputBatch, SinkConnector } from "./sink.ts";
import { type FileFormat, writeRowsFile } from "./write-file.ts";

const CSV_OPTIONS = {
  path: NAME,
  header: FLAG,
  sep: textOption("one character, other than a quote or a line end", (text) =>
    /^[^"\r\n]$/u.test(text) ? text : undefined,
  ),
  escapeFormulas: FLAG,
};

const EXTENSIONS: Readonly<Record<FileFormat, string>> = { csv: "csv", json: "jsonl", parquet: "parquet" };

/** Writes each batch as one file, whose name comes from the batch's ids. So a retry finds it, and writes no second. */
export function fileSink(format: FileFormat): SinkConnector {
  return (request, { root }) => {
    const subject = `${format} sink`;
    const { path, ...style }: OptionValues<typeof CSV_OPTIONS> =
      format === "csv"
        ? readOptions(subject, CSV_OPTIONS, request.options, { aliases: { delimiter: "sep" } })
        : readOptions(subject, { path: NAME }, request.options);
    if (path === undefined || /^\w{2,}:\/\//.test(path)) {
      throw new MillraceError("INVALID_OPTION", `A ${subject} needs the "path" of a local folder.`, {
        hint: "A relative one starts at the project.",
      });
    }
    const write = async ({ streamId, batchId, fields, rows }: OutputBatch): Promise<void> => {
      const file = join(
        resolve(root, path),
        `part-${String(batchId).padStart(8, "0")}-${streamId}.${EXTENSIONS[format]}`,
      );
      if (!existsSync(file)) await writeRowsFile(file, format, { fields, rows: rows() }, style);
    };
    return {
      identity: `${format}:${path}`,
      folder: resolve(root, path),
      open: () => ({ write, close: async () => undefined }),
    };
  };
}
