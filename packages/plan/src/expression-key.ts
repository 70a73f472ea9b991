import { typeName } from "./data-type.ts";
import type { Expr } from "./expression.ts";

const planNumbers = new WeakMap<object, number>();
let lastPlanNumber = 0;

/** Text that is equal for expressions that compute the same thing from the same columns, within one process. */
export function expressionKey(expr: Expr): string {
  const parameters = new Map<number, number>();
  return JSON.stringify(expr, function (this: Expr, key: string, value: unknown): unknown {
    if (key === "type") return typeName(this.type);
    if (this.kind === "literal" && key === "value") return JSON.stringify(value, exactNumbers);
    if (this.kind === "subquery" && key === "plan") return planNumber(this.plan);
    if (this.kind === "userCall" && key === "function") return this.function.name;
    if (this.kind === "lambda" && key === "kind")
      for (const { id } of this.parameters) parameters.set(id, -parameters.size - 1);
    if (this.kind === "column") return key === "id" ? (parameters.get(this.id) ?? this.id) : undefined;
    return value;
  });
}

function exactNumbers(_key: string, value: unknown): unknown {
  return typeof value === "bigint" || typeof value === "number" ? String(value) : value;
}

function planNumber(plan: object): number {
  const number = planNumbers.get(plan) ?? ++lastPlanNumber;
  planNumbers.set(plan, number);
  return number;
}
