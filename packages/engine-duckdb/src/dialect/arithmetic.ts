import { argument, type ExpressionWriter } from "@millrace/engine";
import { type Call, type DecimalType, decimalType, isFloating, isIntegral, isNumeric } from "@millrace/plan";
import { beyond, unless } from "./guard.ts";
import { literal } from "./literals.ts";
import { castTo } from "./storage.ts";

const NARROW_DIGITS = 18;

/** DuckDB checks integers for overflow as Spark does. Zero divisors and decimals near 38 digits go to JavaScript. */
export function arithmetic(call: Call, writer: ExpressionWriter): string | undefined {
  const { name, type, args } = call;
  const [first, second] = args;
  if (!first || args.length > 2) return undefined;
  const [a, b] = args.map((arg) => writer.value(arg));
  if (!a) return undefined;
  if (!second || !b) return isNumeric(first.type) ? ofOneNumber(call, a, writer) : undefined;
  if (type.kind === "decimal") {
    if (first.type.kind !== "decimal" || second.type.kind !== "decimal") return undefined;
    return ofDecimals(call, type, { sql: a, type: first.type }, { sql: b, type: second.type }, writer);
  }
  if ((name === "+" || name === "-") && args.every((arg) => /^(timestamp|dayTimeInterval)$/.test(arg.type.kind))) {
    const doubt = args.map((arg) => beyond(writer.value(arg), 2n ** 61n, arg.type)).join(" OR ");
    return unless(doubt, `(${a} ${name} ${b})`, call, writer);
  }
  if (!args.every((arg) => arg.type.kind === type.kind) || !isNumeric(type)) return undefined;
  const dividing = (sql: string): string | undefined => {
    if (second.kind === "literal" && Number(second.value) > 0) return sql;
    return unless(isIntegral(type) ? `${b} IN (0, -1)` : `${b} = 0`, sql, call, writer);
  };
  switch (name) {
    case "+":
    case "-":
    case "*":
    case "&":
    case "|":
      return `(${a} ${name} ${b})`;
    case "/":
      return dividing(`(${a} / ${b})`);
    case "div":
      return dividing(`(${a} // ${b})`);
    case "%":
      return isIntegral(type) ? dividing(`(${a} % ${b})`) : undefined;
    case "pmod":
      return isIntegral(type)
        ? unless(`${b} <= 0`, `CASE WHEN ${a} % ${b} < 0 THEN ${a} % ${b} + ${b} ELSE ${a} % ${b} END`, call, writer)
        : undefined;
    default:
      return undefined;
  }
}

function ofOneNumber(call: Call, value: string, writer: ExpressionWriter): string | undefined {
  const { type } = argument(call, 0);
  switch (call.name) {
    case "negative":
      return `(- ${value})`;
    case "abs":
      return `abs(${value})`;
    case "~":
      return `(~ ${value})`;
    case "isnan":
      return isFloating(type) ? `coalesce(isnan(${value}), FALSE)` : undefined;
    case "sqrt":
      return unless(`${value} < 0`, `sqrt(${value})`, call, writer);
    case "floor":
    case "ceil": {
      if (type.kind === "bigint") return value;
      const sql = castTo(`${call.name}(${value})`, call.type);
      if (type.kind === "decimal") return sql;
      return type.kind === "double" ? unless(beyond(value, 2n ** 62n, type), sql, call, writer) : undefined;
    }
    default:
      return undefined;
  }
}

interface Operand {
  readonly sql: string;
  readonly type: DecimalType;
}

function ofDecimals(
  call: Call,
  type: DecimalType,
  a: Operand,
  b: Operand,
  writer: ExpressionWriter,
): string | undefined {
  /** The SQL, for operands of at most so many digits. */
  const within = (digits: (operand: Operand) => number, sql: string): string | undefined => {
    const long = [a, b].filter((operand) => operand.type.precision > digits(operand));
    if (long.some((operand) => digits(operand) < 1)) return undefined;
    const doubts = long.map((operand) => beyond(operand.sql, 10n ** BigInt(digits(operand)) - 1n, operand.type));
    return long.length === 0 ? sql : unless(doubts.join(" OR "), sql, call, writer);
  };
  switch (call.name) {
    case "+":
    case "-": {
      if (type.scale !== Math.max(a.type.scale, b.type.scale)) return undefined;
      const sql = castTo(`${castTo(a.sql, type)} ${call.name} ${castTo(b.sql, type)}`, type);
      return within((operand) => type.precision - 1 - type.scale + operand.type.scale, sql);
    }
    case "*": {
      if (type.scale !== a.type.scale + b.type.scale || type.scale >= type.precision) return undefined;
      const digits = a.type.precision + b.type.precision;
      // Left to itself, DuckDB keeps the product of two 64-bit decimals in 64 bits.
      const left = digits > NARROW_DIGITS ? castTo(a.sql, decimalType(38, a.type.scale)) : a.sql;
      const most = digits <= type.precision ? digits : Math.floor(type.precision / 2);
      return within(() => most, castTo(`${left} * ${b.sql}`, type));
    }
    case "/":
      return quotient(call, type, a, b, writer);
    default:
      return undefined;
  }
}

/** DuckDB divides decimals as doubles, so their digits are divided as 128-bit integers, and rounded half up. */
function quotient(call: Call, type: DecimalType, a: Operand, b: Operand, writer: ExpressionWriter): string | undefined {
  const shift = type.scale + b.type.scale - a.type.scale;
  const fits = a.type.precision + shift <= Math.min(type.precision, 37) && type.scale < 38;
  if (shift < 0 || !fits || [a, b].some(({ type: own }) => own.precision + own.scale > 37)) return undefined;
  const digits = ({ sql, type: own }: Operand): string =>
    `CAST(${castTo(sql, decimalType(38, own.scale))} * ${10n ** BigInt(own.scale)} AS HUGEINT)`;
  const magnitude = `(abs(${digits(a)}) * ${2n * 10n ** BigInt(shift)} // abs(${digits(b)}) + 1) // 2`;
  const unit = literal(1n, decimalType(type.scale + 1, type.scale));
  const sql = castTo(`CAST(${magnitude} * sign(${a.sql}) * sign(${b.sql}) AS DECIMAL(38,0)) * ${unit}`, type);
  return unless(`${b.sql} = 0`, sql, call, writer);
}
