import type { Plan } from "@millrace/plan";
import { type Circuit, NotIncremental } from "./circuit.ts";
import type { Operator } from "./operator.ts";
import { checked } from "./operators/check.ts";
import { exploded } from "./operators/explode.ts";
import { filtered } from "./operators/filter.ts";
import { projected } from "./operators/project.ts";
import { constantRows, inputTable } from "./operators/table.ts";
import { unionOf } from "./operators/union.ts";

export function buildOperators(node: Plan, circuit: Circuit): Operator {
  const build = (input: Plan): Operator => buildOperators(input, circuit);
  if (node.kind === "table") return inputTable(node);
  if (node.kind === "values") return constantRows(node);
  if (node.kind === "filter") return filtered(build(node.input), node.condition);
  if (node.kind === "project") return projected(build(node.input), node.items);
  if (node.kind === "explode") return exploded(build(node.input), node);
  if (node.kind === "check") return checked(build(node.input), node);
  if (node.kind === "setOperation" && node.operator === "union" && node.all) return unionOf(node.columns, node.inputs.map(build));
  throw new NotIncremental(`its ${node.kind} has no rule for changes`);
}
