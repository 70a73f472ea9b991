import {
  allOf,
  type Column,
  call,
  type Expr,
  freeColumns,
  join,
  type Plan,
  present,
  relabel,
  substituteColumns,
  widensInteger,
  withFreshColumns,
} from "@millrace/plan";
import type { Pass } from "./pass.ts";

/** What one key must equal. */
export interface Sought {
  /** An expression of the probe's columns. */
  readonly value: Expr;
  /** Whether NULL matches NULL. */
  readonly nullSafe: boolean;
}

/**
 * Joins each row of a small probe with the rows that a relation had **before** the change, through an
 * index. Gives the probe's columns, then the relation's. Call one through `lookUp`.
 */
export type Lookup = (pass: Pass, probe: Plan, sought: readonly Sought[]) => Plan;

/** The plans below a lookup may use the probe's columns for rows of their own, so it is given new ones. */
export function lookUp(pass: Pass, lookup: Lookup, probe: Plan, sought: readonly Sought[]): Plan {
  const fresh = withFreshColumns(probe);
  const renamed = new Map(fresh.items.map(({ column }, index) => [present(probe.columns[index], "column").id, column]));
  const moved = sought.map(({ value, nullSafe }) => ({ value: substituteColumns(value, renamed), nullSafe }));
  const found = lookup(pass, fresh, moved);
  return relabel(found, [...probe.columns, ...found.columns.slice(probe.columns.length)]);
}

/** Seeks these values as a grouping compares them. */
export function sameAs(values: readonly Expr[]): Sought[] {
  return values.map((value) => ({ value, nullSafe: true }));
}

export function matching(keys: readonly Expr[], sought: readonly Sought[]): Expr {
  return allOf(
    sought.map(({ value, nullSafe }, index) => call(nullSafe ? "<=>" : "=", [present(keys[index], "key"), value])),
  );
}

export function probing(probe: Plan, rows: Plan, condition: Expr): Plan {
  return { ...join("inner", probe, rows, condition), probe: true };
}

/** The columns of an index that serves all of these keys, if one can. A constant needs none. */
export function indexColumns(keys: readonly Expr[]): Column[] | undefined {
  const columns = keys.filter((key) => freeColumns(key).length > 0).map(widened);
  if (!columns.every((key) => key.kind === "column")) return undefined;
  return [...new Map(columns.map((column) => [column.id, column])).values()];
}

/** The expression without casts that keep every whole number as it is. */
export function widened(expr: Expr): Expr {
  return expr.kind === "cast" && widensInteger(expr.input.type, expr.type) ? widened(expr.input) : expr;
}
