import {
  type Column,
  conjunctsOf,
  type Expr,
  type FilterNode,
  newColumn,
  type Plan,
  relabel,
  subexpressions,
  withInputs,
} from "@millrace/plan";
import type { Builder } from "./builder.ts";
import { canFail, hasSubquery, isRandom } from "./expression-traits.ts";
import { operandsFor, readyFor } from "./projection.ts";
import { type Select, Stage, type Term } from "./select.ts";

const MOST_ARMS = 8;

/** A condition's term. For an equality between the rows looked up and those outside, also its two sides. */
export interface Conjunct {
  readonly expr: Expr;
  readonly key?: { readonly inner: Expr; readonly outer: Expr; readonly over: (inner: Expr) => Expr };
}

export function buildFilter(node: FilterNode, builder: Builder): Select {
  const input = builder.build(node.input, builder.probed);
  if (isRandom(node.condition)) {
    const { select, bound } = operandsFor(input, [node.condition], Stage.rows, builder);
    return { ...select, where: [...select.where, { expr: bound(node.condition) }] };
  }
  const keyed = classify(node.condition, input).some(({ key }) => key);
  const ready = readyFor(input, [node.condition], keyed ? Stage.rows : Stage.grouped, builder);
  const { select, conjuncts } = prepareLookup(ready, node.condition, builder);
  return restrict(select, conjuncts, builder);
}

/** The SELECT with more conditions on its rows, or on its groups. */
export function restrict(select: Select, conjuncts: readonly Conjunct[], builder: Builder): Select {
  const { terms, correlated } = bindTerms(conjuncts, select.columns, builder);
  const clause = select.stage === Stage.rows ? "where" : "having";
  return { ...select, [clause]: [...select[clause], ...terms], correlated: select.correlated || correlated };
}

export function bindTerms(
  conjuncts: readonly Conjunct[],
  columns: Select["columns"],
  builder: Builder,
): { readonly terms: Term[]; readonly correlated: boolean } {
  const scope = builder.scope(columns);
  const terms = conjuncts.map(({ expr, key }) => ({ expr: scope.bind(expr), key: key !== undefined }));
  return { terms, correlated: scope.correlated };
}

/** Whose columns an expression reads. */
function sideOf(expr: Expr, inner: Pick<Select, "columns">): "none" | "inner" | "outer" | "both" {
  if (hasSubquery(expr) || isRandom(expr)) return "both";
  const parts = subexpressions(expr);
  const bound = new Set(parts.flatMap((part) => (part.kind === "lambda" ? part.parameters.map(({ id }) => id) : [])));
  const read = parts.filter((part): part is Column => part.kind === "column" && !bound.has(part.id));
  const own = read.filter(({ id }) => inner.columns.has(id)).length;
  if (own === 0) return read.length === 0 ? "none" : "outer";
  return own === read.length ? "inner" : "both";
}

export function classify(condition: Expr, inner: Pick<Select, "columns">): Conjunct[] {
  return conjunctsOf(condition).map((expr): Conjunct => {
    if (expr.kind !== "call" || (expr.name !== "=" && expr.name !== "<=>")) return { expr };
    const own = expr.args.find((arg) => sideOf(arg, inner) === "inner");
    const outer = expr.args.find((arg) => sideOf(arg, inner) === "outer");
    if (!own || !outer) return { expr };
    return { expr, key: { inner: own, outer, over: (key) => ({ ...expr, args: [key, outer] }) } };
  });
}

/** Whether an index can be on this expression of the SELECT's columns. */
export function isIndexable(expr: Expr, select: Select, builder: Builder): boolean {
  const sql = builder.draft.writer.value(builder.scope(select.columns).bind(expr));
  return select.from.some(({ indexable }) => indexable.includes(sql));
}

/**
 * Readies rows to be looked up by a condition. Nested loops need an index, and only columns have one:
 * so computed keys are stored first, unless a table's own column is among the keys.
 */
export function prepareLookup(
  inner: Select,
  condition: Expr,
  builder: Builder,
): { readonly select: Select; readonly conjuncts: readonly Conjunct[] } {
  const conjuncts = classify(condition, inner);
  const keys = conjuncts.flatMap(({ key }) => key?.inner ?? []);
  if (!builder.draft.dialect.nestedLoops || inner.correlated || keys.length === 0) return { select: inner, conjuncts };
  const indexable = keys.filter((key) => isIndexable(key, inner, builder)).length;
  const onTables = inner.from.every(({ step }) => !step);
  if (indexable === keys.length || (indexable > 0 && onTables)) return { select: inner, conjuncts };
  const firstOuter = conjuncts.findIndex(({ expr }) => sideOf(expr, inner) !== "inner");
  const early = conjuncts.filter(
    ({ expr }, index) => sideOf(expr, inner) === "inner" && (index < firstOuter || !canFail(expr)),
  );
  const filtered = restrict(inner, early, builder);
  const scope = builder.scope(filtered.columns);
  const columns = new Map(filtered.columns);
  const rest = conjuncts
    .filter((conjunct) => !early.includes(conjunct))
    .map(({ expr, key }): Conjunct => {
      if (!key) return { expr };
      const stored = newColumn("", key.inner.type);
      columns.set(stored.id, scope.bind(key.inner));
      return { expr: key.over(stored), key: { ...key, inner: stored } };
    });
  return { select: builder.draft.nest({ ...filtered, columns }, "materialized"), conjuncts: rest };
}

/** Plans that each read one table and whose UNION ALL this plan is, if there are such. */
export function tableArms(plan: Plan): Plan[] | undefined {
  switch (plan.kind) {
    case "scan":
      return [plan];
    case "filter":
    case "project": {
      const exprs = plan.kind === "filter" ? [plan.condition] : plan.items.map(({ expr }) => expr);
      if (exprs.some((expr) => isRandom(expr) || hasSubquery(expr))) return undefined;
      return tableArms(plan.input)?.map((arm) => withInputs(plan, [arm]));
    }
    case "setOperation": {
      if (plan.operator !== "union" || !plan.all) return undefined;
      const arms: Plan[] = [];
      for (const input of plan.inputs) {
        const own = tableArms(input);
        if (!own || arms.length + own.length > MOST_ARMS) return undefined;
        arms.push(...own.map((arm) => relabel(arm, plan.columns)));
      }
      return arms;
    }
    default:
      return undefined;
  }
}
