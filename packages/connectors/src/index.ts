export * from "./connector.ts";
export type { CustomRows, CustomSource } from "./custom/custom-source.ts";
export { readFiles } from "./files/read-files.ts";
export type { FilePart, FileSlice } from "./files/slice.ts";
export { describeSource, openSource } from "./registry.ts";
export { describeSink } from "./sinks/registry.ts";
export type * from "./sinks/sink.ts";
export { csvText, type RowStream } from "./sinks/text-formats.ts";
export { FILE_FORMATS, type FileFormat, writeRowsFile } from "./sinks/write-file.ts";
