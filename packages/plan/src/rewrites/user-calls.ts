import { MillraceError } from "../error.ts";
import { type Column, type Expr, newColumn, TRUE, type UserCall } from "../expression.ts";
import { expressionKey } from "../expression-key.ts";
import { conjunctsOf, containsKind, idsOf, mapOperands } from "../expression-tree.ts";
import { allOf, call, caseWhen } from "../functions/index.ts";
import type { JoinNode, Plan, RowFunction } from "../node.ts";
import { extend, filter, join, keepColumns, mapRows, sort } from "../operators.ts";
import {
  allExpressions,
  expressionsOf,
  freeColumns,
  mapExpressions,
  nodesOf,
  outerColumns,
  transformPlan,
  withInputs,
} from "../plan-tree.ts";
import type { Row } from "../values/value.ts";
import { filterBy, readsAny, splitBy } from "./conditions.ts";
import { isMovable, isRandom } from "./fallible.ts";
import { exposeOrder } from "./ordering.ts";
import { unnestSubqueries } from "./unnest-subqueries.ts";

/**
 * Turns each call of a TypeScript function into a map node below the node that has it. Under CASE, AND, OR
 * and `coalesce`, the function is called only for the rows that reach it.
 */
export function extractUserCalls(root: Plan): Plan {
  if (!allExpressions(root).some(({ kind }) => kind === "userCall")) return root;
  // A map node runs once, so it can't stay in a subquery that runs for each outer row.
  const correlated = nodesOf(root).some((node) => hasCalls(node) && outerColumns(node).length > 0);
  return transformPlan(correlated ? unnestSubqueries(root) : root, (node) =>
    hasCalls(node) ? keepColumns(withoutCalls(node), node.columns) : node,
  );
}

function callsUser(expr: Expr): boolean {
  return containsKind(expr, "userCall");
}

function hasCalls(node: Plan): boolean {
  return expressionsOf(node).some(callsUser);
}

/** Gives the node's columns, and may give more. */
function withoutCalls(node: Plan): Plan {
  if (node.kind === "join") return joinWithoutCalls(node);
  if (!("input" in node)) return node;
  // A map node loses the order that projections and filters keep, so it is put back above it.
  const keepsOrder = node.kind === "project" || node.kind === "filter";
  const { plan: input, keys } = keepsOrder ? exposeOrder(node.input) : { plan: node.input, keys: [] };
  const ordered = (plan: Plan): Plan => (keys.length > 0 ? sort(plan, keys) : plan);
  if (node.kind === "filter") return ordered(filterWithoutCalls(input, conjunctsOf(node.condition)));
  const results = new CallResults(input);
  const rewritten = mapExpressions(node, (expr) => results.replace(expr));
  return withInputs(rewritten, [ordered(results.plan)]);
}

/** The engine first drops what rows it can, so that fewer pass through Node. */
function filterWithoutCalls(input: Plan, terms: readonly Expr[]): Plan {
  const firstCall = terms.findIndex(callsUser);
  const [early, late] = splitBy(terms, (term) => terms.indexOf(term) < firstCall || isMovable(term));
  const results = new CallResults(filterBy(input, early));
  const condition = results.replace(allOf(late));
  return filter(results.plan, condition);
}

function joinWithoutCalls(node: JoinNode): Plan {
  const left = new CallResults(node.left, idsOf(node.right.columns));
  const right = new CallResults(node.right, idsOf(node.left.columns));
  const terms = conjunctsOf(node.condition).map((term) => left.replace(right.replace(term)));
  const [paired, plain] = splitBy(terms, callsUser);
  const joined = join(node.type, left.plan, right.plan, allOf(plain));
  if (paired.length === 0) return joined;
  if (node.type === "inner") return filterWithoutCalls(joined, paired);
  throw misplaced(`over both sides of a ${node.type} join`, "Call it on one side's columns, or after an inner join.");
}

