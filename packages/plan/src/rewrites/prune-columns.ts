import type { Column, Expr } from "../expression.ts";
import { containsKind, idsOf, mapOperands } from "../expression-tree.ts";
import type { Assignment, Plan, SetOperationNode, SourceNode } from "../node.ts";
import { aggregate, keepColumns, passThrough, project, visibleColumns, windowNode } from "../operators.ts";
import {
  expressionsOf,
  freeColumns,
  mapExpressions,
  subqueriesOf,
  substituteColumns,
  transformPlan,
  withInputs,
} from "../plan-tree.ts";

type Needed = ReadonlySet<number>;

/**
 * Drops the columns that nothing reads. Map, check and materialize nodes keep all of theirs and stay
 * one node each; a source loses only hidden columns. `enter` rewrites the plan of each subquery.
 */
export function pruneColumns(root: Plan, enter: (subquery: Plan) => Plan): Plan {
  const pruner = new Pruner(enter);
  const pruned = pruner.exactly(root, root.columns);
  if (pruner.hiddenRead.size === 0) return pruned;
  return transformPlan(pruned, (node) => {
    const read = node.kind === "source" && pruner.hiddenRead.get(node);
    return read ? { ...node, columns: node.columns.filter(({ id, hidden }) => !hidden || read.has(id)) } : node;
  });
}

class Pruner {
  /** For each source that has hidden columns, the columns that are read anywhere. */
  readonly hiddenRead = new Map<SourceNode, Set<number>>();
  readonly #whole = new Map<Plan, Plan>();
  readonly #enter: (subquery: Plan) => Plan;

  constructor(enter: (subquery: Plan) => Plan) {
    this.#enter = enter;
  }

  exactly(plan: Plan, columns: readonly Column[]): Plan {
    const pruned = this.#prune(plan, idsOf(columns));
    return keepColumns(pruned, columns) === pruned ? pruned : merged(pruned, columns.map(passThrough));
  }

  #narrow(plan: Plan, needed: Needed): Plan {
    return this.exactly(
      plan,
      plan.columns.filter(({ id }) => needed.has(id)),
    );
  }

  /** Gives at least the plan's columns that are needed. */
  #prune(original: Plan, needed: Needed): Plan {
    const wanted = <T extends { column: Column }>(items: readonly T[]): T[] =>
      items.filter(({ column }) => needed.has(column.id));
    if (original.kind === "materialize" && original.watermark) {
      return withInputs(original, [this.#narrow(original.input, reading([original.watermark.time], needed))]);
    }
    if (original.kind === "map" || original.kind === "check" || original.kind === "materialize") {
      const reads = original.kind === "map" ? idsOf([...original.args, ...original.carried]) : idsOf(original.columns);
      const result =
        this.#whole.get(original) ?? withInputs(this.#subqueries(original), [this.#narrow(original.input, reads)]);
      this.#whole.set(original, result);
      return result;
    }
    const plan = this.#subqueries(original);
    switch (plan.kind) {
      case "table": {
        // The count of a delta and the fields of a feed are known by their position.
        const positional =
          plan.rows.kind === "delta" ||
          plan.rows.kind === "feed" ||
          (plan.rows.kind === "stream" && plan.rows.changes === "feed");
        return positional ? plan : { ...plan, columns: plan.columns.filter(({ id }) => needed.has(id)) };
      }
      case "source":
        return this.#source(plan, needed);
      case "project": {
        const items = wanted(plan.items);
        return merged(this.#prune(plan.input, reading(items.map(({ expr }) => expr))), items);
      }
      case "aggregate": {
        const kept = wanted(plan.aggregates);
        const calls = kept.length + plan.groups.length === 0 ? plan.aggregates.slice(0, 1) : kept;
        // A late row goes to the quarantine whole.
        const shown = idsOf(isWatermarked(plan.input) ? visibleColumns(plan.input) : []);
        const reads = reading(
          [...plan.groups, ...calls].map(({ expr }) => expr),
          shown,
        );
        return aggregate(this.#prune(plan.input, reads), plan.groups, calls);
      }
      case "window": {
        const items = wanted(plan.items);
        const input = this.#narrow(
          plan.input,
          reading(
            items.map(({ expr }) => expr),
            needed,
          ),
        );
        return items.length === 0 ? input : windowNode(input, items);
      }
      case "join": {
        const reads = reading([plan.condition], needed);
        return withInputs(plan, [this.#narrow(plan.left, reads), this.#narrow(plan.right, reads)]);
      }
      case "setOperation":
        return this.#setOperation(plan, needed);
      case "distinct":
        return withInputs(plan, [this.exactly(plan.input, plan.input.columns)]);
      case "filter":
      case "sort":
      case "limit":
      case "explode":
        return withInputs(plan, [this.#prune(plan.input, reading(expressionsOf(plan), needed))]);
      default:
        return plan;
    }
  }

  #source(plan: SourceNode, needed: Needed): Plan {
    if (!plan.columns.some(({ hidden }) => hidden)) return plan;
    const columns = plan.columns.filter(({ id }) => needed.has(id));
    this.hiddenRead.set(plan, new Set([...(this.hiddenRead.get(plan) ?? []), ...idsOf(columns)]));
    return keepColumns(plan, columns);
  }

  #setOperation(plan: SetOperationNode, needed: Needed): Plan {
    const linear = plan.operator === "union" && plan.all;
    const kept = plan.columns.map(({ id }) => !linear || needed.has(id));
    const pick = ({ columns }: Plan): Column[] => columns.filter((_, index) => kept[index]);
    return { ...plan, columns: pick(plan), inputs: plan.inputs.map((input) => this.exactly(input, pick(input))) };
  }

  #subqueries<P extends Plan>(plan: P): P {
    if (subqueriesOf(plan).length === 0) return plan;
    const visit = (expr: Expr): Expr => {
      const entered = mapOperands(expr, visit);
      if (entered.kind !== "subquery") return entered;
      return { ...entered, plan: this.exactly(this.#enter(entered.plan), entered.plan.columns) };
    };
    return { ...plan, ...mapExpressions(plan, visit) };
  }
}

/** Whether the rows come from a watermark through nothing that keeps state. */
function isWatermarked(plan: Plan): boolean {
  if (plan.kind === "materialize") return plan.watermark !== undefined;
  const passes = plan.kind === "project" || plan.kind === "filter" || plan.kind === "explode" || plan.kind === "window";
  return passes && isWatermarked(plan.input);
}

function reading(exprs: readonly Expr[], also: Needed = new Set()): Needed {
  return new Set([...also, ...exprs.flatMap(freeColumns).map(({ id }) => id)]);
}

/** A projection, folded into one below it where no expression is then computed twice. */
function merged(input: Plan, items: readonly Assignment[]): Plan {
  // A subquery may read the same view or CTE as the input, and would take the columns below for its own.
  if (input.kind !== "project" || items.some(({ expr }) => containsKind(expr, "subquery")))
    return project(input, items);
  const picks = items.flatMap(({ expr }) => (expr.kind === "column" ? [expr.id] : []));
  const foldable = new Set(picks).size === items.length || input.items.every(({ expr }) => expr.kind === "column");
  if (!foldable) return project(input, items);
  const below = new Map(input.items.map(({ column, expr }) => [column.id, expr]));
  return project(
    input.input,
    items.map(({ column, expr }) => ({ column, expr: substituteColumns(expr, below) })),
  );
}
