import type { DataType } from "../data-type.ts";
import type { AggregateCall, Call, Expr } from "../expression.ts";
import type { Value } from "../values/value.ts";

/** A call's arguments, coerced to what the function takes, and the type of its result. */
export interface Typed {
  readonly args: readonly Expr[];
  readonly type: DataType;
}

/** A lambda argument, ready to call. */
export type LambdaValue = (...parameters: Value[]) => Value;

/** Gets one value for each argument that isn't a lambda; a lambda's place in `args` holds NULL. */
export type Evaluator = (args: readonly Value[], lambdas: readonly LambdaValue[]) => Value;

interface Documented {
  /** Lower case, as Spark spells it. An operator's name is its symbol. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** The argument list, such as "str, pos[, len]" or "sep[, str, …]". It also sets how many a call may have. */
  readonly parameters: string;
  /** One line for the manual. */
  readonly summary: string;
  /** Made by other functions' rules: left out of the manual and of suggestions. */
  readonly internal?: true;
  /** The types that a lambda's parameters may have, given the arguments before it. */
  readonly lambdaTypes?: (argsBefore: readonly Expr[]) => readonly DataType[];
}

export interface ScalarFunction extends Documented {
  readonly kind: "scalar";
  /** For arguments with which the function is really another, that one's call: a DATE plus an INT is `date_add`. */
  readonly rewrite?: (args: readonly Expr[]) => Expr | undefined;
  /** The type rule. Throws when the arguments don't fit. */
  readonly resolve: (args: readonly Expr[]) => Typed;
  /** The function's meaning. An engine that has no exact equal of its own calls this. */
  readonly evaluator: (call: Call) => Evaluator;
  /** Unless set, any NULL argument gives NULL, and the evaluator never sees one. */
  readonly takesNulls?: true;
  /** "clock": the same for a whole batch, and fixed before it runs. "random": new at each call. */
  readonly volatility?: "clock" | "random";
}

/** A function defined by others, which no engine needs to know. */
export interface MacroFunction extends Documented {
  readonly kind: "macro";
  readonly expand: (args: readonly Expr[]) => Expr;
}

export interface Accumulator {
  /** Gets every row's arguments, NULLs too. */
  add(args: readonly Value[]): void;
  /** May be called more than once, between calls of `add`. */
  result(): Value;
}

/** Calls an aggregate over the rows of the call being rewritten, or over those of them that meet `where`. */
export type AggregateOver = (name: string, args: readonly Expr[], where?: Expr, distinct?: boolean) => Expr;

export interface AggregateFunction extends Documented {
  readonly kind: "aggregate";
  /** The call as an expression over other aggregates. A call that this rewrites reaches no engine. */
  readonly rewrite?: (args: readonly Expr[], over: AggregateOver) => Expr | undefined;
  readonly resolve: (args: readonly Expr[]) => Typed;
  readonly accumulator: (call: AggregateCall) => Accumulator;
}

/** A function that needs OVER, such as `row_number`. */
export interface WindowFunction extends Documented {
  readonly kind: "window";
  readonly resolve: (args: readonly Expr[]) => Typed;
}

export type FunctionDefinition = ScalarFunction | MacroFunction | AggregateFunction | WindowFunction;
