import {
  type Assignment,
  allOf,
  anyOf,
  bigintLiteral,
  type Column,
  call,
  caseWhen,
  cast,
  DOUBLE,
  type Expr,
  literal,
} from "@millrace/plan";
import { computed } from "../plans.ts";

/** A limb below this can be added up over four billion rows in a BIGINT. */
const LIMB = 2 ** 31;
/** Three limbs hold the 53 bits of any double in a range of this many powers of two, with one to spare at each end. */
const RANGE_BITS = 38;
/** The range of everyday numbers starts at this power of two. Their unit takes no logarithm to find. */
const USUAL_START = -8;
const USUAL_UNIT = USUAL_START + RANGE_BITS + 1 - 62;
/** The values of the last bit of the least and of the greatest double, as powers of two. */
const [LEAST_UNIT, GREATEST_UNIT] = [-1074, 971];

/**
 * A double as whole numbers: unit × (limb₀ × 2³¹ + limb₁ + limb₂ / 2³¹), exactly. Values of one unit can
 * be added and taken away limb by limb, with no rounding. NaN and the infinities are their own units.
 */
export interface Limbs {
  /** Columns to add to the rows. The unit is one, and the limbs read another. */
  readonly items: readonly Assignment[];
  readonly unit: Column;
  readonly limbs: readonly Expr[];
}

export function limbsOf(value: Column): Limbs {
  const usual = anyOf([
    allOf([isBelow(value, 2 ** (USUAL_START + RANGE_BITS)), call("not", [isBelow(value, 2 ** USUAL_START)])]),
    call("isnull", [value]),
    call("=", [value, double(0)]),
  ]);
  const byRange = (ofUnit: (unit: Expr) => Expr, otherwise: Expr): Expr =>
    caseWhen(
      [
        { when: usual, result: ofUnit(double(2 ** USUAL_UNIT)) },
        { when: isBelow(value, Number.POSITIVE_INFINITY), result: ofUnit(unitOf(value)) },
      ],
      otherwise,
    );
  const unit = computed(byRange((own) => own, value));
  const scaled = computed(byRange((own) => call("/", [value, own]), double(0)));
  const whole = call("floor", [scaled.column]);
  const fraction = call("-", [scaled.column, cast(whole, DOUBLE)]);
  const limbs = [...halvesOf(whole), call("floor", [call("*", [fraction, double(LIMB)])])];
  return { items: [unit, scaled], unit: unit.column, limbs };
}

/** Doubles whose exact sum is that of the values that these totals of limbs came from. */
export function piecesOf(unit: Column, totals: readonly Column[]): Expr[] {
  return totals.flatMap((total, limb) =>
    halvesOf(total).map((part, half) => {
      const piece = call("*", [call("*", [cast(part, DOUBLE), double(LIMB ** (2 - limb - half))]), unit]);
      return caseWhen([{ when: isBelow(unit, Number.POSITIVE_INFINITY), result: piece }], unit);
    }),
  );
}

/** A BIGINT as high × 2³¹ + low. */
export function halvesOf(whole: Expr): [high: Expr, low: Expr] {
  return [call("div", [whole, bigintLiteral(LIMB)]), call("%", [whole, bigintLiteral(LIMB)])];
}

function unitOf(value: Column): Expr {
  const exponent = call("-", [call("log2", [call("abs", [value])]), double(USUAL_START)]);
  const range = call("floor", [call("/", [exponent, double(RANGE_BITS)])]);
  const power = call("+", [call("*", [range, bigintLiteral(RANGE_BITS)]), bigintLiteral(USUAL_UNIT)]);
  const bounded = call("least", [call("greatest", [power, bigintLiteral(LEAST_UNIT)]), bigintLiteral(GREATEST_UNIT)]);
  return call("pow", [double(2), bounded]);
}

/** In magnitude. NaN follows every number, so it is below none. */
function isBelow(value: Column, bound: number): Expr {
  return allOf([call("<", [value, double(bound)]), call(">", [value, double(-bound)])]);
}

function double(value: number): Expr {
  return literal(value, DOUBLE);
}
