import { BOOLEAN, type DataType, isFloating, isNested } from "../../data-type.ts";
import type { Call, Expr } from "../../expression.ts";
import { comparator, equalityKey } from "../../values/compare.ts";
import type { Value } from "../../values/value.ts";
import { anything, expected, orderable, takes, typeAt, unified } from "../arguments.ts";
import { allOf, anyOf, call } from "../call.ts";
import { coerce } from "../coercion.ts";
import type { Evaluator, FunctionDefinition, ScalarFunction, Typed } from "../definition.ts";
import { listwise, macro, plain, scalar, TAKES_NULLS } from "../entry.ts";
import { comparable } from "./operand-types.ts";

export function comparisonFunctions(): FunctionDefinition[] {
  return [
    scalar("=|==(a, b)", "Whether they are equal.", resolveComparison, (at) => equality(typeAt(at, 0))),
    scalar("!=|<>(a, b)", "Whether they differ.", resolveComparison, (at) => {
      const equal = equality(typeAt(at, 0));
      return (a: Value, b: Value) => !equal(a, b);
    }),
    scalar(
      "<=>|equal_null(a, b)",
      "Whether they are equal or both NULL.",
      resolveComparison,
      (at) => equality(typeAt(at, 0)),
      TAKES_NULLS,
    ),
    ordering("<", "Whether a is less than b.", (order) => order < 0),
    ordering("<=", "Whether a is at most b.", (order) => order <= 0),
    ordering(">", "Whether a is greater than b.", (order) => order > 0),
    ordering(">=", "Whether a is at least b.", (order) => order >= 0),
    macro("between(x, low, high)", "Whether x is at least low and at most high.", (x, low, high) =>
      allOf([call(">=", [x, low]), call("<=", [x, high])]),
    ),
    listwise("in(x, candidate[, …])", "Whether x equals a candidate.", resolveMembership, membership, TAKES_NULLS),
    connective("and", "Whether both are true.", false, allOf),
    connective("or", "Whether either is true.", true, anyOf),
    plain("not|!(a)", "The opposite.", [truth], BOOLEAN, (a: boolean) => !a),
    plain("isnull(x)", "Whether it is NULL.", [anything], BOOLEAN, (x: Value) => x === null, TAKES_NULLS),
    plain("isnotnull(x)", "Whether it isn't NULL.", [anything], BOOLEAN, (x: Value) => x !== null, TAKES_NULLS),
    extreme("greatest", 1),
    extreme("least", -1),
  ];
}

function truth(arg: Expr): Expr {
  if (["boolean", "void", "string"].includes(arg.type.kind)) return coerce(arg, BOOLEAN);
  throw expected("BOOLEAN", arg.type);
}

/** Whether two values of a type, NULLs too, are the same. */
export function equality(type: DataType): (a: Value, b: Value) => boolean {
  if (!isNested(type) && !isFloating(type) && type.kind !== "binary") return (a, b) => a === b;
  const compare = comparator(type);
  return (a, b) => compare(a, b) === 0;
}

/** Structs compare field by field, whatever the fields are named. */
function renamedLike(arg: Expr, model: DataType | undefined): Expr {
  const { type } = arg;
  if (type.kind !== "struct" || model?.kind !== "struct" || model.fields.length !== type.fields.length) return arg;
  const fields = type.fields.map((field, index) => ({ ...field, name: model.fields[index]?.name ?? field.name }));
  return coerce(arg, { ...type, fields });
}

function aligned(args: readonly Expr[]): Expr[] {
  return args.map((arg) => renamedLike(orderable(arg), args[0]?.type));
}

function resolveComparison(args: readonly Expr[]): Typed {
  return { args: comparable(aligned(args)), type: BOOLEAN };
}

function resolveMembership(args: readonly Expr[]): Typed {
  return { args: unified(aligned(args)).args, type: BOOLEAN };
}

function ordering(symbol: string, summary: string, holds: (order: number) => boolean): ScalarFunction {
  return scalar(`${symbol}(a, b)`, summary, resolveComparison, (at) => {
    const compare = comparator(typeAt(at, 0));
    return (a: Value, b: Value) => holds(compare(a, b));
  });
}

function membership(at: Call): Evaluator {
  const literals = at.args.slice(1).flatMap((arg) => (arg.kind === "literal" ? [equalityKey(arg.value)] : []));
  const fixed = literals.length === at.args.length - 1 ? new Set(literals) : undefined;
  return (args) => {
    const value = args[0] ?? null;
    if (value === null) return null;
    const candidates = fixed ?? new Set(args.slice(1).map(equalityKey));
    return candidates.has(equalityKey(value)) || (candidates.has(null) ? null : false);
  };
}

/** AND or OR: `decisive` in either operand settles it, even beside a NULL. A resolved call has two operands. */
function connective(
  name: string,
  summary: string,
  decisive: boolean,
  chain: (args: readonly Expr[]) => Expr,
): ScalarFunction {
  return scalar(
    `${name}(a, b[, …])`,
    summary,
    takes([truth], BOOLEAN),
    () => (a: Value, b: Value) => (a === decisive || b === decisive ? decisive : a === null ? null : b),
    { takesNulls: true, rewrite: (args) => (args.length > 2 ? chain(args) : undefined) },
  );
}

function extreme(name: string, sign: number): ScalarFunction {
  return listwise(
    `${name}(a, b[, …])`,
    `The ${name} value that isn't NULL.`,
    (args) => unified(args.map(orderable)),
    ({ type }) => {
      const compare = comparator(type);
      return (args) =>
        args.reduce((best, x) => (best === null || (x !== null && sign * compare(x, best) > 0) ? x : best));
    },
    TAKES_NULLS,
  );
}
