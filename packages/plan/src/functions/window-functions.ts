import { DOUBLE, INT } from "../data-type.ts";
import { type Expr, intLiteral, literal } from "../expression.ts";
import { anything, argumentAt, asFirst, constant, fit, literalAt, misfit, takes } from "./arguments.ts";
import type { FunctionDefinition, Typed } from "./definition.ts";
import { windowed } from "./entry.ts";

export function windowFunctions(): FunctionDefinition[] {
  return [
    windowed("row_number()", "The row's place in its partition, from 1.", takes([], INT)),
    windowed("rank()", "The row's rank, with gaps after ties.", takes([], INT)),
    windowed("dense_rank()", "The row's rank, without gaps.", takes([], INT)),
    windowed("percent_rank()", "The row's rank, scaled to run from 0 to 1.", takes([], DOUBLE)),
    windowed("cume_dist()", "The share of rows up to this one and its ties.", takes([], DOUBLE)),
    windowed("ntile([n])", "Which of n even buckets the row is in, from 1.", (args) =>
      takes([positiveCount], INT)([args[0] ?? intLiteral(1)]),
    ),
    windowed("lead(expr[, offset[, default]])", "The value in a later row.", resolveShift),
    windowed("lag(expr[, offset[, default]])", "The value in an earlier row.", resolveShift),
    windowed("nth_value(expr, n)", "The value in the frame's nth row.", takes([anything, positiveCount], asFirst)),
  ];
}

function positiveCount(arg: Expr): Expr {
  const count = constant(INT)(arg);
  if (Number(literalAt({ args: [count] }, 0)) > 0) return count;
  throw misfit("the count must be from 1 up");
}

function resolveShift(args: readonly Expr[]): Typed {
  const value = argumentAt(args, 0);
  const offset = constant(INT)(args[1] ?? intLiteral(1));
  if (literalAt({ args: [offset] }, 0) === null) throw misfit("the offset can't be NULL");
  return { args: [value, offset, args[2] ? fit(args[2], value.type) : literal(null, value.type)], type: value.type };
}
