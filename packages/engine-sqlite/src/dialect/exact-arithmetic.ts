import { argument, type ExpressionWriter } from "@millrace/engine";
import { type Call, type Cast, type DataType, type Expr, isIntegral } from "@millrace/plan";
import { isWideDecimal } from "./storage.ts";

/**
 * Integer SQL for a tree of exact arithmetic, which is right unless one of `doubts` is true or, where it
 * `mayOverflow`, it gives a REAL. SQLite turns to REAL past 64 bits, and stays there through later operators.
 */
interface Unchecked {
  readonly sql: string;
  readonly doubts: readonly string[];
  readonly mayOverflow: boolean;
  /** Whether its SQL can be written several times. */
  readonly repeatable: boolean;
}

const LONGEST = 1000;
const BITS: Readonly<Record<string, bigint>> = {
  tinyint: 7n,
  smallint: 15n,
  int: 31n,
  date: 31n,
  yearMonthInterval: 31n,
};
const WHOLE_DIGITS: Readonly<Record<string, number>> = { boolean: 1, tinyint: 3, smallint: 5, int: 10, bigint: 19 };

/** Arithmetic on integers, DECIMALs and microseconds, and casts among them. In doubt, JavaScript decides. */
export function exactArithmetic(expr: Call | Cast, writer: ExpressionWriter): string | undefined {
  const tree = operation(expr, writer);
  if (!tree) return undefined;
  const doubts = tree.mayOverflow ? [`typeof(${tree.sql}) = 'real'`, ...tree.doubts] : tree.doubts;
  if (doubts.length === 0) return tree.sql;
  return tree.repeatable
    ? `CASE WHEN ${doubts.join(" OR ")} THEN ${writer.hosted(expr)} ELSE ${tree.sql} END`
    : undefined;
}

function isExact(type: DataType): boolean {
  return isIntegral(type) || type.kind === "decimal";
}

function scaleOf(type: DataType): number {
  return type.kind === "decimal" ? type.scale : 0;
}

function wholeDigits(type: DataType): number {
  return type.kind === "decimal" ? type.precision - type.scale : (WHOLE_DIGITS[type.kind] ?? 0);
}

function operand(expr: Expr, writer: ExpressionWriter): Unchecked {
  const sql = writer.value(expr);
  const tree = expr.kind === "call" || expr.kind === "cast" ? operation(expr, writer) : undefined;
  return tree?.repeatable ? tree : { sql, doubts: [], mayOverflow: false, repeatable: writer.repeatable(expr) };
}

function operation(expr: Call | Cast, writer: ExpressionWriter): Unchecked | undefined {
  const tree = expr.kind === "cast" ? conversion(expr, writer) : calculation(expr, writer);
  return tree && { ...tree, repeatable: tree.repeatable && tree.sql.length + tree.doubts.join().length < LONGEST };
}

function calculation(call: Call, writer: ExpressionWriter): Unchecked | undefined {
  const { name, type } = call;
  if (!isExact(type) && !["timestamp", "dayTimeInterval", "date"].includes(type.kind)) return undefined;
  const at = (index: number): Unchecked => operand(argument(call, index), writer);
  const scales = call.args.map((arg) => scaleOf(arg.type));
  const aligned = (index: number): Unchecked | undefined =>
    shifted(at(index), Math.max(...scales) - (scales[index] ?? 0));
  const zero: Unchecked = { sql: "0", doubts: [], mayOverflow: false, repeatable: true };
  switch (name) {
    case "+":
    case "-":
    case "%":
      return Math.max(...scales) === scaleOf(type) ? binary(aligned(0), name, aligned(1), type) : undefined;
    case "*":
      return (scales[0] ?? 0) + (scales[1] ?? 0) === scaleOf(type) ? binary(at(0), "*", at(1), type) : undefined;
    case "div":
      return binary(aligned(0), "/", aligned(1), type);
    case "negative":
      return binary(zero, "-", at(0), type);
    case "abs": {
      const value = at(0);
      return value.repeatable
        ? binary(value, "*", { ...value, sql: `sign(${value.sql})`, doubts: [] }, type)
        : undefined;
    }
    case "round":
      return rounded(call, at(0));
    case "timestamp_millis":
      return binary(at(0), "*", { ...zero, sql: "1000" }, type);
    case "date_add":
      return binary(at(0), "+", at(1), type);
    case "datediff":
      return call.args.length === 2 ? binary(at(0), "-", at(1), type) : undefined;
    default:
      return undefined;
  }
}

