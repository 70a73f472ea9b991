/** Millrace's codes for the Spark error classes that it doesn't report under their own names. */
const RENAMED: Readonly<Record<string, string>> = {
  BINARY_ARITHMETIC_OVERFLOW: "ARITHMETIC_OVERFLOW",
  GROUP_BY_POS_AGGREGATE: "MISPLACED_AGGREGATE",
  INCOMPATIBLE_COLUMN_TYPE: "TYPE_MISMATCH",
  INVALID_LIMIT_LIKE_EXPRESSION: "INVALID_LIMIT",
  INVALID_WHERE_CONDITION: "MISPLACED_AGGREGATE",
  MISSING_AGGREGATION: "UNGROUPED_COLUMN",
  MISSING_GROUP_BY: "UNGROUPED_COLUMN",
  NESTED_AGGREGATE_FUNCTION: "MISPLACED_AGGREGATE",
  NUM_COLUMNS_MISMATCH: "COLUMN_COUNT_MISMATCH",
};

/** By query, where Spark's class has no name or covers faults that Millrace tells apart. */
const BY_QUERY: Readonly<Record<string, string>> = {
  ungrouped_in_having: "UNGROUPED_COLUMN",
  window_in_where: "MISPLACED_WINDOW",
  window_without_order: "WINDOW_NOT_ORDERED",
};

/** The code that Millrace must give where Spark gave this class. Subclasses, after the dot, don't count. */
export function expectedCode(query: string, sparkClass: string): string {
  const main = sparkClass.replace(/\..*/, "");
  return BY_QUERY[query] ?? RENAMED[main] ?? main;
}
