import type { FrameBound, SortKey, WindowCall } from "@millrace/plan";
import type { ExpressionWriter } from "./dialect.ts";

const BOUNDS = {
  unboundedPreceding: "UNBOUNDED PRECEDING",
  currentRow: "CURRENT ROW",
  unboundedFollowing: "UNBOUNDED FOLLOWING",
};

export function orderBy(keys: readonly SortKey[], writer: ExpressionWriter): string {
  const terms = keys.flatMap(({ expr, descending, nullsFirst }) =>
    writer.dialect
      .orderTerms(expr, writer)
      .map((term) => `${term}${descending ? " DESC" : ""} NULLS ${nullsFirst ? "FIRST" : "LAST"}`),
  );
  return terms.length === 0 ? "" : `ORDER BY ${terms.join(", ")}`;
}

export function overClause({ partitionBy, orderBy: keys, frame }: WindowCall, writer: ExpressionWriter): string {
  const bound = (edge: FrameBound): string =>
    "offset" in edge ? `${writer.value(edge.offset)} ${edge.kind.toUpperCase()}` : BOUNDS[edge.kind];
  const parts = [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.map((key) => writer.value(key)).join(", ")}`,
    orderBy(keys, writer),
    frame && `${frame.unit.toUpperCase()} BETWEEN ${bound(frame.start)} AND ${bound(frame.end)}`,
  ];
  return `OVER (${parts.filter(Boolean).join(" ")})`;
}