/** Rounding that only drops fraction digits. Its type has a digit to spare for a carry. */
function rounded(call: Call, value: Unchecked): Unchecked | undefined {
  const [from, places] = [argument(call, 0).type, argument(call, 1)];
  if (places.kind !== "literal" || places.value === null || Number(places.value) < 0) return undefined;
  const dropped = scaleOf(from) - scaleOf(call.type);
  if (dropped === 0) return value;
  const result = shortened(value, dropped, true);
  return result && { ...result, mayOverflow: result.mayOverflow || isWideDecimal(from) };
}

function binary(
  left: Unchecked | undefined,
  operator: string,
  right: Unchecked | undefined,
  type: DataType,
): Unchecked | undefined {
  if (!left || !right) return undefined;
  const sql = `(${left.sql} ${operator} ${right.sql})`;
  const byZero = (operator === "/" || operator === "%") && !/^[1-9]\d*$/.test(right.sql) ? [`${right.sql} = 0`] : [];
  // A DECIMAL's type has room for any result of operands that fit theirs.
  const roomy = Object.hasOwn(BITS, type.kind) || (type.kind === "decimal" && !isWideDecimal(type) && operator !== "%");
  return {
    sql,
    doubts: [...left.doubts, ...right.doubts, ...byZero, ...(type.kind === "decimal" ? [] : outOfRange(sql, type))],
    mayOverflow: left.mayOverflow || right.mayOverflow || !roomy,
    repeatable: left.repeatable && right.repeatable,
  };
}

function outOfRange(sql: string, type: DataType): string[] {
  const bits = BITS[type.kind];
  if (bits !== undefined) return [`${sql} NOT BETWEEN ${-(1n << bits)} AND ${(1n << bits) - 1n}`];
  if (type.kind !== "decimal" || isWideDecimal(type)) return [];
  return [`${sql} NOT BETWEEN -${"9".repeat(type.precision)} AND ${"9".repeat(type.precision)}`];
}

/** The value with more fraction digits. */
function shifted(tree: Unchecked, digits: number): Unchecked | undefined {
  if (digits === 0) return tree;
  return digits > 18 ? undefined : { ...tree, sql: `(${tree.sql} * ${10n ** BigInt(digits)})` };
}

function conversion({ input, type: to }: Cast, writer: ExpressionWriter): Unchecked | undefined {
  const from = input.type;
  if (from.kind === "bigint" && to.kind === "timestamp") {
    const micros = shifted(operand(input, writer), 6);
    return micros && { ...micros, mayOverflow: true };
  }
  if (!(isExact(from) || from.kind === "boolean") || !isExact(to)) return undefined;
  const tree = operand(input, writer);
  const gained = scaleOf(to) - scaleOf(from);
  const scaled = gained >= 0 ? shifted(tree, gained) : shortened(tree, -gained, to.kind === "decimal");
  if (!scaled) return undefined;
  const fits =
    gained >= 0 &&
    (isIntegral(to) === isIntegral(from) || to.kind === "decimal"
      ? wholeDigits(from) <= wholeDigits(to)
      : wholeDigits(from) < wholeDigits(to));
  const passes64Bits = gained === 0 ? false : isWideDecimal(from) || wholeDigits(from) + scaleOf(to) > 18;
  const beyond = gained === 0 && isWideDecimal(from) && !fits ? [`typeof(${tree.sql}) = 'text'`] : [];
  return {
    ...scaled,
    doubts: [...scaled.doubts, ...beyond, ...(fits ? [] : outOfRange(scaled.sql, to))],
    mayOverflow: scaled.mayOverflow || passes64Bits,
  };
}

/** The value with fewer fraction digits: rounded half up, or cut. */
function shortened(tree: Unchecked, digits: number, round: boolean): Unchecked | undefined {
  if (digits > 18 || (round && !tree.repeatable)) return undefined;
  const divisor = 10n ** BigInt(digits);
  const dividend = round ? `(${tree.sql} + sign(${tree.sql}) * ${divisor / 2n})` : tree.sql;
  return { ...tree, sql: `(${dividend} / ${divisor})` };
}
