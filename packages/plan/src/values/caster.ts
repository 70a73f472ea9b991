import {
  type DataType,
  type DecimalType,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  typeName,
} from "../data-type.ts";
import { MillraceError, present } from "../error.ts";
import { dayOfTimestamp, floorDivide, MICROS_PER_SECOND, timestampAt } from "./calendar.ts";
import { equalityKey } from "./compare.ts";
import { parseDate, parseTimestamp } from "./datetime-text.ts";
import {
  decimalToDouble,
  divideRounding,
  doubleToDecimal,
  fitsPrecision,
  isDecimalText,
  parseDecimal,
  powerOfTen,
  rescale,
} from "./decimal.ts";
import { type Entries, encodeUtf8, type List, type OverForms, overValues } from "./form.ts";
import { intervalValue, isInterval, parseInterval, UNIT_SIZES, unitsOf } from "./interval.ts";
import { fitsBigint, integerBound, parseBigint, parseBoolean, parseDouble } from "./number-text.ts";
import { describeValue, sqlTextWriter } from "./sql-text.ts";
import type { Value } from "./value.ts";

type OnFailure = "error" | "null";

/** Gets a value that isn't NULL, and gives undefined when it doesn't convert. */
type Conversion = OverForms<Value | undefined>;

/** Whether ANSI mode has such a cast. */
export function canCast(from: DataType, to: DataType): boolean {
  return conversion(from, to, "error") !== undefined;
}

/** Converts values as CAST does, or as TRY_CAST does when `onFailure` is "null". */
export function caster(from: DataType, to: DataType, onFailure: OnFailure = "error"): (value: Value) => Value {
  const convert = overValues(present(conversion(from, to, onFailure), `cast of ${typeName(from)} to ${typeName(to)}`));
  return (value) => {
    const result = value === null ? null : convert(value);
    if (result !== undefined) return result;
    if (onFailure === "null") return null;
    throw castFailure(value, from, to);
  };
}

function castFailure(value: Value, from: DataType, to: DataType): MillraceError {
  const subject = `The ${typeName(from)} value ${describeValue(value, from)}`;
  const details = { hint: "Correct the value or the type, or use try_cast to get NULL instead." };
  if (to.kind === "decimal" && (typeof value !== "string" || isDecimalText(value))) {
    return new MillraceError("NUMERIC_VALUE_OUT_OF_RANGE", `${subject} is too large for ${typeName(to)}.`, details);
  }
  if (typeof value === "string" || (to.kind === "timestamp" && typeof value === "number" && !Number.isFinite(value))) {
    return new MillraceError("CAST_INVALID_INPUT", `${subject} can't be read as ${typeName(to)}.`, details);
  }
  return new MillraceError("CAST_OVERFLOW", `${subject} doesn't fit in ${typeName(to)}.`, details);
}

function unchanged(value: Value): Value {
  return value;
}

function conversion(from: DataType, to: DataType, onFailure: OnFailure): Conversion | undefined {
  if (from.kind === "void") return unchanged;
  if (to.kind === "string") return sqlTextWriter(from);
  if (isNested(from) || isNested(to)) return nestedConversion(from, to, onFailure);
  if (from.kind === "string") return textConversion(to);
  if (isInterval(from) || isInterval(to)) return intervalConversion(from, to);
  if (from.kind === to.kind && to.kind !== "decimal") return unchanged;
  if (isNumeric(to)) return numericConversion(from, to);
  if (to.kind === "boolean" && isNumeric(from)) return (value: number | bigint) => Number(value) !== 0;
  if (to.kind === "date" && from.kind === "timestamp") return dayOfTimestamp;
  return to.kind === "timestamp" ? timestampConversion(from) : undefined;
}

function textConversion(to: DataType): Conversion | undefined {
  switch (to.kind) {
    case "boolean":
      return parseBoolean;
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return chain(parseBigint, integerConversion(to));
    case "float":
      return chain(parseDouble, Math.fround);
    case "double":
      return parseDouble;
    case "decimal":
      return (text: string) => parseDecimal(text, to);
    case "binary":
      return encodeUtf8;
    case "date":
      return parseDate;
    case "timestamp":
      return parseTimestamp;
    default:
      return isInterval(to) ? (text: string) => parseInterval(text, to) : undefined;
  }
}

function chain<From, Between>(
  first: (value: From) => Between | undefined,
  second: (value: Between) => Value | undefined,
): (value: From) => Value | undefined {
  return (value) => {
    const between = first(value);
    return between === undefined ? undefined : second(between);
  };
}

/** From a whole number in either form. */
function integerConversion(to: DataType): (value: number | bigint) => Value | undefined {
  if (to.kind === "bigint") return (value) => (fitsBigint(BigInt(value)) ? BigInt(value) : undefined);
  const bound = integerBound(to);
  return (value) => (value >= -bound && value < bound ? Number(value) | 0 : undefined);
}

