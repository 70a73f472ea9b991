import type { Expr } from "../expression.ts";
import { expressionKey } from "../expression-key.ts";
import { conjunctsOf, containsKind } from "../expression-tree.ts";
import { allOf, anyOf } from "../functions/index.ts";
import type { Plan } from "../node.ts";
import { filter } from "../operators.ts";
import { freeColumns } from "../plan-tree.ts";
import { isMovable, isRandom } from "./fallible.ts";

/** An equality between the two sides of a join. */
export interface JoinKey {
  readonly left: Expr;
  readonly right: Expr;
  /** Whether NULL matches NULL. */
  readonly nullSafe: boolean;
}

export function readsAny(expr: Expr, ids: ReadonlySet<number>): boolean {
  return freeColumns(expr).some(({ id }) => ids.has(id));
}

/** The term as an equality of something over `left` alone with something over `right` alone, if it is one. */
export function joinKeyOf(term: Expr, left: ReadonlySet<number>, right: ReadonlySet<number>): JoinKey | undefined {
  if (term.kind !== "call" || (term.name !== "=" && term.name !== "<=>")) return undefined;
  if (isRandom(term) || containsKind(term, "subquery")) return undefined;
  const onLeft = term.args.find((arg) => readsAny(arg, left) && !readsAny(arg, right));
  const onRight = term.args.find((arg) => readsAny(arg, right) && !readsAny(arg, left));
  return onLeft && onRight && { left: onLeft, right: onRight, nullSafe: term.name === "<=>" };
}

export function filterBy(input: Plan, terms: readonly Expr[]): Plan {
  return terms.length === 0 ? input : filter(input, allOf([...terms]));
}

/** The items that pass the test, and the others, each in their order. */
export function splitBy<T>(items: readonly T[], test: (item: T) => boolean): [passed: T[], others: T[]] {
  const [passed, others]: [T[], T[]] = [[], []];
  for (const item of items) (test(item) ? passed : others).push(item);
  return [passed, others];
}

/** A condition's conjuncts, with what all branches of an OR share taken out of it: that is often the join's key. */
export function termsOf(condition: Expr): Expr[] {
  return conjunctsOf(condition).flatMap((term) => {
    const branches = disjunctsOf(term).map(conjunctsOf);
    if (branches.length < 2) return [term];
    const keys = branches.map((branch) => new Set(branch.map(expressionKey)));
    const shared = (branches[0] ?? []).filter((part) => {
      const key = expressionKey(part);
      return keys.every((own) => own.has(key)) && isMovable(part);
    });
    if (shared.length === 0) return [term];
    const taken = new Set(shared.map(expressionKey));
    const rest = branches.map((branch) => allOf(branch.filter((part) => !taken.has(expressionKey(part)))));
    return [...shared, anyOf(rest)];
  });
}

function disjunctsOf(expr: Expr): Expr[] {
  return expr.kind === "call" && expr.name === "or" ? expr.args.flatMap(disjunctsOf) : [expr];
}
