export * from "./connector.ts";
export type { CustomRows, CustomSource } from "./custom/custom-source.ts";
export { readFiles } from "./files/read-files.ts";
export type { FilePart, FileSlice } from "./files/slice.ts";
export { describeSource, openSource } from "./registry.ts";
