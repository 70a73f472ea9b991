import { MillraceError } from "../error.ts";
import type { Expr } from "../expression.ts";
import { checked, misfit } from "./arguments.ts";
import { allOf, needsWindow } from "./call.ts";
import { asCondition } from "./coercion.ts";
import type { AggregateOver } from "./definition.ts";
import { requireFunction } from "./registry.ts";

export interface AggregateOptions {
  readonly distinct?: boolean | undefined;
  readonly filter?: Expr | undefined;
}

/** Calls an aggregate by name. Gives an `AggregateCall`, or an expression over some. `count(*)` has no arguments. */
export function aggregateCall(name: string, args: readonly Expr[], options: AggregateOptions = {}): Expr {
  const definition = requireFunction(name);
  if (definition.kind === "window") throw needsWindow(definition);
  if (definition.kind !== "aggregate") {
    throw new MillraceError("NOT_AN_AGGREGATE", `The function ${definition.name} is not an aggregate.`, {
      hint: "DISTINCT, FILTER and OVER go with aggregates, such as sum and count.",
    });
  }
  const distinct = options.distinct ?? false;
  const filter = options.filter && asCondition(options.filter);
  const over: AggregateOver = (other, operands, where, once = distinct) =>
    aggregateCall(other, operands, {
      distinct: once,
      filter: where && filter ? allOf([filter, where]) : (where ?? filter),
    });
  return checked(definition, args, () => {
    if (args.some((arg) => arg.kind === "lambda")) throw misfit("it takes no lambda");
    if (distinct && args.length === 0) throw misfit("DISTINCT needs an argument");
    const rewritten = definition.rewrite?.(args, over);
    return rewritten ?? { kind: "aggregate", name: definition.name, ...definition.resolve(args), distinct, filter };
  });
}
