export * from "./connector.ts";
export type { CustomRows, CustomSource } from "./custom/custom-source.ts";
export type { FilePart, FileSlice } from "./files/slice.ts";
