import { BIGINT, DOUBLE, isIntegral, isNumeric } from "../../data-type.ts";
import type { Expr } from "../../expression.ts";
import { isInterval } from "../../values/interval.ts";
import { argumentAt, asFirst, misfit, numeric, takes, unified } from "../arguments.ts";
import { coerce } from "../coercion.ts";
import type { FunctionDefinition, ScalarFunction, Typed } from "../definition.ts";
import { macro, scalar } from "../entry.ts";
import { folded } from "../evaluate.ts";
import {
  ADD,
  binaryEvaluator,
  divisionEvaluator,
  MULTIPLY,
  magnitudeEvaluator,
  negationEvaluator,
  type Operation,
  POSITIVE_REMAINDER,
  quotientEvaluator,
  REMAINDER,
  SUBTRACT,
} from "./arithmetic-evaluators.ts";
import { attempt, tryCall } from "./attempt.ts";
import { decimalOperands, decimalResult } from "./operand-types.ts";
import {
  resolveTemporal,
  rewriteAddition,
  rewriteDivision,
  rewriteMultiplication,
  rewriteSubtraction,
} from "./temporal-operators.ts";

export function arithmeticFunctions(): FunctionDefinition[] {
  return [
    operator("+", "The sum. Also moves a date or timestamp by an interval, or a date by days.", ADD, rewriteAddition),
    operator("-", "The difference. Of two dates or timestamps, an interval.", SUBTRACT, rewriteSubtraction),
    operator("*", "The product, of numbers or of an interval and a number.", MULTIPLY, rewriteMultiplication),
    scalar("/(a, b)", "The quotient, as a DOUBLE unless it is of DECIMALs.", resolveDivision, divisionEvaluator, {
      rewrite: rewriteDivision,
    }),
    { ...operator("%", "The remainder, with the sign of a.", REMAINDER), aliases: ["mod"] },
    operator("pmod", "The remainder, made positive.", POSITIVE_REMAINDER),
    scalar("div(a, b)", "The whole part of the quotient, as a BIGINT.", resolveQuotient, quotientEvaluator),
    scalar(
      "negative(x)",
      "The number or interval with its sign changed.",
      takes([signed], asFirst),
      negationEvaluator,
      {
        rewrite: negativeLiteral,
      },
    ),
    macro("positive(x)", "The number or interval itself.", signed),
    scalar("abs(x)", "The absolute value.", takes([signed], asFirst), magnitudeEvaluator),
    macro("try_add(a, b)", "a + b, or NULL on overflow.", (...args) => attempt("+", args)),
    macro("try_subtract(a, b)", "a - b, or NULL on overflow.", (...args) => attempt("-", args)),
    macro("try_multiply(a, b)", "a * b, or NULL on overflow.", (...args) => attempt("*", args)),
    macro("try_divide(a, b)", "a / b, or NULL if b is 0.", (...args) => attempt("/", args)),
    macro("try_mod(a, b)", "a % b, or NULL if b is 0.", (...args) => attempt("%", args)),
    tryCall(),
  ];
}

function operator(
  name: string,
  summary: string,
  operation: Operation,
  rewrite?: ScalarFunction["rewrite"],
): ScalarFunction {
  const additive = name === "+" || name === "-";
  return scalar(
    `${name}(a, b)`,
    summary,
    (args) => (additive ? resolveTemporal(name, args) : undefined) ?? resolveNumbers(name, args, additive),
    (call) => binaryEvaluator(operation, call),
    { rewrite },
  );
}

export function signed(arg: Expr): Expr {
  return isInterval(arg.type) ? arg : numeric(arg);
}

/** A minus before a number is part of the literal, whose digits decide its type beside a DECIMAL. */
function negativeLiteral(args: readonly Expr[]): Expr | undefined {
  const { kind, type } = argumentAt(args, 0);
  return kind === "literal" && isIntegral(type) ? folded({ kind: "call", name: "negative", args, type }) : undefined;
}

/** DECIMAL operands keep their own scales. All others come out in the result's type. */
function resolveNumbers(name: string, given: readonly Expr[], takesIntervals: boolean): Typed {
  const shared = decimalOperands(given) ? given : unified(given).args;
  const decimals = decimalOperands(shared);
  if (decimals) return { args: decimals, type: decimalResult(name, decimals[0].type, decimals[1].type) };
  const { type } = unified(given);
  if (type.kind === "void") return converted(shared, DOUBLE);
  if (isNumeric(type) || (takesIntervals && isInterval(type))) return { args: shared, type };
  throw misfit("it needs numbers");
}

function converted(args: readonly Expr[], type: Typed["type"]): Typed {
  return { args: args.map((arg) => coerce(arg, type)), type };
}

function resolveDivision(args: readonly Expr[]): Typed {
  const typed = resolveNumbers("/", args, false);
  return typed.type.kind === "decimal" ? typed : converted(typed.args, DOUBLE);
}

function resolveQuotient(given: readonly Expr[]): Typed {
  const { args, type } = resolveNumbers("div", given, true);
  if (isIntegral(type)) return converted(args, type.kind === "bigint" ? type : BIGINT);
  if (type.kind === "decimal" || isInterval(type)) return { args, type: BIGINT };
  throw misfit("it needs whole numbers, DECIMALs or intervals");
}
