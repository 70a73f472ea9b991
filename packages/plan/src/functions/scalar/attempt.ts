import { MillraceError } from "../../error.ts";
import { type Expr, stringLiteral } from "../../expression.ts";
import { argumentAt, constantText, misfit } from "../arguments.ts";
import { call } from "../call.ts";
import type { ScalarFunction } from "../definition.ts";
import { listwise } from "../entry.ts";
import { callEvaluator } from "../evaluate.ts";

/** A call that gives NULL where the function, or the conversion of an argument for it, would fail. */
export function attempt(name: string, args: readonly Expr[]): Expr {
  const soften = (expr: Expr): Expr => {
    if (args.includes(expr)) return expr;
    if (expr.kind === "cast") return { ...expr, input: soften(expr.input), onFailure: "null" };
    if (expr.kind !== "call") return expr;
    return { ...expr, name: "try_call", args: [stringLiteral(expr.name), ...expr.args.map(soften)] };
  };
  return soften(call(name, args));
}

/** The primitive under every `try_` function. Its first argument names the function that may fail. */
export function tryCall(): ScalarFunction {
  return listwise(
    "try_call(name[, expr, …])",
    "A function's result, or NULL if it fails.",
    () => {
      throw misfit("use one of the try_ functions");
    },
    (outer) => {
      const evaluate = callEvaluator({
        ...outer,
        name: constantText(argumentAt(outer.args, 0)),
        args: outer.args.slice(1),
      });
      return (args, lambdas) => {
        try {
          return evaluate(args.slice(1), lambdas);
        } catch (error) {
          if (error instanceof MillraceError) return null;
          throw error;
        }
      };
    },
    { takesNulls: true, internal: true },
  );
}
