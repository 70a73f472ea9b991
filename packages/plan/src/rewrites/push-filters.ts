import { present } from "../error.ts";
import type { Column, Expr } from "../expression.ts";
import { idsOf, subexpressions } from "../expression-tree.ts";
import { allOf } from "../functions/index.ts";
import type { Assignment, JoinNode, JoinType, Plan } from "../node.ts";
import { join } from "../operators.ts";
import { inputsOf, substituteColumns, withInputs } from "../plan-tree.ts";
import { sessionsIn } from "../streams/sessions.ts";
import { filterBy, readsAny, splitBy, termsOf } from "./conditions.ts";
import { isMovable } from "./fallible.ts";
import { isReorderable, orderJoins } from "./join-order.ts";

/** Copying expressions into a term at each of many projections could double it each time. */
const MAX_TERM_GROWTH = 200;

const NULL_REJECTING = new Set(["=", "!=", "<", "<=", ">", ">=", "like", "isnotnull"]);

/**
 * Moves each term of each filter as far down as it keeps its meaning. Terms that can fail or are random
 * stay, and nothing crosses a limit, map, check or materialize node. Subqueries' plans are not entered.
 * `unfiltered` remembers nodes that took no terms from above, so that a shared one stays shared.
 */
export function pushFilters(root: Plan, unfiltered: Map<Plan, Plan>): Plan {
  /** `terms` are movable. The result has the plan's columns. */
  const push = (plan: Plan, terms: readonly Expr[]): Plan => {
    if (terms.length > 0) return rewrite(plan, terms);
    const result = unfiltered.get(plan) ?? rewrite(plan, terms);
    unfiltered.set(plan, result).set(result, result);
    return result;
  };

  const rewrite = (plan: Plan, terms: readonly Expr[]): Plan => {
    switch (plan.kind) {
      case "filter": {
        const all = [...termsOf(plan.condition), ...terms];
        if (isReorderable(plan.input)) return orderJoins(plan.input, all, push);
        const [movable, pinned] = splitBy(all, isMovable);
        return filterBy(push(plan.input, movable), pinned);
      }
      case "join":
        return pushIntoJoin(plan, terms, push);
      case "setOperation": {
        const pushInto = (input: Plan): Plan => {
          const own = new Map(plan.columns.map(({ id }, index) => [id, present(input.columns[index], "column")]));
          return push(
            input,
            terms.map((term) => substituteColumns(term, own)),
          );
        };
        return withInputs(plan, plan.inputs.map(pushInto));
      }
      default: {
        const lowered = terms.map((term) => termBelow(plan, term));
        const below = lowered.filter((term) => term !== undefined);
        const stay = terms.filter((_, index) => !lowered[index]);
        if (below.length === 0 && stay.length > 0) return filterBy(push(plan, []), stay);
        const inputs = inputsOf(plan).map((input) => push(input, below));
        return filterBy(withInputs(plan, inputs), stay);
      }
    }
  };
  return push(root, []);
}

/** The term over the node's input, if filtering there gives the same rows. */
function termBelow(plan: Plan, term: Expr): Expr | undefined {
  const unless = (columns: readonly Column[]): Expr | undefined => (readsAny(term, idsOf(columns)) ? undefined : term);
  switch (plan.kind) {
    case "sort":
      return term;
    case "distinct":
      return plan.deduplication ? undefined : term;
    case "project":
      return inlined(term, plan.items);
    case "explode":
      return unless([plan.position, plan.element]);
    case "aggregate":
      if (sessionsIn(plan.input)) return undefined;
      return plan.groups.length > 0 && unless(plan.aggregates.map(({ column }) => column))
        ? inlined(term, plan.groups)
        : undefined;
    case "window": {
      const partitions = ({ id }: Column): boolean =>
        plan.items.every(({ expr }) => expr.partitionBy.some((key) => key.kind === "column" && key.id === id));
      return unless(plan.columns.filter((column) => !partitions(column)));
    }
    default:
      return undefined;
  }
}

function inlined(term: Expr, items: readonly Assignment[]): Expr | undefined {
  const result = substituteColumns(term, new Map(items.map(({ column, expr }) => [column.id, expr])));
  const size = subexpressions(result).length;
  return (size <= MAX_TERM_GROWTH || size === subexpressions(term).length) && isMovable(result) ? result : undefined;
}

function pushIntoJoin(
  plan: JoinNode,
  terms: readonly Expr[],
  push: (plan: Plan, terms: readonly Expr[]) => Plan,
): Plan {
  const [left, right] = [idsOf(plan.left.columns), idsOf(plan.right.columns)];
  const type = narrowedType(plan.type, rejectsNulls(terms, left), rejectsNulls(terms, right));
  if (type === "inner" && !plan.probe) return orderJoins({ ...plan, type }, terms, push);

  const [leftAbove, others] = splitBy(terms, (term) => type !== "right" && type !== "full" && !readsAny(term, right));
  const [rightAbove, stay] = splitBy(others, (term) => type === "right" && !readsAny(term, left));
  // A side whose unmatched rows are kept can't be filtered by the join's own condition.
  const [rightOn, rest] = splitBy(
    termsOf(plan.condition),
    (term) => type !== "right" && type !== "full" && !readsAny(term, left) && isMovable(term),
  );
  const [leftOn, condition] = splitBy(
    rest,
    (term) => (type === "right" || type === "semi") && !readsAny(term, right) && isMovable(term),
  );
  const inputs = [push(plan.left, [...leftOn, ...leftAbove]), push(plan.right, [...rightOn, ...rightAbove])] as const;
  return filterBy({ ...plan, ...join(type, ...inputs, allOf(condition)) }, stay);
}

/** An outer join needn't pad a side whose NULLs are filtered out above it. */
function narrowedType(type: JoinType, needsLeft: boolean, needsRight: boolean): JoinType {
  if (type === "semi" || type === "anti") return type;
  const padsLeft = (type === "right" || type === "full") && !needsLeft;
  const padsRight = (type === "left" || type === "full") && !needsRight;
  if (padsLeft) return padsRight ? "full" : "right";
  return padsRight ? "left" : "inner";
}

function rejectsNulls(terms: readonly Expr[], ids: ReadonlySet<number>): boolean {
  return terms.some(
    (term) =>
      term.kind === "call" &&
      NULL_REJECTING.has(term.name) &&
      term.args.some((arg) => arg.kind === "column" && ids.has(arg.id)),
  );
}
