import { basename } from "node:path";
import { BIGINT, type Field, STRING, structType, TIMESTAMP, type Value } from "@millrace/plan";
import type { ListedFile } from "./slice.ts";

export const METADATA: Field = {
  name: "_metadata",
  type: structType([
    { name: "file_path", type: STRING },
    { name: "file_name", type: STRING },
    { name: "file_size", type: BIGINT },
    { name: "file_modification_time", type: TIMESTAMP },
  ]),
};

export function metadataOf({ path, size, modified }: ListedFile): Value {
  return [path, basename(path), BigInt(size), BigInt(Math.floor(modified)) * 1000n];
}
