import { present } from "../error.ts";
import type { Expr } from "../expression.ts";
import { containsKind, idsOf } from "../expression-tree.ts";
import { allOf } from "../functions/index.ts";
import type { JoinNode, Plan } from "../node.ts";
import { join, keepColumns } from "../operators.ts";
import { freeColumns } from "../plan-tree.ts";
import { filterBy, joinKeyOf, splitBy, termsOf } from "./conditions.ts";
import { isMovable, isRandom } from "./fallible.ts";

interface Term {
  readonly expr: Expr;
  readonly movable: boolean;
  /** The positions of the relations that it reads. */
  readonly reads: readonly number[];
}

export function isReorderable(plan: Plan): plan is JoinNode & { readonly type: "inner" } {
  return plan.kind === "join" && plan.type === "inner" && !plan.probe;
}

/**
 * Rebuilds a tree of inner joins under the terms `above`. Relations keep their written order, except
 * that one with no tie to those before it waits until it has one. A term that can fail stays above all
 * the joins, unless it is the only equality that ties a relation in.
 */
export function orderJoins(
  tree: JoinNode,
  above: readonly Expr[],
  push: (relation: Plan, terms: readonly Expr[]) => Plan,
): Plan {
  const relations: Plan[] = [];
  const written: Expr[] = [];
  flatten(tree, relations, written);
  const owners = new Map(relations.flatMap(({ columns }, index) => columns.map(({ id }) => [id, index] as const)));
  const terms = [...written, ...above].map((expr): Term => {
    const reads = new Set(freeColumns(expr).flatMap(({ id }) => owners.get(id) ?? []));
    return { expr, movable: isMovable(expr), reads: [...reads] };
  });
  let [local, pending] = splitBy(terms, ({ movable, reads }) => movable && reads.length < 2);
  const inputs = relations.map((relation, index) =>
    push(relation, exprsOf(local.filter(({ reads }) => (reads[0] ?? 0) === index))),
  );

  let plan = present(inputs[0], "relation");
  const joined = new Set([0]);
  while (joined.size < inputs.length) {
    const { index, lastPinned } = nextRelation(plan, inputs, joined, pending);
    joined.add(index);
    const allowed = new Set(pending.slice(0, lastPinned + 1).filter(({ expr }) => fitsJoin(expr)));
    [local, pending] = splitBy(
      pending,
      (term) => (term.movable || allowed.has(term)) && term.reads.every((read) => joined.has(read)),
    );
    plan = join("inner", plan, present(inputs[index], "relation"), allOf(exprsOf(local)));
  }
  return keepColumns(filterBy(plan, exprsOf(pending)), tree.columns);
}

function flatten(plan: Plan, relations: Plan[], terms: Expr[]): void {
  if (!isReorderable(plan)) {
    relations.push(plan);
    return;
  }
  flatten(plan.left, relations, terms);
  flatten(plan.right, relations, terms);
  terms.push(...termsOf(plan.condition));
}

/** `lastPinned` is the position of an equality that can fail but must join; the terms before it may guard it. */
function nextRelation(
  plan: Plan,
  inputs: readonly Plan[],
  joined: ReadonlySet<number>,
  pending: readonly Term[],
): { readonly index: number; readonly lastPinned: number } {
  const left = idsOf(plan.columns);
  const ties = pending.flatMap(({ expr, movable, reads }, position) => {
    const [index, another] = reads.filter((read) => !joined.has(read));
    if (index === undefined || another !== undefined || reads.length < 2) return [];
    const equality = joinKeyOf(expr, left, idsOf(present(inputs[index], "relation").columns)) !== undefined;
    if (equality) return [{ index, rank: movable ? 0 : 1, lastPinned: movable ? -1 : position }];
    return movable ? [{ index, rank: 2, lastPinned: -1 }] : [];
  });
  const [best] = ties.sort((a, b) => a.rank - b.rank || a.index - b.index);
  return best ?? { index: inputs.findIndex((_, index) => !joined.has(index)), lastPinned: -1 };
}

function fitsJoin(expr: Expr): boolean {
  return !isRandom(expr) && !containsKind(expr, "subquery");
}

function exprsOf(terms: readonly Term[]): Expr[] {
  return terms.map(({ expr }) => expr);
}
