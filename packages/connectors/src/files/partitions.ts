import type { ReadOptions } from "./options.ts";
import { columnKey } from "./sheet.ts";

/** The `key=value` folders on the way to a file, as Hive and Spark write them. */
export function partitionsOf(key: string, { partitionColumns }: ReadOptions): [name: string, value: string | null][] {
  const chosen = partitionColumns?.split(",").map(columnKey);
  return key
    .split("/")
    .slice(0, -1)
    .flatMap((folder): [string, string | null][] => {
      const [, name, value = ""] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
      if (name === undefined || (chosen && !chosen.includes(columnKey(unescaped(name))))) return [];
      return [[unescaped(name), value === "" || value === "__HIVE_DEFAULT_PARTITION__" ? null : unescaped(value)]];
    });
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
