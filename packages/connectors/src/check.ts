import type { Row, RowCheck } from "@millrace/plan";

/** Runs a schema's own checks on the first `width` values of a row. Gives the row to keep, or why it is rejected. */
export function checkedRow(row: Row, check: RowCheck, width: number): Row | string {
  const checked = check(row.length === width ? row : row.slice(0, width));
  if ("rejected" in checked) return checked.rejected;
  return row.length === checked.length ? checked : [...checked, ...row.slice(checked.length)];
}
