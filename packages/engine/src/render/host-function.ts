import { createHash } from "node:crypto";
import { type AggregateCall, type Column, type DataType, type Expr, type Literal, mapOperands } from "@millrace/plan";

/** Work that an engine hands back to JavaScript. */
export type HostTask =
  | { readonly kind: "scalar"; readonly parameters: readonly Column[]; readonly body: Expr }
  /** Takes the call's arguments, and applies its DISTINCT. Its FILTER is left to the engine. */
  | { readonly kind: "aggregate"; readonly call: AggregateCall }
  /** Gives bytes that sort as its argument does. */
  | { readonly kind: "orderKey"; readonly type: DataType }
  | { readonly kind: "failure"; readonly code: string; readonly message: string; readonly hint: string };

/** Equal tasks have equal names, in every process. */
export type HostFunction = HostTask & { readonly name: string };

export const HOST_FUNCTION_NAME = /\bjs_[a-z0-9_]*_[0-9a-f]{16}\b/g;

export function nameHostTask(task: HostTask): HostFunction {
  const digest = createHash("sha256").update(JSON.stringify(task, exactNumbers)).digest("hex");
  const label = labelOf(task).toLowerCase();
  return { ...task, name: `js_${/^\w+$/.test(label) ? label : "operator"}_${digest.slice(0, 16)}` };
}

function exactNumbers(_key: string, value: unknown): unknown {
  if (Object.is(value, -0)) return "-0";
  return typeof value === "bigint" || typeof value === "number" ? String(value) : value;
}

function labelOf(task: HostTask): string {
  if (task.kind === "aggregate") return task.call.name;
  if (task.kind !== "scalar") return task.kind;
  return task.body.kind === "call" ? task.body.name : task.body.kind;
}

/** Ids below zero are no plan's, and make a task the same whichever columns it is called on. */
function parameter(index: number, type: DataType): Column {
  return { kind: "column", id: -index - 1, name: "", type };
}

/** The task that computes an expression, and the arguments to call it with. */
export function scalarTask(expr: Expr): { readonly task: HostTask; readonly args: readonly Expr[] } {
  const args: Expr[] = [];
  const parameters: Column[] = [];
  const renamed = new Map<number, Column>();
  let count = 0;
  const lift = (arg: Column | Literal): Column => {
    const column = parameter(count++, arg.type);
    args.push(arg);
    parameters.push(column);
    if (arg.kind === "column") renamed.set(arg.id, column);
    return column;
  };
  const rewrite = (part: Expr): Expr => {
    if (part.kind === "column") return renamed.get(part.id) ?? lift(part);
    if (part.kind !== "lambda") {
      return mapOperands(part, (operand) =>
        operand.kind === "literal" && variesByBatch(operand, part) ? lift(operand) : rewrite(operand),
      );
    }
    const own = part.parameters.map(({ id, type }) => {
      const column = parameter(count++, type);
      renamed.set(id, column);
      return column;
    });
    return { ...part, parameters: own, body: rewrite(part.body) };
  };
  const body = rewrite(expr);
  return { task: { kind: "scalar", parameters, body }, args };
}

/** Clock readings and versions are arguments, or a daemon would define functions without end. */
function variesByBatch({ type }: Literal, parent: Expr): boolean {
  if (type.kind === "timestamp" || type.kind === "date") return true;
  return type.kind === "bigint" && parent.kind === "call" && /^\W/.test(parent.name);
}

/** The task that computes an aggregate. Literal arguments stay in it, since accumulators may read them. */
export function aggregateTask(call: AggregateCall): HostTask {
  const args = call.args.map((arg, index) =>
    arg.kind === "literal" && !variesByBatch(arg, call) ? arg : parameter(index, arg.type),
  );
  return { kind: "aggregate", call: { ...call, args, filter: undefined } };
}
