import {
  type AggregateCall,
  type AggregateNode,
  type Assignment,
  aggregate,
  type Column,
  type Expr,
  expressionKey,
  passThrough,
  type SortKey,
  sort,
  TRUE,
} from "@millrace/plan";
import type { Circuit } from "../circuit.ts";
import { regrouped } from "../groups/regroup.ts";
import { innerJoin } from "../joins/inner-join.ts";
import { matching, sameAs, widened } from "../lookup.ts";
import type { Operator } from "../operator.ts";
import { distinctRows } from "../operators/distinct.ts";
import { extended, narrowed, projected, relabelled } from "../operators/project.ts";
import { columnsOf, computed, listed, onlyIf } from "../plans.ts";
import { extremes } from "./extremes.ts";
import type { Measure, MeasureRule } from "./measure.ts";
import { isSummable, summed } from "./sums.ts";
import { VARIANCES, variances } from "./variance.ts";

type Item = Assignment<AggregateCall>;

/** Calls that one operator maintains together. */
interface Family {
  readonly rule: MeasureRule;
  /** Whether it sees each combination of its arguments once. */
  readonly distinct: boolean;
  readonly items: Item[];
}

const METHODS = new Map<MeasureRule, string>([
  [summed, "add the change to running totals"],
  [extremes, "compare the change with the stored extremes, and look for the next when one leaves"],
  [variances, "merge new rows into stored moments, and recompute a group that loses a row"],
]);

/**
 * The calls are split into families, each with a rule and a state of its own, and the families' results
 * are joined by group. If any call has no rule, all are computed again for each touched group: they then
 * see its rows in `order`.
 */
export function aggregatedBy(
  circuit: Circuit,
  input: Operator,
  node: AggregateNode,
  order: readonly SortKey[],
): Operator {
  const families = familiesOf(node.aggregates);
  const heading =
    node.groups.length > 0 ? `Group by ${listed(node.groups.map(({ expr }) => expr))}` : "Aggregate all rows";
  if (!families) {
    const operator = recomputed(circuit, input, node, order);
    const what = node.groups.length > 0 ? "each group that the change touches" : "them from all rows at every change";
    circuit.steps.push(`${heading}, for ${namesOf(node.aggregates)}: recompute ${what}.`);
    return operator;
  }
  const parts = families.map((family) => {
    const part = maintained(circuit, input, node.groups, family);
    const calls = family.items.length > 0 ? `, for ${namesOf(family.items)}` : "";
    const first = family.distinct ? "keep a count of each distinct value, then " : "";
    circuit.steps.push(`${heading}${calls}: ${first}${METHODS.get(family.rule)}.`);
    return part;
  });
  const keysOf = ({ rows }: Operator): Column[] => rows.columns.slice(0, node.groups.length);
  const all = parts.reduce((left, right) =>
    innerJoin(circuit, left, right, matching(keysOf(left), sameAs(keysOf(right)))),
  );
  return relabelled(narrowed(all, [...keysOf(all), ...columnsOf(node.aggregates)]), node.columns);
}

function ruleFor(call: AggregateCall): MeasureRule | undefined {
  if (call.name === "min" || call.name === "max") return extremes;
  if (VARIANCES.has(call.name)) return variances;
  return isSummable(call) ? summed : undefined;
}

function familiesOf(items: readonly Item[]): Family[] | undefined {
  const families = new Map<string, Family>();
  for (const item of items) {
    const rule = ruleFor(item.expr);
    if (!rule) return undefined;
    const distinct = item.expr.distinct && rule !== extremes;
    const key = JSON.stringify([METHODS.get(rule), distinct && argumentsOf(item.expr, rule).map(expressionKey)]);
    const family = families.get(key) ?? { rule, distinct, items: [] };
    family.items.push(item);
    families.set(key, family);
  }
  return families.size > 0 ? [...families.values()] : [{ rule: summed, distinct: false, items: [] }];
}

/** A FILTER becomes NULL arguments, so that every family has every group. */
function argumentsOf({ args, filter }: AggregateCall, rule: MeasureRule): Expr[] {
  if (filter && args.length === 0) return [onlyIf(filter, TRUE)];
  return args.map((arg) => onlyIf(filter, rule === summed ? widened(arg) : arg));
}

function maintained(circuit: Circuit, input: Operator, groups: readonly Assignment[], family: Family): Operator {
  const keys = groups.map(({ column, expr }) => computed(expr, column.name));
  const operands = new Map<string, Assignment>();
  const operandFor = (expr: Expr): Column => {
    const operand = operands.get(expressionKey(expr)) ?? computed(expr);
    operands.set(expressionKey(expr), operand);
    return operand.column;
  };
  const measures = family.items.map(
    ({ column, expr }): Measure => ({ column, name: expr.name, args: argumentsOf(expr, family.rule).map(operandFor) }),
  );
  const rows = projected(input, [...keys, ...operands.values()]);
  return family.rule(circuit, family.distinct ? distinctRows(circuit, rows) : rows, columnsOf(keys), measures);
}

function recomputed(circuit: Circuit, input: Operator, node: AggregateNode, order: readonly SortKey[]): Operator {
  const items = node.groups.map(({ column, expr }) => computed(expr, column.name));
  const keys = columnsOf(items);
  const operator = regrouped(circuit, extended(input, items), keys, (rows) =>
    aggregate(order.length > 0 ? sort(rows, order) : rows, keys.map(passThrough), node.aggregates),
  );
  return relabelled(operator, node.columns);
}

function namesOf(items: readonly Item[]): string {
  return [...new Set(items.map(({ expr }) => expr.name))].join(", ");
}
