import {
  containsKind,
  distinct,
  type Expr,
  filter,
  freeColumns,
  idsOf,
  keepColumns,
  liftWindows,
  MillraceError,
  type Plan,
  present,
  refuseAggregates,
  refuseWindows,
  type SortKey,
  select,
  sort,
  substituteColumns,
} from "@millrace/plan";
import type { Expression, Ordering, Select } from "../syntax/ast.ts";
import { errorAt, placed } from "../syntax/script.ts";
import { type WindowNames, windowNames } from "./event-time.ts";
import { lowerExpr, lowerPerRow } from "./expressions.ts";
import { group, type Keys, lowerKeys, type PlacedExpr } from "./grouping.ts";
import { oneRow } from "./inline-tables.ts";
import { countSelects } from "./limits.ts";
import { lowerOrdering } from "./ordering.ts";
import { lowerRelation } from "./relations.ts";
import { type Context, type Rows, rowsOf, type Scope, scopeOver } from "./scope.ts";
import { computeEntries, type Entry, lowerSelectList, overEntries, type SelectList } from "./select-list.ts";
import { namedWindows } from "./windows.ts";

/** The parts of a SELECT that are computed after any grouping. */
interface Outputs {
  readonly input: Plan;
  readonly entries: readonly Entry[];
  readonly having: PlacedExpr | undefined;
  readonly qualify: PlacedExpr | undefined;
  readonly order: readonly (SortKey & PlacedExpr)[];
}

/** Runs in SQL's order: FROM, WHERE, GROUP BY, HAVING, windows, QUALIFY, DISTINCT, ORDER BY. */
export function lowerSelect(written: Select, orderBy: readonly Ordering[], context: Context): Plan {
  countSelects(context, 1);
  const { plan: input, bindings } = filteredInput(written, context);
  const ungrouped: Scope = {
    ...scopeOver(context, bindings),
    windows: namedWindows(written.windows, context.script),
    hasGroupingSets: written.groupBy?.kind === "sets",
  };
  const timeWindows = windowNames(written.groupBy, ungrouped);
  const scope = timeWindows.calls.size > 0 ? { ...ungrouped, input: [timeWindows.bindings, bindings] } : ungrouped;
  const list = lowerSelectList(written.items, input, scope);
  const keys = lowerKeys(written.groupBy, list, ungrouped);
  const aggregates = ({ expr }: PlacedExpr): boolean => containsKind(expr, "aggregate");
  const grouped = written.groupBy !== undefined || written.having !== undefined || list.entries.some(aggregates);

  // In a condition, an input column hides an alias only if it is still there after the grouping.
  const keyIds = idsOf(keys.exprs.filter((key) => key.kind === "column"));
  const kept = grouped ? bindings.filter(({ column }) => keyIds.has(column.id)) : bindings;
  const condition = (expression: Expression | undefined): PlacedExpr | undefined =>
    expression && {
      expr: lowerExpr(expression, { ...scope, names: [timeWindows.bindings, kept, list.bindings, bindings] }),
      at: expression.at,
    };
  const having = condition(written.having);
  const outputs: Outputs = {
    input,
    entries: list.entries,
    having: having && { ...having, expr: placed(scope.script, having.at, () => list.inlined(having.expr)) },
    qualify: condition(written.qualify),
    order: lowerOrdering(orderBy, list, scope),
  };
  if (list.columns.length === 0) {
    throw errorAt(scope.script, written.at, "NO_COLUMNS", "This SELECT gives no columns.", "Select at least one.");
  }
  return finish(grouped ? afterGrouping(outputs, keys, timeWindows, scope) : outputs, list, written.distinct, scope);
}

function filteredInput({ from, where }: Select, context: Context): Rows {
  const rows = from ? lowerRelation(from, context) : rowsOf(oneRow());
  if (!where) return rows;
  const condition = lowerPerRow(where, scopeOver(context, rows.bindings), "in WHERE");
  return { ...rows, plan: placed(context.script, where.at, () => filter(rows.plan, condition)) };
}

function afterGrouping(outputs: Outputs, keys: Keys, { calls }: WindowNames, scope: Scope): Outputs {
  const { input, entries, having, qualify, order } = outputs;
  const all = [...entries, ...order, having, qualify].filter((part) => part !== undefined);
  const { plan, exprs } = group(
    input,
    keys,
    all.map(({ expr, at }) => ({ expr: calls.size > 0 ? substituteColumns(expr, calls) : expr, at })),
    scope,
  );
  const lifted = new Map<PlacedExpr, Expr | undefined>(all.map((part, index) => [part, exprs[index]]));
  const moved = <T extends PlacedExpr>(part: T): T => ({ ...part, expr: present(lifted.get(part), "expression") });
  return {
    input: plan,
    entries: entries.map(moved),
    having: having && moved(having),
    qualify: qualify && moved(qualify),
    order: order.map(moved),
  };
}

function finish(outputs: Outputs, list: SelectList, isDistinct: boolean, { script }: Scope): Plan {
  const { entries, having, qualify, order } = outputs;
  let plan = outputs.input;
  if (having) {
    plan = placed(script, having.at, () => {
      refuseWindows(having.expr, "in HAVING");
      return filter(outputs.input, having.expr);
    });
  }
  if (!qualify && order.length === 0 && entries.every(({ depth, generator }) => depth === 0 && !generator)) {
    const selected = select(plan, entries);
    return isDistinct ? distinct(selected) : selected;
  }
  plan = computeEntries(plan, entries);
  /** The expression over `plan`, which gains any window that it needs. */
  const computed = ({ expr, at }: PlacedExpr, place: string): Expr =>
    placed(script, at, () => {
      refuseAggregates(expr, `in the ${place} of a query that has no grouping`);
      const lifted = liftWindows(plan, [expr]);
      plan = lifted.plan;
      return present(lifted.exprs[0], "expression");
    });
  if (qualify) {
    const condition = computed(qualify, "QUALIFY");
    plan = placed(script, qualify.at, () => filter(plan, condition));
  }
  const dropped = idsOf(plan.columns);
  if (isDistinct) {
    plan = distinct(keepColumns(plan, list.columns));
    for (const { id } of list.columns) dropped.delete(id);
  }
  const keys = order.map(({ expr: own, at, descending, nullsFirst }): SortKey => {
    const expr = overEntries(own, entries);
    if (isDistinct) placed(script, at, () => refuseDropped(expr, dropped));
    return { expr: computed({ expr, at }, "ORDER BY"), descending, nullsFirst };
  });
  return keepColumns(keys.length > 0 ? sort(plan, keys) : plan, list.columns);
}

function refuseDropped(key: Expr, dropped: ReadonlySet<number>): void {
  const missing = freeColumns(key).find(({ id }) => dropped.has(id));
  if (!missing) return;
  throw new MillraceError("UNKNOWN_COLUMN", `SELECT DISTINCT can't be ordered by "${missing.name}", which it lacks.`, {
    hint: "Select it too, or order by a selected column.",
  });
}
