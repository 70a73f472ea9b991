import { present } from "../error.ts";
import {
  type AggregateCall,
  type Column,
  copyColumn,
  type Expr,
  intLiteral,
  literal,
  newColumn,
} from "../expression.ts";
import { conjunctsOf, idsOf } from "../expression-tree.ts";
import { allOf, call, findFunction, windowCall } from "../functions/index.ts";
import type { AggregateNode, Assignment, FilterNode, JoinNode, LimitNode, Plan, SetOperationNode } from "../node.ts";
import { aggregate, extend, join, keepColumns, passThrough, project, windowNode } from "../operators.ts";
import {
  expressionsOf,
  isStreaming,
  mapExpressions,
  nodesOf,
  outerColumns,
  substituteColumns,
  withInputs,
} from "../plan-tree.ts";
import { liftWindows } from "../select.ts";
import { filterBy, joinKeyOf, readsAny, splitBy } from "./conditions.ts";
import { holdsRandom, isMovable } from "./fallible.ts";
import { exposeOrder } from "./ordering.ts";
import { writtenSize } from "./written-size.ts";

/** A domain repeats the outer plan, so a run of such subqueries would double it again and again. */
const MAX_REPEATED_NODES = 200;

/** A subquery's rows for all outer rows at once. Those of one outer row are the ones that meet every link. */
export interface Decorrelated {
  /** Has the subquery's columns and the links'. */
  readonly plan: Plan;
  readonly links: readonly Link[];
}

interface Link {
  readonly outer: Expr;
  readonly inner: Column;
  readonly nullSafe: boolean;
}

interface Scope {
  readonly outerIds: ReadonlySet<number>;
  /** Gives the distinct values that outer rows have in the columns read, under identities of their own. */
  readonly domain: (() => Decorrelated) | undefined;
}

/**
 * Rewrites a subquery so that it no longer reads the columns of `outer`. If it is tied to them by
 * equalities alone and nothing above those can fail, it is computed for every key. Otherwise it is joined
 * with the values that outer rows really have (Neumann and Kemper's domain), and so sees no more rows.
 */
export function decorrelate(subquery: Plan, outer: Plan): Decorrelated | undefined {
  const outerIds = idsOf(outer.columns);
  const lifted = detach(subquery, { outerIds, domain: undefined });
  if (lifted || writtenSize(outer) > MAX_REPEATED_NODES) return lifted;
  if (!isRepeatable(outer) || holdsRandom(subquery)) return undefined;
  const readIds = idsOf(outerColumns(subquery));
  const read = outer.columns.filter(({ id }) => readIds.has(id));
  const domain = (): Decorrelated => {
    const links = read.map((column) => ({ outer: column, inner: newColumn(column.name, column.type), nullSafe: true }));
    const groups = links.map((link) => ({ column: link.inner, expr: link.outer }));
    return { plan: aggregate(outer, groups, []), links };
  };
  return detach(subquery, { outerIds, domain });
}

/** A join whose right side reads the left's columns, as a plain join. Undefined if there is no such join. */
export function lateralJoin(type: "inner" | "left", left: Plan, right: Plan, condition: Expr): Plan | undefined {
  const detached = decorrelate(right, left);
  if (!detached) return undefined;
  const joined = join(type, left, detached.plan, allOf([linkCondition(detached.links), condition]));
  return keepColumns(joined, [...left.columns, ...right.columns]);
}

export function isCorrelated(plan: Plan, outerIds: ReadonlySet<number>): boolean {
  return outerColumns(plan).some(({ id }) => outerIds.has(id));
}

export function linkCondition(links: readonly Link[]): Expr {
  return allOf(links.map(({ outer, inner, nullSafe }) => call(nullSafe ? "<=>" : "=", [outer, inner])));
}

/** An aggregate's column after a left join, which leaves NULL where the aggregate had no rows. */
export function orEmptyResult({ column, expr }: Assignment<AggregateCall>): Expr {
  const definition = findFunction(expr.name);
  const empty = definition?.kind === "aggregate" ? definition.accumulator(expr).result() : null;
  return empty === null ? column : call("coalesce", [column, literal(empty, column.type)]);
}

/** Whether reading the plan twice gives the same rows. */
function isRepeatable(plan: Plan): boolean {
  return !isStreaming(plan) && !holdsRandom(plan) && !nodesOf(plan).some(({ kind }) => kind === "limit");
}

function detach(plan: Plan, scope: Scope): Decorrelated | undefined {
  if (!isCorrelated(plan, scope.outerIds)) {
    const domain = scope.domain?.();
    return domain ? { plan: join("inner", domain.plan, plan), links: domain.links } : { plan, links: [] };
  }
  if (!scope.domain) {
    if (!expressionsOf(plan).every(isMovable)) return undefined;
    if (plan.kind === "filter") return liftEqualities(plan, scope);
    if (expressionsOf(plan).some((expr) => readsAny(expr, scope.outerIds))) return undefined;
  }
  if (plan.kind === "join") return detachJoin(plan, scope);
  if (plan.kind === "setOperation") return detachSetOperation(plan, scope);
  if (plan.kind === "limit") return detachLimit(plan, scope);
  const input = "input" in plan ? detach(plan.input, scope) : undefined;
  if (!input) return undefined;
  const { links } = input;
  const node = mapExpressions(plan, (expr) => overLinks(expr, links));
  const carried = links.map(({ inner }) => inner);
  switch (node.kind) {
    case "filter":
    case "sort":
    case "distinct":
    case "explode":
      return { plan: withInputs(node, [input.plan]), links };
    case "project":
      return { plan: project(input.plan, [...node.items, ...carried.map(passThrough)]), links };
    case "window": {
      const items = node.items.map(({ column, expr }) => ({
        column,
        expr: { ...expr, partitionBy: [...carried, ...expr.partitionBy] },
      }));
      return { plan: windowNode(input.plan, items), links };
    }
    case "aggregate":
      return detachAggregate(node, input, scope);
    default:
      return undefined;
  }
}

