import type { DataType } from "@millrace/plan";
import { asDate } from "./datetimes.ts";
import { entryType, memberOf, structOf } from "./storage.ts";

/** A stored column in DuckDB's own types, for its other clients. */
export function publicColumn(column: string, type: DataType, depth = 0): string {
  const each = (element: DataType): string => {
    const item = `_millrace_item${depth}`;
    const shown = publicColumn(item, element, depth + 1);
    return shown === item ? column : `list_transform(${column}, lambda ${item}: ${shown})`;
  };
  switch (type.kind) {
    case "date":
      return asDate(column);
    case "timestamp":
      return `make_timestamp(${column})`;
    case "dayTimeInterval":
      return `to_microseconds(${column})`;
    case "yearMonthInterval":
      return `to_months(${column})`;
    case "array":
      return each(type.element);
    case "map":
      return `map_from_entries(${each(entryType(type))})`;
    case "struct": {
      const stored = (index: number): string => memberOf(column, type.fields, index);
      const shown = structOf(type.fields, (member, index) => publicColumn(stored(index), member, depth));
      const same = shown === structOf(type.fields, (_, index) => stored(index));
      return same ? column : `CASE WHEN ${column} IS NOT NULL THEN ${shown} END`;
    }
    default:
      return column;
  }
}
