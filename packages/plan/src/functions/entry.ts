import type { DataType } from "../data-type.ts";
import type { Call, Expr } from "../expression.ts";
import { type OverForms, overValues } from "../values/form.ts";
import { type Parameter, takes } from "./arguments.ts";
import type { AggregateFunction, Evaluator, MacroFunction, ScalarFunction, WindowFunction } from "./definition.ts";

/** A function's names and argument list, as in "substring|substr(str, pos[, len])". */
type Heading = string;

type Traits = Pick<ScalarFunction, "rewrite" | "takesNulls" | "volatility" | "internal" | "lambdaTypes">;

export const TAKES_NULLS: Traits = { takesNulls: true };
export const INTERNAL: Traits = { internal: true };

function named(heading: Heading, summary: string): Pick<ScalarFunction, "name" | "aliases" | "parameters" | "summary"> {
  const open = heading.indexOf("(");
  // A bar between two names parts them; a bar alone is an operator.
  const [name = "", ...aliases] = heading.slice(0, open).split(/(?<=[^|])\|(?=.)/);
  return { name, aliases, parameters: heading.slice(open + 1, -1), summary };
}

/** A function whose evaluator takes its arguments as one list: for any number of them, or for lambdas. */
export function listwise(
  heading: Heading,
  summary: string,
  resolve: ScalarFunction["resolve"],
  evaluator: ScalarFunction["evaluator"],
  traits: Traits = {},
): ScalarFunction {
  return { kind: "scalar", ...named(heading, summary), resolve, evaluator, ...traits };
}

/** A function whose implementation is chosen once for a call, by its types and literal arguments. */
export function scalar(
  heading: Heading,
  summary: string,
  resolve: ScalarFunction["resolve"],
  specialise: (call: Call) => OverForms,
  traits: Traits = {},
): ScalarFunction {
  return listwise(heading, summary, resolve, (call) => spreading(specialise(call), call.args.length), traits);
}

/** A function with one signature and one implementation. */
export function plain(
  heading: Heading,
  summary: string,
  parameters: readonly Parameter[],
  returns: DataType,
  implementation: OverForms,
  traits: Traits = {},
): ScalarFunction {
  return scalar(heading, summary, takes(parameters, returns), () => implementation, traits);
}

export function macro(heading: Heading, summary: string, expand: (...args: Expr[]) => Expr): MacroFunction {
  return { kind: "macro", ...named(heading, summary), expand: (args) => expand(...args) };
}

export function aggregator(
  heading: Heading,
  summary: string,
  resolve: AggregateFunction["resolve"],
  accumulator: AggregateFunction["accumulator"],
  traits: Pick<AggregateFunction, "rewrite" | "internal"> = {},
): AggregateFunction {
  return { kind: "aggregate", ...named(heading, summary), resolve, accumulator, ...traits };
}

/** An aggregate that is always an expression over others. */
export function aggregateMacro(
  heading: Heading,
  summary: string,
  rewrite: (over: Parameters<NonNullable<AggregateFunction["rewrite"]>>[1], ...args: Expr[]) => Expr,
): AggregateFunction {
  const unexpanded = (): never => {
    throw new Error(`Internal error: ${heading} was not built by aggregateCall`);
  };
  return aggregator(heading, summary, unexpanded, unexpanded, { rewrite: (args, over) => rewrite(over, ...args) });
}

export function windowed(heading: Heading, summary: string, resolve: WindowFunction["resolve"]): WindowFunction {
  return { kind: "window", ...named(heading, summary), resolve };
}

function spreading(implementation: OverForms, count: number): Evaluator {
  const run = overValues(implementation);
  switch (count) {
    case 1:
      return (args) => run(args[0] ?? null);
    case 2:
      return (args) => run(args[0] ?? null, args[1] ?? null);
    case 3:
      return (args) => run(args[0] ?? null, args[1] ?? null, args[2] ?? null);
    default:
      return (args) => run(...args);
  }
}
