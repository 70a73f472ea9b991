import { BIGINT, type DataType, type DecimalType, isFloating } from "../../data-type.ts";
import type { Call } from "../../expression.ts";
import { asDecimalType } from "../../values/common-type.ts";
import { divideRounding, magnitude, powerOfTen, rescale } from "../../values/decimal.ts";
import type { OverForms } from "../../values/form.ts";
import { typeAt } from "../arguments.ts";
import { decimalCheck, divideByZero, narrowCheck, wideCheck } from "../failure.ts";

/** One operation on each of the two forms of number. */
export interface Operation {
  readonly narrow: (left: number, right: number) => number;
  readonly wide: (left: bigint, right: bigint) => bigint;
}

export const ADD: Operation = { narrow: (a, b) => a + b, wide: (a, b) => a + b };
export const SUBTRACT: Operation = { narrow: (a, b) => a - b, wide: (a, b) => a - b };
export const MULTIPLY: Operation = { narrow: (a, b) => a * b, wide: (a, b) => a * b };
export const REMAINDER: Operation = { narrow: (a, b) => a % modulus(b), wide: (a, b) => a % modulus(b) };
export const POSITIVE_REMAINDER: Operation = {
  narrow: (a, b) => (a % modulus(b) < 0 ? ((a % b) + b) % b : a % b),
  wide: (a, b) => (a % modulus(b) < 0n ? ((a % b) + b) % b : a % b),
};

function nonZero<T extends number | bigint>(divisor: T, code?: string): T {
  if (divisor === 0 || divisor === 0n) throw divideByZero(code);
  return divisor;
}

function modulus<T extends number | bigint>(divisor: T): T {
  return nonZero(divisor, "REMAINDER_BY_ZERO");
}

/** Whether the type's values are held as `bigint`. */
export function isWide(type: DataType): boolean {
  return ["bigint", "decimal", "timestamp", "dayTimeInterval"].includes(type.kind);
}

function scalesOf(call: Call): readonly [number, number] {
  return [asDecimalType(typeAt(call, 0)).scale, asDecimalType(typeAt(call, 1)).scale];
}

/** The operation in the call's type, with that type's overflow check. */
export function binaryEvaluator(operation: Operation, call: Call): OverForms {
  const { type } = call;
  const { narrow, wide } = operation;
  if (type.kind === "decimal") return decimalEvaluator(operation, call, type);
  if (type.kind === "double") return narrow;
  if (type.kind === "float") return (a: number, b: number) => Math.fround(narrow(a, b));
  if (isWide(type)) {
    const check = wideCheck(type);
    return (a: bigint, b: bigint) => check(wide(a, b));
  }
  const check = narrowCheck(type);
  return (a: number, b: number) => check(narrow(a, b));
}

function decimalEvaluator(operation: Operation, call: Call, type: DecimalType): OverForms {
  const [left, right] = scalesOf(call);
  const check = decimalCheck(type);
  if (operation === MULTIPLY) return (a: bigint, b: bigint) => check(rescale(a * b, left + right, type.scale));
  const scale = Math.max(left, right);
  return (a: bigint, b: bigint) =>
    check(rescale(operation.wide(rescale(a, left, scale), rescale(b, right, scale)), scale, type.scale));
}

export function divisionEvaluator(call: Call): OverForms {
  const { type } = call;
  if (type.kind !== "decimal") return (a: number, b: number) => a / nonZero(b);
  const [left, right] = scalesOf(call);
  const [up, down, check] = [powerOfTen(type.scale + right), powerOfTen(left), decimalCheck(type)];
  return (a: bigint, b: bigint) => check(divideRounding(a * up, nonZero(b) * down));
}

export function quotientEvaluator(call: Call): OverForms {
  const [left, right] = scalesOf(call);
  const [up, down, check] = [powerOfTen(right), powerOfTen(left), wideCheck(BIGINT)];
  return (a: bigint | number, b: bigint | number) => check((BigInt(a) * up) / (BigInt(nonZero(b)) * down));
}

export function negationEvaluator({ type }: Call): OverForms {
  if (isFloating(type) || type.kind === "decimal") return (value: number | bigint) => -value;
  const [narrow, wide] = [narrowCheck(type), wideCheck(type)];
  return isWide(type) ? (value: bigint) => wide(-value) : (value: number) => narrow(-value);
}

export function magnitudeEvaluator({ type }: Call): OverForms {
  if (isFloating(type)) return Math.abs;
  if (type.kind === "decimal") return magnitude;
  const [narrow, wide] = [narrowCheck(type), wideCheck(type)];
  return isWide(type) ? (value: bigint) => wide(magnitude(value)) : (value: number) => narrow(Math.abs(value));
}
