import {
  BIGINT,
  BINARY,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FALSE,
  FLOAT,
  INT,
  type Literal,
  literal,
  MAX_DECIMAL_PRECISION,
  MillraceError,
  parseDate,
  parseTimestamp,
  SMALLINT,
  stringLiteral,
  TIMESTAMP,
  TINYINT,
  TRUE,
  typeName,
  VOID,
} from "@millrace/plan";
import type { Cursor } from "./cursor.ts";
import { parseIntervalLiteral } from "./intervals.ts";
import { placed } from "./script.ts";

/** The literal or interpolated value that comes next, if one does. A minus sign belongs to its number. */
export function parseLiteral(cursor: Cursor): Literal | undefined {
  return placed(cursor.script, cursor.at, () => {
    const { kind, key, at } = cursor.peek();
    if (kind === "string") return stringLiteral(cursor.string());
    if (kind === "number") return numberLiteral(cursor.next().text);
    if (kind === "slot") return parameter(cursor, at);
    if (key === "-" && cursor.peek(1).kind === "number") return numberLiteral(cursor.next().text + cursor.next().text);
    if (key === "INTERVAL") return parseIntervalLiteral(cursor);
    if (key === "NULL" || key === "TRUE" || key === "FALSE") {
      cursor.next();
      return key === "NULL" ? literal(null, VOID) : key === "TRUE" ? TRUE : FALSE;
    }
    if (cursor.peek(1).kind !== "string" || !/^(X|DATE|TIMESTAMP(_[LN]TZ)?)$/.test(key)) return undefined;
    cursor.next();
    return typedLiteral(key, cursor.string());
  });
}

function parameter(cursor: Cursor, at: number): Literal {
  const value = cursor.script.slots.get(at);
  cursor.next();
  if (value?.kind === "value") return value.literal;
  throw new MillraceError("MISPLACED_DATASET", "A dataset is interpolated where a value is needed.", {
    hint: "Put it after FROM or JOIN, with an alias to qualify its columns.",
  });
}

function typedLiteral(keyword: string, text: string): Literal {
  if (keyword === "X") {
    if (!/^[\da-f]*$/i.test(text)) throw invalid(`X'${text}'`, BINARY, "Write hexadecimal digits.");
    return literal(Uint8Array.from(Buffer.from(text.length % 2 === 0 ? text : `0${text}`, "hex")), BINARY);
  }
  const [type, value] = keyword === "DATE" ? [DATE, parseDate(text)] : [TIMESTAMP, parseTimestamp(text)];
  if (value !== undefined) return literal(value, type);
  throw invalid(`'${text}'`, type, "Write a real date, as in '2024-01-31' or '2024-01-31 10:00:00'.");
}

const INTEGER_TYPES: readonly (readonly [suffixes: readonly string[], bits: number, type: DataType])[] = [
  [["Y"], 8, TINYINT],
  [["S"], 16, SMALLINT],
  [[""], 32, INT],
  [["", "L"], 64, BIGINT],
];

const WIDER_TYPE = "Use a wider type, such as DOUBLE with the suffix D.";

function numberLiteral(text: string): Literal {
  const [, whole = "", fraction, exponent, suffix = ""] =
    /^(-?\d*)(?:\.(\d*))?(?:E([+-]?\d+))?(\D*)$/.exec(text.toUpperCase()) ?? [];
  if (suffix === "F" || suffix === "D" || (suffix === "" && exponent !== undefined)) {
    const double = Number.parseFloat(text);
    const [value, type] = suffix === "F" ? [Math.fround(double), FLOAT] : [double, DOUBLE];
    if (Number.isFinite(value)) return literal(value, type);
    throw invalid(text, type, "It is out of range.");
  }
  const candidates = INTEGER_TYPES.filter(([suffixes]) => suffixes.includes(suffix));
  if (fraction === undefined && exponent === undefined && whole.length <= MAX_DECIMAL_PRECISION) {
    const value = BigInt(whole);
    const type = candidates.find(([, bits]) => BigInt.asIntN(bits, value) === value)?.[2];
    if (type) return literal(type === BIGINT ? value : Number(value), type);
  }
  if (suffix !== "" && suffix !== "BD") throw invalid(text, candidates[0]?.[2] ?? INT, WIDER_TYPE);
  return decimalLiteral(text, whole + (fraction ?? ""), (fraction?.length ?? 0) - Number(exponent ?? 0));
}

function decimalLiteral(text: string, digits: string, writtenScale: number): Literal {
  const [scale, zeros] = [Math.max(writtenScale, 0), Math.max(-writtenScale, 0)];
  const precision = Math.max(digits.replace(/^-?0*/, "").length + zeros, scale, 1);
  if (precision > MAX_DECIMAL_PRECISION) throw invalid(text, decimalType(MAX_DECIMAL_PRECISION, 0), WIDER_TYPE);
  return literal(BigInt(digits + "0".repeat(zeros)), decimalType(precision, scale));
}

function invalid(text: string, type: DataType, hint: string): MillraceError {
  return new MillraceError("INVALID_LITERAL", `${text.slice(0, 80)} is not a valid ${typeName(type)}.`, { hint });
}
