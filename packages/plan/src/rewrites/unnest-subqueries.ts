import type { Expr } from "../expression.ts";
import { conjunctsOf, containsKind, idsOf, mapOperands } from "../expression-tree.ts";
import { allOf } from "../functions/index.ts";
import type { JoinNode, Plan } from "../node.ts";
import { filter, join, keepColumns, sort } from "../operators.ts";
import { expressionsOf, mapExpressions, nodesOf, subqueriesOf, transformPlan, withInputs } from "../plan-tree.ts";
import { filterBy, readsAny, splitBy } from "./conditions.ts";
import { canFail, isMovable } from "./fallible.ts";
import { exposeOrder } from "./ordering.ts";
import { filterByJoin, joinValue } from "./subquery-joins.ts";
import { writtenSize } from "./written-size.ts";

/** Functions that may leave their later arguments uncomputed. */
const LAZY_FUNCTIONS = new Set(["and", "or", "coalesce"]);

/** Joins repeat parts of a plan, and nested ones multiply. A node may grow to this many times its size, and a little. */
const MAX_GROWTH = 4;
const SPARE_NODES = 200;

/** Turns subqueries into joins, innermost first. One stays as it is if a join would change its meaning, or be vast. */
export function unnestSubqueries(root: Plan): Plan {
  return transformPlan(root, (node, original) => {
    if (node.kind === "check" || subqueriesOf(node).length === 0) return node;
    const joined = unnestNode(node);
    return writtenSize(joined) <= MAX_GROWTH * writtenSize(original) + SPARE_NODES ? joined : node;
  });
}

function unnestNode(node: Plan): Plan {
  if (node.kind === "join") return keepColumns(unnestJoin(node), node.columns);
  if (!("input" in node)) return node;
  // Joins lose the order that projections and filters keep, so it is put back above them.
  const keepsOrder = node.kind === "project" || node.kind === "filter";
  const { plan: input, keys } = keepsOrder ? exposeOrder(node.input) : { plan: node.input, keys: [] };
  const ordered = (plan: Plan): Plan => (keys.length > 0 ? sort(plan, keys) : plan);
  if (node.kind === "filter") return keepColumns(ordered(unnestFilter(input, node.condition)), node.columns);
  const values = new SubqueryValues(input);
  const rewritten = mapExpressions(node, (expr) => values.replace(expr));
  return keepColumns(withInputs(rewritten, [ordered(values.plan)]), node.columns);
}

/** Joins the values of subqueries to some rows. */
class SubqueryValues {
  plan: Plan;
  readonly #source: Plan;
  readonly #unreachable: ReadonlySet<number>;

  /** A subquery that reads one of the `unreachable` columns is left alone. */
  constructor(source: Plan, unreachable: ReadonlySet<number> = new Set()) {
    this.plan = source;
    this.#source = source;
    this.#unreachable = unreachable;
  }

  /** `conditional` says that some rows may never compute the expression, so it must not fail for them. */
  replace(expr: Expr, conditional = false): Expr {
    if (expr.kind === "lambda" || !containsKind(expr, "subquery")) return expr;
    const lazy = expr.kind === "case" || (expr.kind === "call" && LAZY_FUNCTIONS.has(expr.name));
    const before = this.plan;
    let position = 0;
    const entered = mapOperands(expr, (operand) => this.replace(operand, conditional || (lazy && position++ > 0)));
    if (entered.kind !== "subquery" || readsAny(entered, this.#unreachable)) return entered;
    const inside = [...entered.operands, ...nodesOf(entered.plan).flatMap(expressionsOf)];
    if (conditional && inside.some(canFail)) return entered;
    const added = idsOf(before.columns.slice(this.#source.columns.length));
    const source = before === this.plan && !readsAny(entered, added) ? this.#source : this.plan;
    const joined = joinValue(this.plan, source, entered);
    this.plan = joined?.plan ?? this.plan;
    return joined?.expr ?? entered;
  }
}

/** Terms keep their order, so each still guards those after it; only ones that can't fail go first. */
function unnestFilter(input: Plan, condition: Expr): Plan {
  const terms = conjunctsOf(condition);
  const plain = terms.findIndex((term) => containsKind(term, "subquery"));
  const [first, later] = splitBy(terms, (term) => terms.indexOf(term) < plain || isMovable(term));
  return later.reduce(
    (rows, term) => {
      const joined = filterByJoin(rows, term);
      if (joined) return joined;
      const values = new SubqueryValues(rows);
      const test = values.replace(term);
      return keepColumns(filter(values.plan, test), rows.columns);
    },
    filterBy(input, first),
  );
}

function unnestJoin(node: JoinNode): Plan {
  if (node.type === "inner") return unnestFilter(join("inner", node.left, node.right), node.condition);
  const left = new SubqueryValues(node.left, idsOf(node.right.columns));
  const right = new SubqueryValues(node.right, idsOf(node.left.columns));
  const terms = conjunctsOf(node.condition).map((term) => left.replace(right.replace(term, true), true));
  return join(node.type, left.plan, right.plan, allOf(terms));
}
