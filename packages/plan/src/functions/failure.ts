import { type DataType, type DecimalType, typeName } from "../data-type.ts";
import { MillraceError } from "../error.ts";
import { fitsPrecision, formatDecimal } from "../values/decimal.ts";
import { isInterval } from "../values/interval.ts";
import { fitsBigint, integerBound } from "../values/number-text.ts";

const LARGEST_RESULT = 2 ** 27;
export const LARGEST_ARRAY = 2 ** 24;

export function overflow(type: DataType): MillraceError {
  const code = isInterval(type) ? "INTERVAL_ARITHMETIC_OVERFLOW" : "ARITHMETIC_OVERFLOW";
  return new MillraceError(code, `A result doesn't fit in ${typeName(type)}.`, {
    hint: "Cast to a wider type first, or use try_add, try_subtract or try_multiply to get NULL instead.",
  });
}

export function divideByZero(code = "DIVIDE_BY_ZERO"): MillraceError {
  return new MillraceError(code, "Division by zero.", {
    hint: "Use try_divide or try_mod, or nullif(divisor, 0), to get NULL instead.",
  });
}

export function invalidArgument(name: string, reason: string, hint?: string): MillraceError {
  return new MillraceError("INVALID_PARAMETER_VALUE", `The function ${name} can't take this value: ${reason}.`, {
    hint: hint ?? "Correct the argument, or guard the call with CASE.",
  });
}

/** Passes a whole number that a type held as a `number` can hold, without the sign of a negative zero. */
export function narrowCheck(type: DataType): (value: number) => number {
  const bound = integerBound(type);
  return (value) => {
    if (value >= -bound && value < bound) return value | 0;
    throw overflow(type);
  };
}

/** Passes a whole number that fits in 64 bits. */
export function wideCheck(type: DataType): (value: bigint) => bigint {
  return (value) => {
    if (fitsBigint(value)) return value;
    throw overflow(type);
  };
}

/** Passes an unscaled value that has no more digits than the type. */
export function decimalCheck(type: DecimalType): (unscaled: bigint) => bigint {
  return (unscaled) => {
    if (fitsPrecision(unscaled, type.precision)) return unscaled;
    const message = `The result ${formatDecimal(unscaled, type.scale)} is too large for ${typeName(type)}.`;
    throw new MillraceError("NUMERIC_VALUE_OUT_OF_RANGE", message, {
      hint: "Cast the operands to a smaller scale, or to DOUBLE.",
    });
  };
}

/** Refuses to build a string or array that would exhaust memory. */
export function checkResultSize(name: string, size: number, limit: number = LARGEST_RESULT): void {
  if (size <= limit) return;
  const message = `The result of ${name} would have a length of ${size}, and the limit is ${limit}.`;
  throw new MillraceError("COLLECTION_SIZE_LIMIT_EXCEEDED", message, { hint: "Ask for a shorter one." });
}
