import {
  type Assignment,
  bigintLiteral,
  type Column,
  call,
  conjunctsOf,
  type Expr,
  evaluateConstant,
  type FilterNode,
  filter,
  isConstant,
  isIntegral,
  type Plan,
  type WindowCall,
  windowNode,
} from "@millrace/plan";
import type { Circuit } from "../circuit.ts";
import { topRows } from "../groups/top-rows.ts";
import { widened } from "../lookup.ts";
import type { Operator } from "../operator.ts";
import { listed } from "../plans.ts";
import { narrowed } from "./project.ts";
import { partitioned } from "./window.ts";

/** What to add to n for the greatest rank that passes, when the rank is on the left of `rank op n`. */
const SLACK: Readonly<Record<string, number>> = { "=": 0, "<=": 0, "<": -1 };
const MIRRORED: Readonly<Record<string, string>> = { "=": "=", ">=": "<=", ">": "<" };

/** A window of one rank, of which a filter keeps no row past `count`. */
export interface RankFilter {
  readonly input: Plan;
  readonly rank: Assignment<WindowCall>;
  readonly count: number;
}

/** Recognizes `QUALIFY row_number() OVER (…) <= n` and its like, such as the latest row of each key. */
export function asRankFilter({ input: window, condition }: FilterNode): RankFilter | undefined {
  if (window.kind !== "window" || window.items.length !== 1) return undefined;
  const [rank] = window.items;
  if (!rank || !["row_number", "rank"].includes(rank.expr.function.name)) return undefined;
  const count = Math.min(...conjunctsOf(condition).map((term) => greatestRank(term, rank.column)));
  return Number.isSafeInteger(count) ? { input: window.input, rank, count } : undefined;
}

/** The window's rows up to that rank, without storing the others. The filter itself is still to be applied. */
export function ranked(circuit: Circuit, input: Operator, { rank, count }: RankFilter): Operator {
  const { partitionBy, orderBy } = rank.expr;
  const { keyed, keys } = partitioned(input, partitionBy);
  const pick = (rows: Plan): Plan => filter(windowNode(rows, [rank]), call("<=", [rank.column, bigintLiteral(count)]));
  const top = topRows(circuit, keyed, { keys, order: orderBy, count, pick });
  const scope = keys.length > 0 ? ` for each ${listed(partitionBy)}` : "";
  circuit.steps.push(
    `Keep the first ${count === 1 ? "row" : `${count} rows`}${scope}, and look for more only when some leave.`,
  );
  return narrowed(top, [...input.rows.columns, rank.column]);
}

function greatestRank(term: Expr, rank: Column): number {
  const [left, right] = term.kind === "call" ? term.args : [];
  if (term.kind !== "call" || !left || !right) return Number.POSITIVE_INFINITY;
  const isRank = (expr: Expr): boolean => {
    const bare = widened(expr);
    return bare.kind === "column" && bare.id === rank.id;
  };
  const [operator, bound] = isRank(left) ? [term.name, right] : [isRank(right) ? MIRRORED[term.name] : undefined, left];
  const slack = operator === undefined ? undefined : SLACK[operator];
  if (slack === undefined || !isIntegral(bound.type) || !isConstant(bound)) return Number.POSITIVE_INFINITY;
  return Math.max(Number(evaluateConstant(bound)) + slack, 0);
}
