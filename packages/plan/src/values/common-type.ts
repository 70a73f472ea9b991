import {
  arrayType,
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimalType,
  type Field,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  MAX_DECIMAL_PRECISION,
  mapType,
  structType,
  TIMESTAMP,
  VOID,
} from "../data-type.ts";
import { sameName } from "../names.ts";
import { isInterval, widerInterval } from "./interval.ts";

const INTEGER_DIGITS: Readonly<Record<string, number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 20 };

/** The narrowest type that all of these convert to implicitly, by Spark's ANSI rules. VOID for none. */
export function commonType(types: readonly DataType[]): DataType | undefined {
  return types.reduce<DataType | undefined>((common, type) => common && widerType(common, type), VOID);
}

/** The DECIMAL that holds every value of an integral or DECIMAL type. */
export function asDecimalType(type: DataType): DecimalType {
  return type.kind === "decimal" ? type : decimalType(INTEGER_DIGITS[type.kind] ?? MAX_DECIMAL_PRECISION, 0);
}

export function isDatetime(type: DataType): boolean {
  return type.kind === "date" || type.kind === "timestamp";
}

function widerType(left: DataType, right: DataType): DataType | undefined {
  if (left.kind === "void" || left === right) return right;
  if (right.kind === "void") return left;
  if (isNested(left) || isNested(right)) return widerNested(left, right);
  if (isNumeric(left) && isNumeric(right)) return widerNumber(left, right);
  if (left.kind === right.kind) return isInterval(left) ? widerInterval(left, right) : left;
  if (isDatetime(left) && isDatetime(right)) return TIMESTAMP;
  const other = left.kind === "string" ? right : right.kind === "string" ? left : undefined;
  if (!other || isInterval(other)) return undefined;
  return isIntegral(other) ? BIGINT : isNumeric(other) ? DOUBLE : other;
}

function widerNumber(left: DataType, right: DataType): DataType {
  if (left.kind === "bigint" && right.kind === "bigint") return left.asBigInt ? left : right;
  if (isFloating(left) || isFloating(right)) return left.kind === right.kind ? left : DOUBLE;
  const [a, b] = [asDecimalType(left), asDecimalType(right)];
  if (isIntegral(left) && isIntegral(right)) return a.precision >= b.precision ? left : right;
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale);
  const scale = Math.min(Math.max(a.scale, b.scale), MAX_DECIMAL_PRECISION - whole);
  return decimalType(whole + scale, scale);
}

function widerNested(left: DataType, right: DataType): DataType | undefined {
  if (left.kind === "array" && right.kind === "array") {
    const element = widerType(left.element, right.element);
    return element && arrayType(element);
  }
  if (left.kind === "map" && right.kind === "map") {
    const [key, value] = [widerType(left.key, right.key), widerType(left.value, right.value)];
    return key && value && mapType(key, value);
  }
  if (left.kind !== "struct" || right.kind !== "struct" || left.fields.length !== right.fields.length) return undefined;
  const fields = left.fields.flatMap(({ name, type }, index): Field[] => {
    const other = right.fields[index];
    const wider = other && sameName(name, other.name) && widerType(type, other.type);
    return wider ? [{ name, type: wider }] : [];
  });
  return fields.length === left.fields.length ? structType(fields) : undefined;
}
