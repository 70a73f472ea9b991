import {
  type Assignment,
  type Column,
  type Expr,
  expressionKey,
  keepColumns,
  type Plan,
  type WindowCall,
  windowNode,
} from "@millrace/plan";
import { applied } from "../change.ts";
import type { Circuit } from "../circuit.ts";
import { byGroup } from "../groups/by-group.ts";
import type { Operator } from "../operator.ts";
import { columnsOf, computed, listed, uniqueColumns } from "../plans.ts";
import { extended, narrowed } from "./project.ts";

type Item = Assignment<WindowCall>;

/**
 * Each touched partition is computed again. State: the output, for each way of partitioning. It has the
 * input's columns, so it also gives the partition's other rows.
 */
export function windowed(circuit: Circuit, input: Operator, items: readonly Item[]): Operator {
  const partitionings = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(item.expr.partitionBy.map(expressionKey).sort());
    partitionings.set(key, [...(partitionings.get(key) ?? []), item]);
  }
  const all = [...partitionings.values()].reduce((rows, own) => byPartition(circuit, rows, own), input);
  return narrowed(all, [...input.rows.columns, ...columnsOf(items)]);
}

/** The input, with a column for each expression that it is partitioned by. */
export function partitioned(
  input: Operator,
  exprs: readonly Expr[],
): { readonly keyed: Operator; readonly keys: Column[] } {
  const items = exprs.filter((expr) => expr.kind !== "column").map((expr) => computed(expr));
  const keys = uniqueColumns([...exprs.filter((expr) => expr.kind === "column"), ...columnsOf(items)]);
  return { keyed: extended(input, items), keys };
}

function byPartition(circuit: Circuit, input: Operator, items: readonly Item[]): Operator {
  const partitionBy = items[0]?.expr.partitionBy ?? [];
  const { keyed, keys } = partitioned(input, partitionBy);
  const compute = (rows: Plan): Plan => windowNode(rows, items);
  const names = [...new Set(items.map(({ expr }) => expr.function.name))].join(", ");
  circuit.steps.push(
    keys.length > 0
      ? `Window by ${listed(partitionBy)}, for ${names}: recompute each partition that the change touches.`
      : `Window over all rows, for ${names}: recompute it at every change.`,
  );
  const grouped = byGroup(circuit, {
    kind: "window",
    input: keyed,
    keys,
    severalRows: true,
    rows: compute(keyed.rows),
    update: ({ change, before }) => compute(applied(keepColumns(before, keyed.rows.columns), change)),
  });
  return narrowed(grouped, [...input.rows.columns, ...columnsOf(items)]);
}
