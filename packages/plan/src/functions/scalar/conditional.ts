import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  typeName,
  VOID,
} from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import { type Expr, intLiteral, literal, stringLiteral } from "../../expression.ts";
import { unitsOf } from "../../values/interval.ts";
import { argumentAt, fit, numeric, unified } from "../arguments.ts";
import { call, caseWhen } from "../call.ts";
import { cast } from "../coercion.ts";
import type { FunctionDefinition } from "../definition.ts";
import { INTERNAL, listwise, macro, plain, TAKES_NULLS } from "../entry.ts";

export function conditionalFunctions(): FunctionDefinition[] {
  return [
    listwise(
      "coalesce(x[, …])",
      "The first value that isn't NULL.",
      unified,
      () => (args) => args.find((value) => value !== null) ?? null,
      { takesNulls: true, rewrite: (args) => (args.length === 1 ? args[0] : undefined) },
    ),
    macro("nvl|ifnull(x, fallback)", "x, or the fallback if it is NULL.", (...args) => call("coalesce", args)),
    macro("nvl2(x, present, absent)", "One of two values, by whether x is NULL.", (x, present, absent) =>
      either(call("isnotnull", [x]), present, absent),
    ),
    macro("if|iff(condition, then, otherwise)", "One of two values, by a condition.", either),
    macro("nullif(a, b)", "NULL if they are equal, else a.", (a, b) =>
      either(call("=", [a, b]), literal(null, VOID), a),
    ),
    macro("nullifzero(x)", "NULL for 0, else x.", (x) => call("nullif", [x, intLiteral(0)])),
    macro("zeroifnull(x)", "0 for NULL, else x.", (x) => call("coalesce", [x, intLiteral(0)])),
    macro("nanvl(x, fallback)", "x, or the fallback if it is NaN.", (x, fallback) =>
      either(call("isnan", [x]), floating(fallback), floating(x)),
    ),
    plain("isnan(x)", "Whether it is NaN.", [DOUBLE], BOOLEAN, Number.isNaN, TAKES_NULLS),
    macro(
      "decode(x, search[, result, …])",
      "The result after the first search value equal to x, else an odd last argument. With two arguments, bytes as text in a character set.",
      decode,
    ),
    plain(
      "raise_coded(code, message, hint)",
      "Fails with an error of Millrace's own.",
      [STRING],
      VOID,
      raiseCoded,
      INTERNAL,
    ),
    plain("raise_error(message)", "Fails with this message.", [STRING], VOID, raise, TAKES_NULLS),
    macro(
      "assert_true(condition[, message])",
      "NULL if the condition is true; otherwise fails.",
      (condition, message) =>
        either(
          fit(condition, BOOLEAN),
          literal(null, VOID),
          call("raise_error", [message ?? stringLiteral("An assert_true condition is not true.")]),
        ),
    ),
  ];
}

export function conversionFunctions(): FunctionDefinition[] {
  const targets = [BOOLEAN, TINYINT, SMALLINT, INT, BIGINT, FLOAT, DOUBLE, STRING, BINARY, DATE, TIMESTAMP];
  return [
    ...[...targets, decimalType(10, 0)].map((type) =>
      macro(`${type.kind}(x)`, `Short for CAST(x AS ${typeName(type)}).`, (x) => cast(x, type)),
    ),
    macro("typeof(x)", "The name of its type.", (x) => stringLiteral(catalogName(x.type))),
  ];
}

export function either(when: Expr, result: Expr, otherwise: Expr): Expr {
  return caseWhen([{ when, result }], otherwise);
}

function floating(arg: Expr): Expr {
  return arg.type.kind === "float" ? arg : fit(numeric(arg), DOUBLE);
}

function decode(x: Expr, ...rest: Expr[]): Expr {
  if (rest.length === 1) return call("decode_text", [x, ...rest]);
  const branches = Array.from({ length: Math.floor(rest.length / 2) }, (_, pair) => ({
    when: call("<=>", [x, argumentAt(rest, 2 * pair)]),
    result: argumentAt(rest, 2 * pair + 1),
  }));
  return caseWhen(branches, rest.length % 2 === 1 ? rest.at(-1) : literal(null, STRING));
}

function raiseCoded(code: string, message: string, hint: string): never {
  throw new MillraceError(code, message, { hint });
}

function raise(message: string | null): never {
  throw new MillraceError("USER_RAISED_EXCEPTION", message ?? "NULL", {
    hint: "The query raised this itself, with raise_error or assert_true.",
  });
}

/** A type's name as Spark's catalog writes it: `array<struct<a:int>>`. */
function catalogName(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `array<${catalogName(type.element)}>`;
    case "map":
      return `map<${catalogName(type.key)},${catalogName(type.value)}>`;
    case "struct":
      return `struct<${type.fields.map((field) => `${field.name}:${catalogName(field.type)}`).join(",")}>`;
    case "dayTimeInterval":
    case "yearMonthInterval":
      return `interval ${[...new Set(unitsOf(type))].join(" to ")}`;
    default:
      return typeName(type).toLowerCase();
  }
}