/** Adds the results of calls to some rows. */
class CallResults {
  plan: Plan;
  readonly #unreachable: Set<number>;
  readonly #known = new Map<string, Column>();

  /** A call that reads one of the `unreachable` columns is left alone. */
  constructor(input: Plan, unreachable: ReadonlySet<number> = new Set()) {
    this.plan = input;
    this.#unreachable = new Set(unreachable);
  }

  /** A row reaches the expression only if it meets all of `guards`. */
  replace(expr: Expr, guards: readonly Expr[] = []): Expr {
    if (!callsUser(expr)) return expr;
    const passed = [...guards];
    let position = 0;
    const entered = mapOperands(expr, (operand) => {
      const taken = expr.kind === "case" && position % 2 === 1 ? passed.pop() : undefined;
      const replaced = this.replace(operand, taken ? [...passed, taken] : passed);
      const guard = taken ? isNot(taken, true) : guardAfter(expr, replaced);
      if (guard) passed.push(guard);
      position += 1;
      return replaced;
    });
    return entered.kind === "userCall" ? this.#result(entered, guards) : entered;
  }

  #result(userCall: UserCall, guards: readonly Expr[]): Expr {
    const available = idsOf(this.plan.columns);
    const isAvailable = (expr: Expr): boolean =>
      !callsUser(expr) && freeColumns(expr).every(({ id }) => available.has(id));
    if (readsAny(userCall, this.#unreachable)) return userCall;
    if (!userCall.args.every(isAvailable) || outerColumns(this.plan).length > 0) {
      if (this.#unreachable.size > 0 && outerColumns(this.plan).length === 0) return userCall;
      const hint = "Call it on a column first. For an array's elements, explode the array.";
      throw misplaced("inside a lambda, or this correlated subquery", hint, userCall);
    }
    // A random guard would be drawn again above the map node, and might differ there.
    const usable = guards.filter((guard) => isAvailable(guard) && !isRandom(guard));
    const key = JSON.stringify([userCall, ...usable].map(expressionKey));
    const known = isRandom(userCall) ? undefined : this.#known.get(key);
    if (known) return known;
    const when = allOf(usable);
    const guarded = usable.length === 0 ? userCall.args : userCall.args.map((result) => caseWhen([{ when, result }]));
    const items = [when, ...guarded].map((expr) => ({ column: newColumn("argument", expr.type), expr }));
    const result: Column = { ...newColumn(userCall.function.name, userCall.type), hidden: true };
    this.plan = mapRows(extend(this.plan, items), {
      function: rowFunctionOf(userCall),
      args: items.map(({ column }) => column),
      carried: this.plan.columns,
      produced: [result],
    });
    this.#known.set(key, result);
    return result;
  }
}

/** What a row must meet for the operand after this one to be computed. */
function guardAfter(parent: Expr, operand: Expr): Expr | undefined {
  if (parent.kind === "case") return operand;
  if (parent.kind !== "call") return undefined;
  if (parent.name === "coalesce") return call("isnull", [operand]);
  return parent.name === "and" || parent.name === "or" ? isNot(operand, parent.name === "or") : undefined;
}

function isNot(condition: Expr, value: boolean): Expr {
  return call("not", [call("<=>", [condition, { ...TRUE, value }])]);
}

/** The row's first value says whether to call the function. */
function rowFunctionOf({ function: { name, fingerprint, origin, apply } }: UserCall): RowFunction {
  return {
    label: name,
    fingerprint,
    origin,
    takes: "row",
    apply([reached, ...args]: Row): Row[] | Promise<Row[]> {
      const value = reached === true ? apply(args) : null;
      return value instanceof Promise ? value.then((settled) => [[settled]]) : [[value]];
    },
  };
}

function misplaced(place: string, hint: string, userCall?: UserCall): MillraceError {
  const subject = userCall ? `The TypeScript function ${userCall.function.name}` : "A TypeScript function";
  return new MillraceError("MISPLACED_USER_FUNCTION", `${subject} can't be called ${place}.`, { hint });
}
