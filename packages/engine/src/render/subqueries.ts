import type { Expr, Plan, Subquery } from "@millrace/plan";
import type { Builder } from "./builder.ts";
import { Stage } from "./select.ts";

/** The subquery as a bound expression. `builder` builds nodes inside it. */
export function bindSubquery(subquery: Subquery, operands: readonly Expr[], builder: Builder): Expr {
  const { draft } = builder;
  const { dialect, writer } = draft;
  const { plan, test, type } = subquery;
  const built = builder.build(plan, true);
  const select = built.limit ? built : { ...built, order: [] };
  if (test === "exists") {
    const rows = draft.upTo(select, Stage.rows);
    return writer.subquery(`EXISTS (${draft.print({ ...rows, order: [] }, [])})`, type);
  }
  const query = draft.print(select, plan.columns);
  if (test === "in") {
    return writer.subquery(`((${operands.map((operand) => writer.value(operand)).join(", ")}) IN (${query}))`, type);
  }
  return writer.subquery(givesOneRowAtMost(plan) ? `(${query})` : dialect.singleValue(query, writer), type);
}

function givesOneRowAtMost(plan: Plan): boolean {
  switch (plan.kind) {
    case "aggregate":
      return plan.groups.length === 0;
    case "values":
      return plan.rows.length <= 1;
    case "limit":
      return (plan.count !== undefined && plan.count <= 1) || givesOneRowAtMost(plan.input);
    case "project":
    case "filter":
    case "sort":
    case "distinct":
    case "window":
      return givesOneRowAtMost(plan.input);
    default:
      return false;
  }
}
