import type { Rejected } from "@millrace/connectors";
import { BIGINT, type Field, type Row, STRING } from "@millrace/plan";

/** The columns of a source's records that didn't fit its schema. */
export const REJECTED_FIELDS: readonly Field[] = [
  { name: "record", type: STRING },
  { name: "cause", type: STRING },
  { name: "file", type: STRING },
  { name: "line", type: BIGINT },
];

export function rejectedRow({ record, cause, file, line }: Rejected): Row {
  return [record, cause, file ?? null, line === undefined ? null : BigInt(line)];
}
