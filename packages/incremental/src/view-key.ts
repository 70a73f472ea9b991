import type { Column, Plan } from "@millrace/plan";
import { columnsOf, identifying } from "./plans.ts";

/** Columns by which to find a row of the plan: those that are known to be unique, else enough to be nearly so. */
export function viewKey(plan: Plan): Column[] {
  return uniqueKey(plan) ?? identifying(plan.columns);
}

function uniqueKey(plan: Plan): Column[] | undefined {
  switch (plan.kind) {
    case "aggregate":
      return columnsOf(plan.groups);
    case "project": {
      const outputs = uniqueKey(plan.input)?.map(
        ({ id }) => plan.items.find(({ expr }) => expr.kind === "column" && expr.id === id)?.column,
      );
      return outputs?.every((column) => column !== undefined) ? outputs : undefined;
    }
    case "filter":
    case "check":
    case "sort":
    case "limit":
    case "window":
    case "materialize":
      return uniqueKey(plan.input);
    default:
      return undefined;
  }
}
