import { BIGINT, type DataType, DOUBLE, decimalType, INT, isFloating, isIntegral } from "../../data-type.ts";
import { type Call, type Expr, intLiteral } from "../../expression.ts";
import { asDecimalType } from "../../values/common-type.ts";
import { doubleToDecimal, powerOfTen, type Rounding, rescale } from "../../values/decimal.ts";
import type { OverForms } from "../../values/form.ts";
import { MAX_BIGINT, MIN_BIGINT } from "../../values/number-text.ts";
import { argumentAt, constant, literalAt, misfit, numeric, typeAt } from "../arguments.ts";
import { coerce } from "../coercion.ts";
import type { FunctionDefinition, ScalarFunction, Typed } from "../definition.ts";
import { plain, scalar } from "../entry.ts";
import { decimalCheck, narrowCheck, wideCheck } from "../failure.ts";
import { boundedDecimal } from "../scalar/operand-types.ts";

/** No double has a digit further than this from its point. */
const MOST_PLACES = 400;

export function roundingFunctions(): FunctionDefinition[] {
  return [
    scalar("round(x[, places])", "Rounded, with a half away from zero.", resolveRound, (at) => rounder(at, "halfUp")),
    scalar("bround(x[, places])", "Rounded, with a half to the even side.", resolveRound, (at) =>
      rounder(at, "halfEven"),
    ),
    directed("floor", "down", "floor", Math.floor),
    directed("ceil|ceiling", "up", "ceiling", Math.ceil),
    plain("rint(x)", "The nearest whole DOUBLE, with a half to the even side.", [DOUBLE], DOUBLE, (x: number) =>
      Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x),
    ),
  ];
}

/** A resolved call always says how many places. */
function resolveRound(given: readonly Expr[]): Typed {
  const args = [numeric(argumentAt(given, 0)), constant(INT)(given[1] ?? intLiteral(0))];
  const [{ type }, places] = [argumentAt(args, 0), Number(literalAt({ args }, 1))];
  if (Math.abs(places) > MOST_PLACES) throw misfit(`it rounds to at most ${MOST_PLACES} places`);
  if (type.kind !== "decimal") return { args, type };
  const whole = type.precision - type.scale + 1;
  const scale = Math.min(type.scale, places);
  return {
    args,
    type: places < 0 ? boundedDecimal(Math.max(whole, 1 - places), 0) : boundedDecimal(whole + scale, scale),
  };
}

function directed(names: string, direction: string, rounding: Rounding, whole: (x: number) => number): ScalarFunction {
  const resolve = (given: readonly Expr[]): Typed => {
    const x = numeric(argumentAt(given, 0));
    if (given[1]) return resolveRound([coerce(x, decimalFor(x.type)), given[1]]);
    if (x.type.kind === "decimal")
      return x.type.scale === 0 ? { args: [x, intLiteral(0)], type: x.type } : resolveRound([x]);
    return { args: [coerce(x, isIntegral(x.type) ? BIGINT : DOUBLE)], type: BIGINT };
  };
  return scalar(
    `${names}(x[, places])`,
    `Rounded ${direction}: a BIGINT, or a DECIMAL for a DECIMAL or with places.`,
    resolve,
    (at) => {
      if (at.type.kind === "decimal") return rounder(at, rounding);
      return (x: number | bigint) => (typeof x === "bigint" ? x : saturated(whole(x)));
    },
  );
}

function decimalFor(type: DataType): DataType {
  return type.kind === "double"
    ? decimalType(30, 15)
    : type.kind === "float"
      ? decimalType(14, 7)
      : asDecimalType(type);
}

/** As Java makes a long of a double, even in ANSI mode. */
function saturated(x: number): bigint {
  if (Number.isNaN(x)) return 0n;
  return x >= 2 ** 63 ? MAX_BIGINT : x <= -(2 ** 63) ? MIN_BIGINT : BigInt(x);
}

function rounder(at: Call, rounding: Rounding): OverForms {
  const { type } = at;
  const places = Number(literalAt(at, 1));
  if (isFloating(type)) {
    const narrow = type.kind === "float" ? Math.fround : Number;
    return (x: number) => narrow(roundDouble(x, places, rounding));
  }
  const [from, to] = [asDecimalType(typeAt(at, 0)).scale, asDecimalType(type).scale];
  const exact = (unscaled: bigint): bigint =>
    places >= from ? unscaled : rescale(rescale(unscaled, from, places, rounding), places, to);
  if (type.kind === "decimal" || type.kind === "bigint") {
    const check = type.kind === "decimal" ? decimalCheck(type) : wideCheck(type);
    return (x: bigint) => check(exact(x));
  }
  const check = narrowCheck(type);
  return (x: number) => check(Number(exact(BigInt(x))));
}

/** Rounds the digits that the double prints as: 1.005 goes up to 1.01, though the double is a little less. */
function roundDouble(x: number, places: number, rounding: Rounding): number {
  if (!Number.isFinite(x)) return x;
  if (places >= 0 && places <= 15) {
    const unit = Number(powerOfTen(places));
    const scaled = x * unit;
    const clearOfHalf = Math.abs(scaled) < 1e12 && Math.abs(Math.abs(scaled % 1) - 0.5) > 0.001;
    if (clearOfHalf) return Math.round(scaled) / unit + 0;
  }
  const { unscaled, scale } = doubleToDecimal(x);
  return scale <= places ? x + 0 : Number(`${rescale(unscaled, scale, places, rounding)}e${-places}`);
}
