import { type Expr, expressionKey, keepColumns, present } from "@millrace/plan";
import type { Circuit } from "../circuit.ts";
import { indexColumns, type Lookup } from "../lookup.ts";
import type { Operator } from "../operator.ts";
import { columnsOf, computed, identifying, listed, uniqueColumns } from "../plans.ts";
import { extended } from "./project.ts";

/** A lookup that the operator has, by itself or through a copy that is already kept. */
export function existingLookup(circuit: Circuit, input: Operator, keys: readonly Expr[]): Lookup | undefined {
  const candidates = [input, ...(circuit.copies.get(input) ?? [])];
  return candidates.map((candidate) => candidate.lookup(keys)).find((lookup) => lookup !== undefined);
}

/** A lookup by these keys, from a stored copy of the operator's rows if there is no other way. */
export function requireLookup(circuit: Circuit, input: Operator, keys: readonly Expr[]): Lookup {
  const existing = existingLookup(circuit, input, keys);
  if (existing) return existing;
  const copy = stored(circuit, input, keys);
  circuit.copies.set(input, [...(circuit.copies.get(input) ?? []), copy]);
  return present(copy.lookup(keys), "lookup of a stored copy");
}

/** State: the input's rows, with a column for each key that is computed. */
export function stored(circuit: Circuit, input: Operator, keys: readonly Expr[]): Operator {
  const { columns } = input.rows;
  const items = keys.filter((key) => !indexColumns([key])).map((key) => computed(key));
  const known = new Map(items.map(({ column, expr }) => [expressionKey(expr), column]));
  const asStored = (exprs: readonly Expr[]): Expr[] => exprs.map((expr) => known.get(expressionKey(expr)) ?? expr);
  const wide = extended(input, items);
  const leading = indexColumns(asStored(keys)) ?? columnsOf(items);
  const state = circuit.keep(
    "rows",
    { ...wide, change: (pass) => pass.settledChangeOf(input) && pass.changeOf(wide) },
    uniqueColumns([...leading, ...identifying(columns)]),
  );
  circuit.steps.push(`Keep a copy of those rows${keys.length > 0 ? `, to find them by ${listed(keys)}` : ""}.`);
  return {
    rows: input.rows,
    change: (pass) => pass.changeOf(input),
    lookup(wanted) {
      const lookup = state.lookup(asStored(wanted));
      if (!lookup) return undefined;
      return (pass, probe, sought) => keepColumns(lookup(pass, probe, sought), [...probe.columns, ...columns]);
    },
  };
}