function decimalConversion(scale: number, to: DecimalType): (unscaled: bigint) => Value | undefined {
  return (unscaled) => {
    const result = rescale(unscaled, scale, to.scale);
    return fitsPrecision(result, to.precision) ? result : undefined;
  };
}

/** From an exact number with this many fraction digits. */
function exactConversion(scale: number, to: DataType): (unscaled: bigint) => Value | undefined {
  if (to.kind === "decimal") return decimalConversion(scale, to);
  if (to.kind === "double") return (unscaled) => decimalToDouble(unscaled, scale);
  if (to.kind === "float") return (unscaled) => Math.fround(decimalToDouble(unscaled, scale));
  const divisor = powerOfTen(scale);
  return chain((unscaled: bigint) => unscaled / divisor, integerConversion(to));
}

function numericConversion(from: DataType, to: DataType): Conversion | undefined {
  if (from.kind === "decimal") return exactConversion(from.scale, to);
  if (from.kind === "timestamp") {
    if (!isIntegral(to)) return exactConversion(6, to);
    return chain((micros: bigint) => floorDivide(micros, MICROS_PER_SECOND), integerConversion(to));
  }
  if (!isNumeric(from) && from.kind !== "boolean") return undefined;
  if (to.kind === "double") return Number;
  if (to.kind === "float") return (value: number | bigint) => Math.fround(Number(value));
  if (isFloating(from)) return floatingConversion(to);
  if (to.kind === "decimal") return chain(BigInt, decimalConversion(0, to));
  return integerConversion(to);
}

function floatingConversion(to: DataType): Conversion {
  if (to.kind === "decimal") {
    return (value: number) => {
      if (!Number.isFinite(value)) return null;
      const { unscaled, scale } = doubleToDecimal(value);
      return decimalConversion(scale, to)(unscaled);
    };
  }
  const narrow = integerConversion(to);
  // The greatest BIGINT becomes 2^63 as a double, and Spark lets it come back.
  return (value: number) =>
    Number.isFinite(value) ? narrow(value === 2 ** 63 ? 2n ** 63n - 1n : Math.trunc(value)) : undefined;
}

function timestampConversion(from: DataType): Conversion | undefined {
  const checked = (micros: bigint): Value | undefined => (fitsBigint(micros) ? micros : undefined);
  if (from.kind === "date") return (days: number) => checked(timestampAt(days));
  if (isIntegral(from)) return (seconds: number | bigint) => checked(BigInt(seconds) * MICROS_PER_SECOND);
  if (from.kind === "decimal")
    return (seconds: bigint) => checked((seconds * MICROS_PER_SECOND) / powerOfTen(from.scale));
  if (!isFloating(from)) return undefined;
  return (seconds: number) => (Number.isFinite(seconds * 1e6) ? checked(BigInt(Math.trunc(seconds * 1e6))) : undefined);
}

/** As a number, an interval counts its last unit. */
function intervalConversion(from: DataType, to: DataType): Conversion | undefined {
  const [interval, other] = isInterval(to) ? [to, from] : [from, to];
  const [, last] = unitsOf(interval);
  const scale = last === "second" ? 6 : 0;
  const step = last === "second" ? 1n : UNIT_SIZES[last];
  if (from.kind === to.kind) return (value: number | bigint) => intervalValue((BigInt(value) / step) * step, to);
  if (!isIntegral(other) && other.kind !== "decimal") return undefined;
  if (interval === from) return chain((value: number | bigint) => BigInt(value) / step, exactConversion(scale, to));
  const divisor = powerOfTen(from.kind === "decimal" ? from.scale : 0);
  return (value: number | bigint) => intervalValue(divideRounding(BigInt(value) * UNIT_SIZES[last], divisor), to);
}

function nestedConversion(from: DataType, to: DataType, onFailure: OnFailure): Conversion | undefined {
  if (from.kind === "array" && to.kind === "array" && canCast(from.element, to.element)) {
    const element = caster(from.element, to.element, onFailure);
    return (items: List) => items.map(element);
  }
  if (from.kind === "map" && to.kind === "map" && canCast(from.key, to.key) && canCast(from.value, to.value)) {
    const [key, value] = [caster(from.key, to.key, onFailure), caster(from.value, to.value, onFailure)];
    return (entries: Entries) => {
      const converted = entries.map((entry): [Value, Value] => [key(entry[0]), value(entry[1])]);
      const keys = new Set(converted.map((entry) => equalityKey(entry[0])));
      return keys.size === entries.length && !keys.has(null) ? converted : undefined;
    };
  }
  if (from.kind !== "struct" || to.kind !== "struct" || from.fields.length !== to.fields.length) return undefined;
  const pairs = from.fields.map((field, index) => [field.type, present(to.fields[index], "field").type] as const);
  if (!pairs.every(([source, target]) => canCast(source, target))) return undefined;
  const fields = pairs.map(([source, target]) => caster(source, target, onFailure));
  return (values: List) => fields.map((convert, index) => convert(values[index] ?? null));
}
