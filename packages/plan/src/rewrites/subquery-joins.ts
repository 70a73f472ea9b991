import { BOOLEAN, isNested } from "../data-type.ts";
import { present } from "../error.ts";
import {
  bigintLiteral,
  copyColumn,
  type Expr,
  FALSE,
  literal,
  newColumn,
  type Subquery,
  stringLiteral,
  TRUE,
} from "../expression.ts";
import { conjunctsOf, containsKind, idsOf } from "../expression-tree.ts";
import { aggregateCall, allOf, anyOf, call, caseWhen } from "../functions/index.ts";
import type { AggregateNode, Plan } from "../node.ts";
import { aggregate, extend, filter, join, passThrough, project, withFreshColumns } from "../operators.ts";
import { substituteColumns } from "../plan-tree.ts";
import { liftAggregates } from "../select.ts";
import { decorrelate, isCorrelated, linkCondition, orEmptyResult } from "./decorrelate.ts";
import { holdsRandom, isMovable, isRandom } from "./fallible.ts";

/** The error's code, message and hint. */
const TOO_MANY_ROWS = [
  "SCALAR_SUBQUERY_TOO_MANY_ROWS",
  "A subquery used as a value gave more than one row.",
  "Aggregate its rows, or narrow it to one.",
];

/** The outer rows, each once, with columns added from which `expr` gives the subquery's value. */
export interface Joined {
  readonly plan: Plan;
  readonly expr: Expr;
}

/** The outer rows that pass `term`, if it is an EXISTS or IN, or NOT of one, that semi or anti joins can test. */
export function filterByJoin(outer: Plan, term: Expr): Plan | undefined {
  const negated = term.kind === "call" && term.name === "not";
  const subquery = negated ? term.args[0] : term;
  if (subquery?.kind !== "subquery" || subquery.test === "scalar" || !canJoin(subquery)) return undefined;
  if (subquery.test === "exists") return existenceJoin(negated ? "anti" : "semi", outer, subquery.plan);
  const { equal, unknown, nullOperand } = membership(subquery);
  if (!negated) return existenceJoin("semi", outer, equal);
  const ruledOut = [equal, unknown, ...(nullOperand ? [filter(withFreshColumns(subquery.plan), nullOperand)] : [])];
  return ruledOut.reduce<Plan | undefined>((rows, plan) => rows && existenceJoin("anti", rows, plan), outer);
}

/** Joins in a subquery's value. `source` has the rows of `outer`, and only the columns that it had before such joins. */
export function joinValue(outer: Plan, source: Plan, subquery: Subquery): Joined | undefined {
  if (!canJoin(subquery)) return undefined;
  if (subquery.test === "scalar") return joinScalar(outer, source, subquery.plan);
  if (subquery.test === "exists") return joinExists(outer, source, subquery.plan);
  const { equal, unknown, nullOperand } = membership(subquery);
  const found = joinExists(outer, source, equal);
  const maybe = found && joinExists(found.plan, source, unknown);
  const any = maybe && nullOperand && joinExists(maybe.plan, source, subquery.plan);
  if (!found || !maybe || (nullOperand && !any)) return undefined;
  const undecided = anyOf([maybe.expr, ...(any && nullOperand ? [allOf([nullOperand, any.expr])] : [])]);
  const branches = [
    { when: found.expr, result: TRUE },
    { when: undecided, result: literal(null, BOOLEAN) },
  ];
  return { plan: (any ?? maybe).plan, expr: caseWhen(branches, FALSE) };
}

function canJoin({ operands, plan }: Subquery): boolean {
  return !holdsRandom(plan) && !operands.some((operand) => isRandom(operand) || containsKind(operand, "subquery"));
}

/**
 * IN is TRUE if `equal` has a row. Otherwise it is NULL if `unknown` has one, or if `nullOperand` holds
 * and the subquery has one. Kept apart, these are all joins by key.
 */
function membership({ operands, plan }: Subquery): { equal: Plan; unknown: Plan; nullOperand: Expr | undefined } {
  const rows = withFreshColumns(plan);
  const pairs = operands.map((operand, index) => [operand, present(rows.columns[index], "column")] as const);
  const equalities = pairs.map((pair) => call("=", [...pair]));
  const equal = filter(rows, allOf(equalities));
  const [only] = pairs;
  if (only && pairs.length === 1) {
    return { equal, unknown: filter(rows, call("isnull", [only[1]])), nullOperand: call("isnull", [only[0]]) };
  }
  const possible = equalities.map((equality) => call("coalesce", [equality, TRUE]));
  return { equal, unknown: filter(rows, allOf(possible)), nullOperand: undefined };
}

function existenceJoin(type: "semi" | "anti", outer: Plan, subquery: Plan): Plan | undefined {
  const hoisted = hoistFilters(subquery, idsOf(outer.columns));
  if (hoisted) return join(type, outer, hoisted.plan, allOf(hoisted.terms));
  const detached = decorrelate(subquery, outer);
  if (!detached) return undefined;
  const keys = detached.links.map(({ inner }) => passThrough(inner));
  return join(type, outer, project(detached.plan, keys), linkCondition(detached.links));
}

