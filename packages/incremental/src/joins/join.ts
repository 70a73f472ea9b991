import type { JoinNode } from "@millrace/plan";
import type { Circuit } from "../circuit.ts";
import type { Operator } from "../operator.ts";
import { narrowed } from "../operators/project.ts";
import { listed } from "../plans.ts";
import { antiJoin, semiJoin } from "./existence-join.ts";
import { innerJoin } from "./inner-join.ts";
import { fullJoin, leftJoin } from "./outer-join.ts";
import { joinTerms } from "./terms.ts";

export function joined(circuit: Circuit, left: Operator, right: Operator, node: JoinNode): Operator {
  const operator = ofType(circuit, left, right, node);
  circuit.steps.push(describe(node));
  return operator;
}

function ofType(circuit: Circuit, left: Operator, right: Operator, { type, condition, columns }: JoinNode): Operator {
  const pairs = (): Operator => innerJoin(circuit, left, right, condition);
  switch (type) {
    case "inner":
      return pairs();
    case "left":
      return leftJoin(circuit, left, right, condition);
    case "right":
      return narrowed(leftJoin(circuit, right, left, condition), columns);
    case "full":
      return fullJoin(circuit, left, right, condition);
    case "semi":
      return semiJoin(circuit, { kept: left, other: right, condition, pairs });
    case "anti":
      return antiJoin(circuit, { kept: left, other: right, condition, pairs });
  }
}

function describe({ type, condition, left, right }: JoinNode): string {
  const keys = joinTerms(condition, left.columns, right.columns).keys.flatMap((key) => [key.left, key.right]);
  const name = `${type.charAt(0).toUpperCase()}${type.slice(1)} join`;
  const counts = type === "inner" ? "" : ", and keep counts of the matches";
  return keys.length > 0
    ? `${name} on ${listed(keys)}: look each changed row up in the other side${counts}.`
    : `${name} with no equality: compare each changed row with all of the other side${counts}.`;
}
