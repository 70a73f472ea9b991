import {
  type Assignment,
  allOf,
  anyOf,
  BIGINT,
  type Column,
  call,
  caseWhen,
  cast,
  DOUBLE,
  type Expr,
  literal,
} from "@millrace/plan";
import { computed } from "../plans.ts";

/** A limb this wide can be added up over four billion rows in a BIGINT. */
const LIMB_BITS = 31;
/** Three limbs hold the 53 bits of any double whose exponent is in a range this wide. */
const BIN_BITS = 40;
/** The first bin to be tried ends at this power of two, and holds everyday numbers. */
const USUAL_TOP = 30;
const [BINS_ABOVE, BINS_BELOW] = [25, 26];

/** How many doubles `piecesOf` gives. */
export const PIECES = 6;

/**
 * A double as whole numbers: unit × (limb₀ + limb₁ / 2³¹ + limb₂ / 2⁶²), exactly. Values of one unit can
 * be added and taken away limb by limb, with no rounding. NaN and the infinities are their own units.
 */
export interface Limbs {
  readonly unit: Column;
  readonly limbs: readonly Column[];
  /** Columns to add to the rows, one step after another. */
  readonly steps: readonly (readonly Assignment[])[];
}

export function limbsOf(value: Column): Limbs {
  const unit = computed(unitOf(value), "unit");
  const first = computed(
    caseWhen([{ when: isNumber(unit.column), result: call("/", [value, unit.column]) }], double(0)),
  );
  const second = computed(remainderOf(first.column));
  const third = computed(remainderOf(second.column));
  const limbs = [first, second, third].map(({ column }) => computed(cast(column, BIGINT), "limb"));
  return {
    unit: unit.column,
    limbs: limbs.map(({ column }) => column),
    steps: [[unit], [first], [second], [third], limbs],
  };
}

/** Doubles whose exact sum is that of the values that these totals of limbs came from. */
export function piecesOf(unit: Column, totals: readonly Column[]): Expr[] {
  return totals.flatMap((total, index) => {
    const rounded = cast(total, DOUBLE);
    const rest = cast(call("-", [total, cast(rounded, BIGINT)]), DOUBLE);
    return [rounded, rest].map((part) => {
      const scaled = call("*", [call("*", [part, double(2 ** (-LIMB_BITS * index))]), unit]);
      return caseWhen([{ when: isNumber(unit), result: scaled }], unit);
    });
  });
}

function unitOf(value: Column): Expr {
  const unit = (bin: number): Expr => double(2 ** (USUAL_TOP + bin * BIN_BITS - LIMB_BITS));
  const below = (bin: number): Expr => {
    const top = 2 ** (USUAL_TOP + bin * BIN_BITS);
    return allOf([call("<", [value, double(top)]), call(">", [value, double(-top)])]);
  };
  const usual = anyOf([
    allOf([below(0), call("not", [below(-1)])]),
    call("isnull", [value]),
    call("=", [value, double(0)]),
  ]);
  const bins = Array.from({ length: BINS_BELOW + BINS_ABOVE + 1 }, (_, index) => index - BINS_BELOW);
  return caseWhen(
    [{ when: usual, result: unit(0) }, ...bins.map((bin) => ({ when: below(bin), result: unit(bin) }))],
    value,
  );
}

function remainderOf(scaled: Column): Expr {
  return call("*", [call("-", [scaled, cast(cast(scaled, BIGINT), DOUBLE)]), double(2 ** LIMB_BITS)]);
}

/** NaN follows every number, so it is not below infinity. */
function isNumber(unit: Column): Expr {
  return allOf([call(">", [unit, double(0)]), call("<", [unit, double(Number.POSITIVE_INFINITY)])]);
}

function double(value: number): Expr {
  return literal(value, DOUBLE);
}