interface Hoisted {
  readonly plan: Plan;
  readonly terms: Expr[];
  /** The subquery's columns, as expressions over `plan`. */
  readonly outputs: ReadonlyMap<number, Expr>;
}

/** Takes the filters off the top of a subquery whose duplicates don't matter, if what is left is uncorrelated. */
function hoistFilters(plan: Plan, outerIds: ReadonlySet<number>): Hoisted | undefined {
  if (!isCorrelated(plan, outerIds)) {
    const fresh = withFreshColumns(plan);
    const outputs = plan.columns.map(({ id }, index) => [id, present(fresh.columns[index], "column")] as const);
    return { plan: fresh, terms: [], outputs: new Map(outputs) };
  }
  if (plan.kind === "sort" || plan.kind === "distinct") return hoistFilters(plan.input, outerIds);
  if (plan.kind === "filter" && !containsKind(plan.condition, "subquery")) {
    const below = hoistFilters(plan.input, outerIds);
    return (
      below && { ...below, terms: [...below.terms, ...conjunctsOf(substituteColumns(plan.condition, below.outputs))] }
    );
  }
  if (plan.kind !== "project" || !plan.items.every(({ expr }) => isMovable(expr))) return undefined;
  const below = hoistFilters(plan.input, outerIds);
  if (!below) return undefined;
  const outputs = plan.items.map(({ column, expr }) => [column.id, substituteColumns(expr, below.outputs)] as const);
  return { ...below, outputs: new Map(outputs) };
}

function joinExists(outer: Plan, source: Plan, subquery: Plan): Joined | undefined {
  const detached = decorrelate(subquery, source);
  if (!detached) return undefined;
  const mark = { column: newColumn("found", BOOLEAN), expr: TRUE };
  const keys = detached.links.map(({ inner }) => passThrough(inner));
  const marked = project(detached.plan, [...keys, mark]);
  const found = aggregate(marked, marked.columns.map(passThrough), []);
  return { plan: join("left", outer, found, linkCondition(detached.links)), expr: call("isnotnull", [mark.column]) };
}

function joinScalar(outer: Plan, source: Plan, subquery: Plan): Joined | undefined {
  const { plan: total, expr } = asAggregate(subquery) ?? onlyValue(subquery);
  // Grouping by a constant drops the row for no input, which the left join puts back.
  const grouped = isCorrelated(total, idsOf(source.columns));
  const groups = grouped ? [{ column: newColumn("found", BOOLEAN), expr: TRUE }] : [];
  const results = total.aggregates.map((item) => ({ column: copyColumn(item.column), expr: item.expr }));
  const input = groups.length > 0 ? extend(total.input, groups) : total.input;
  const keys = groups.map(({ column }) => passThrough(column));
  const detached = decorrelate(aggregate(input, keys, results), source);
  if (!detached) return undefined;
  const outputs = total.aggregates.map(({ column }, index) => {
    const result = present(results[index], "aggregate");
    return [column.id, grouped ? orEmptyResult(result) : result.column] as const;
  });
  const plan = join(grouped ? "left" : "inner", outer, detached.plan, linkCondition(detached.links));
  return { plan, expr: substituteColumns(expr, new Map(outputs)) };
}

/** A scalar subquery's value, as an expression over an aggregate with no groups. */
interface Total {
  readonly plan: AggregateNode;
  readonly expr: Expr;
}

function asAggregate(subquery: Plan): Total | undefined {
  let expr: Expr = present(subquery.columns[0], "column");
  let plan = subquery;
  while (plan.kind === "project" && !plan.items.some((item) => containsKind(item.expr, "subquery"))) {
    expr = substituteColumns(expr, new Map(plan.items.map((item) => [item.column.id, item.expr])));
    plan = plan.input;
  }
  return plan.kind === "aggregate" && plan.groups.length === 0 ? { plan, expr } : undefined;
}

/** The value of the subquery's only row. More rows are an error, but only for an outer row that asks. */
function onlyValue(subquery: Plan): Total {
  const column = present(subquery.columns[0], "column");
  const calls = [aggregateCall(isNested(column.type) ? "first" : "max", [column]), aggregateCall("count", [])];
  const { plan, exprs } = liftAggregates(subquery, [], calls);
  if (plan.kind !== "aggregate") throw new Error("Internal error: a grouping gave no aggregate node");
  const value = present(exprs[0], "value");
  if (hasOneRowAtMost(subquery)) return { plan, expr: value };
  const several = call(">", [present(exprs[1], "count"), bigintLiteral(1)]);
  const error = call("raise_coded", TOO_MANY_ROWS.map(stringLiteral));
  return { plan, expr: caseWhen([{ when: several, result: error }], value) };
}

function hasOneRowAtMost(plan: Plan): boolean {
  if (plan.kind === "project" || plan.kind === "filter") return hasOneRowAtMost(plan.input);
  return (plan.kind === "limit" && (plan.count ?? 2) <= 1) || (plan.kind === "aggregate" && plan.groups.length === 0);
}