/** The expression with outer columns read from the domain. */
function overLinks(expr: Expr, links: readonly Link[]): Expr {
  const replacements = links.flatMap(({ outer, inner }) =>
    outer.kind === "column" ? [[outer.id, inner] as const] : [],
  );
  return substituteColumns(expr, new Map(replacements));
}

function liftEqualities(plan: FilterNode, scope: Scope): Decorrelated | undefined {
  const input = detach(plan.input, scope);
  const [tied, own] = splitBy(conjunctsOf(plan.condition), (term) => readsAny(term, scope.outerIds));
  const keys = tied.flatMap((term) => joinKeyOf(term, scope.outerIds, idsOf(plan.columns)) ?? []);
  if (!input || keys.length < tied.length) return undefined;
  const lifted = keys.map(({ left, right, nullSafe }) => ({
    link: { outer: left, inner: newColumn("key", right.type), nullSafe },
    expr: right,
  }));
  const items = lifted.map(({ link, expr }) => ({ column: link.inner, expr }));
  return { plan: extend(filterBy(input.plan, own), items), links: [...input.links, ...lifted.map(({ link }) => link)] };
}

function detachAggregate(node: AggregateNode, input: Decorrelated, scope: Scope): Decorrelated | undefined {
  const groups = [...node.groups, ...input.links.map(({ inner }) => passThrough(inner))];
  if (node.groups.length > 0) return { plan: aggregate(input.plan, groups, node.aggregates), links: input.links };
  // With no groups there is a row for every outer row, even one that matches nothing.
  const domain = scope.domain?.();
  if (!domain) return undefined;
  const results = node.aggregates.map(({ column, expr }) => ({ column: copyColumn(column), expr }));
  const padded = join("left", domain.plan, aggregate(input.plan, groups, results), sameOuterRow(domain, input));
  const items = node.aggregates.map(({ column }, index) => ({
    column,
    expr: orEmptyResult(present(results[index], "aggregate")),
  }));
  return { plan: project(padded, [...items, ...domain.plan.columns.map(passThrough)]), links: domain.links };
}

function sameOuterRow(left: Decorrelated, right: Decorrelated): Expr {
  return allOf(left.links.map(({ inner }, index) => call("<=>", [inner, present(right.links[index], "link").inner])));
}

function detachJoin(plan: JoinNode, scope: Scope): Decorrelated | undefined {
  if (plan.type === "right" || plan.type === "full") return undefined;
  const both = isCorrelated(plan.right, scope.outerIds);
  const left = detach(plan.left, scope);
  const right = both ? detach(plan.right, scope) : { plan: plan.right, links: [] };
  if (!left || !right) return undefined;
  if (!scope.domain) {
    if (both && plan.type !== "inner") return undefined;
    return { plan: join(plan.type, left.plan, right.plan, plan.condition), links: [...left.links, ...right.links] };
  }
  const terms = [...(both ? [sameOuterRow(left, right)] : []), overLinks(plan.condition, left.links)];
  const joined = join(plan.type, left.plan, right.plan, allOf(terms));
  return { plan: keepColumns(joined, [...plan.columns, ...left.links.map(({ inner }) => inner)]), links: left.links };
}

function detachSetOperation(plan: SetOperationNode, scope: Scope): Decorrelated | undefined {
  const domain = scope.domain?.();
  const inputs = plan.inputs.flatMap((input) => {
    const own = domain && detach(input, scope);
    return own ? [keepColumns(own.plan, [...input.columns, ...own.links.map(({ inner }) => inner)])] : [];
  });
  if (!domain || inputs.length < plan.inputs.length) return undefined;
  return { plan: { ...plan, inputs, columns: [...plan.columns, ...domain.plan.columns] }, links: domain.links };
}

function detachLimit(plan: LimitNode, scope: Scope): Decorrelated | undefined {
  const { plan: rows, keys } = exposeOrder(plan.input);
  const input = detach(rows, scope);
  if (!input) return undefined;
  const partitionBy = input.links.map(({ inner }) => inner);
  const orderBy = keys.length > 0 ? keys : partitionBy.map((expr) => ({ expr, descending: false, nullsFirst: true }));
  const numbered = liftWindows(input.plan, [
    windowCall({ name: "row_number", args: [] }, { partitionBy, orderBy, frame: undefined }),
  ]);
  const position = present(numbered.exprs[0], "row number");
  const bound = (rowCount: number): Expr => intLiteral(Math.min(rowCount, 2 ** 31 - 1));
  const terms = [
    ...(plan.offset > 0 ? [call(">", [position, bound(plan.offset)])] : []),
    ...(plan.count === undefined ? [] : [call("<=", [position, bound(plan.offset + plan.count)])]),
  ];
  return { plan: keepColumns(filterBy(numbered.plan, terms), [...plan.columns, ...partitionBy]), links: input.links };
}
