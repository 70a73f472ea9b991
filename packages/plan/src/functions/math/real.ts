import { randomUUID } from "node:crypto";
import { BIGINT, DOUBLE, INT, STRING } from "../../data-type.ts";
import { MAX_BIGINT } from "../../values/number-text.ts";
import type { FunctionDefinition, ScalarFunction } from "../definition.ts";
import { plain } from "../entry.ts";

const LARGEST_FACTORIAL = 20;

export function realFunctions(): FunctionDefinition[] {
  return [
    unary("sign|signum", "-1, 0 or 1.", Math.sign),
    unary("sqrt", "The square root.", Math.sqrt),
    unary("cbrt", "The cube root.", Math.cbrt),
    unary("exp", "e to the power x.", Math.exp),
    unary("expm1", "exp(x) - 1.", Math.expm1),
    unary("ln", "The natural logarithm; NULL unless x is positive.", (x) => (x <= 0 ? null : Math.log(x))),
    unary("log10", "The logarithm to base 10.", (x) => (x <= 0 ? null : Math.log10(x))),
    unary("log2", "The logarithm to base 2.", (x) => logarithm(2, x)),
    unary("log1p", "ln(1 + x).", (x) => (x <= -1 ? null : Math.log1p(x))),
    plain("log([base, ]x)", "The logarithm, to base e or this one.", [DOUBLE], DOUBLE, (first: number, x?: number) =>
      x === undefined ? logarithm(Math.E, first) : logarithm(first, x),
    ),
    plain("pow|power(x, y)", "x to the power y.", [DOUBLE], DOUBLE, Math.pow),
    plain("hypot(x, y)", "sqrt(x * x + y * y).", [DOUBLE], DOUBLE, Math.hypot),
    unary("sin", "The sine.", Math.sin),
    unary("cos", "The cosine.", Math.cos),
    unary("tan", "The tangent.", Math.tan),
    unary("cot", "The cotangent.", (x) => 1 / Math.tan(x)),
    unary("sec", "The secant.", (x) => 1 / Math.cos(x)),
    unary("csc", "The cosecant.", (x) => 1 / Math.sin(x)),
    unary("asin", "The inverse sine.", Math.asin),
    unary("acos", "The inverse cosine.", Math.acos),
    unary("atan", "The inverse tangent.", Math.atan),
    plain("atan2(y, x)", "The angle of the point (x, y).", [DOUBLE], DOUBLE, (y: number, x: number) =>
      Math.atan2(y + 0, x + 0),
    ),
    unary("sinh", "The hyperbolic sine.", Math.sinh),
    unary("cosh", "The hyperbolic cosine.", Math.cosh),
    unary("tanh", "The hyperbolic tangent.", Math.tanh),
    unary("asinh", "The inverse hyperbolic sine.", Math.asinh),
    unary("acosh", "The inverse hyperbolic cosine.", Math.acosh),
    unary("atanh", "The inverse hyperbolic tangent.", Math.atanh),
    unary("degrees", "Radians as degrees.", (x) => x * (180 / Math.PI)),
    unary("radians", "Degrees as radians.", (x) => x * (Math.PI / 180)),
    plain("pi()", "π.", [], DOUBLE, () => Math.PI),
    plain("e()", "Euler's number.", [], DOUBLE, () => Math.E),
    plain("factorial(n)", `n!, or NULL unless n is from 0 to ${LARGEST_FACTORIAL}.`, [INT], BIGINT, (n: number) =>
      n < 0 || n > LARGEST_FACTORIAL ? null : factorial(BigInt(n)),
    ),
    plain(
      "width_bucket(x, min, max, count)",
      "Which of so many even buckets x is in, from 1; 0 and count + 1 are outside.",
      [DOUBLE, DOUBLE, DOUBLE, BIGINT],
      BIGINT,
      bucketOf,
    ),
  ];
}

/** None takes a seed: rows have no order in which a seeded sequence could be repeated. */
export function randomFunctions(): FunctionDefinition[] {
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
  return [
    plain("rand|random()", "A DOUBLE from 0 up to 1.", [], DOUBLE, Math.random, { volatility: "random" }),
    plain("randn()", "A DOUBLE from the standard normal distribution.", [], DOUBLE, normal, { volatility: "random" }),
    plain("uuid()", "A version 4 UUID.", [], STRING, () => randomUUID(), { volatility: "random" }),
  ];
}

function unary(names: string, summary: string, compute: (x: number) => number | null): ScalarFunction {
  return plain(`${names}(x)`, summary, [DOUBLE], DOUBLE, compute);
}

function logarithm(base: number, x: number): number | null {
  return base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base);
}

function factorial(n: bigint): bigint {
  return n === 0n ? 1n : n * factorial(n - 1n);
}

function bucketOf(x: number, min: number, max: number, count: bigint): bigint | null {
  if (count <= 0n || count === MAX_BIGINT || Number.isNaN(x) || min === max || !Number.isFinite(max - min)) return null;
  if (min < max ? x < min : x > min) return 0n;
  if (min < max ? x >= max : x <= max) return count + 1n;
  return BigInt(Math.trunc((Number(count) * (x - min)) / (max - min))) + 1n;
}
