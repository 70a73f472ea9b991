import { type DataType, type DecimalType, parseBigint, parseDecimal, type Value } from "@millrace/plan";
import { type DecimalMark, type Habits, Undecided } from "./habits.ts";

const SHAPES: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^(?=\.?\d)(\d*|[1-9]\d{0,2}([, '’])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d{1,4})?$/i,
  ",": /^(?=\d)(\d*|[1-9]\d{0,2}([. '’])\d{3}(?:\2\d{3})*)(?:,(\d+))?(e[+-]?\d{1,4})?$/i,
};
const LONGEST_NUMBER = 1100;

/** A number as people write it, in the form `-1234.5e6`. Undefined if it is none with this decimal mark. */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const [sign, body] = signed(text);
  const match = SHAPES[mark].exec(body);
  if (!match) return undefined;
  const [, whole = "", , fraction, exponent = ""] = match;
  return `${sign}${whole.replace(/\D/g, "") || "0"}${fraction ? `.${fraction}` : ""}${exponent.toLowerCase()}`;
}

/** Takes off the sign, however it is written, and a currency symbol. */
function signed(written: string): [sign: string, body: string] {
  if (/^\d[\d.,]*$/.test(written)) return ["", written];
  const text = written
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[\u00a0\u2009\u202f]/g, " ")
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/^([-+(]?)[$€£¥₹] ?| ?[$€£¥₹](?=\)?$)/, "$1")
    .trim();
  const negative = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(text);
  return negative ? ["-", negative[1] ?? negative[2] ?? negative[3] ?? ""] : ["", text.replace(/^\+/, "")];
}

/** The decimal mark that the text proves its writer uses, if it proves one. */
export function provenMark(text: string): DecimalMark | undefined {
  const [point, comma] = [plainNumber(text, "."), plainNumber(text, ",")];
  return (point === undefined) === (comma === undefined) ? undefined : point === undefined ? "," : ".";
}

/** `plainNumber` by the file's habit. */
export function spelledNumber(text: string, habits: Habits): string | undefined {
  if (habits.decimal) return plainNumber(text, habits.decimal);
  const point = plainNumber(text, ".");
  if (point === plainNumber(text, ",")) return point;
  throw new Undecided("decimal", text);
}

/** Such as the postcode 00501 or the phone number +4930123, which would lose something as a number. */
export function isCode(text: string): boolean {
  return /^(?:-?0\d|\+\d+$)/.test(text);
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));

/** The quick way: at most 15 plain digits, with no leading zero, and a point only if `withPoint`. NaN otherwise. */
export function shortNumber(text: string, withPoint: boolean): number {
  const { length } = text;
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  if (length === start || length > 15) return Number.NaN;
  let digits = 0;
  let point = -1;
  for (let index = start; index < length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === -2 && withPoint && point < 0 && index > start) point = index;
    else return Number.NaN;
  }
  if (text.charCodeAt(start) === 48 && length > start + 1 && point !== start + 1) return Number.NaN;
  // One division of two exact doubles is correctly rounded.
  const value = point < 0 ? digits : digits / (POWERS_OF_TEN[length - point - 1] ?? Number.NaN);
  return start === 1 ? -value : value;
}

const WIDEST_INTEGER: DecimalType = { kind: "decimal", precision: 38, scale: 0 };
const INTEGER_BOUNDS: Partial<Record<DataType["kind"], number>> = { tinyint: 2 ** 7, smallint: 2 ** 15, int: 2 ** 31 };

/** From a short number to a value of an integer or floating type. */
export function fromShort(type: DataType): (number: number) => Value | undefined {
  if (type.kind === "bigint") return BigInt;
  if (type.kind === "float") return Math.fround;
  const bound = INTEGER_BOUNDS[type.kind];
  if (bound === undefined) return (number) => number;
  return (number) => (number >= -bound && number < bound ? number | 0 : undefined);
}

/** From a plain number to a value of a numeric type. Only a fraction, and only for a floating type, is ever rounded. */
export function fromPlain(type: DataType): (plain: string) => Value | undefined {
  if (type.kind === "decimal") return (plain) => exactDecimal(plain, type);
  const narrow = fromShort(type);
  if (type.kind === "double" || type.kind === "float") {
    return (plain) => {
      const value = holdsAsDouble(plain) ? narrow(Number(plain)) : undefined;
      return Number.isFinite(value) ? value : undefined;
    };
  }
  return (plain) => {
    const whole = parseBigint(plain) ?? parseBigint(String(exactDecimal(plain, WIDEST_INTEGER)));
    return whole === undefined || type.kind === "bigint" ? whole : narrow(Number(whole));
  };
}

/** False for a whole number that would come back as another. */
export function holdsAsDouble(plain: string): boolean {
  if (plain.length < 16 || /[.e]/i.test(plain)) return true;
  const value = Number(plain);
  return Number.isFinite(value) && (String(value) === plain || BigInt(value) === BigInt(plain));
}

function exactDecimal(plain: string, type: DecimalType): bigint | undefined {
  const point = plain.indexOf(".");
  const simple = !plain.includes("e") && !plain.includes("E") && (point < 0 || plain.length - point - 1 <= type.scale);
  return simple || scaleOf(plain) <= type.scale ? parseDecimal(plain, type) : undefined;
}

/** How many fraction digits a plain number needs. */
function scaleOf(plain: string): number {
  const [mantissa = "", exponent = "0"] = plain.toLowerCase().split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  const digits = whole + fraction;
  const last = digits.search(/[1-9]0*$/);
  return last < 0 ? 0 : last + 1 - whole.length - Number(exponent);
}
