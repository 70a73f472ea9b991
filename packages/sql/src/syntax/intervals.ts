import {
  type IntervalUnit,
  intervalType,
  type Literal,
  literal,
  MillraceError,
  parseInterval,
  present,
} from "@millrace/plan";
import type { Cursor } from "./cursor.ts";

/** From the largest down: each unit's size in months or microseconds, and the field of the type that holds it. */
const UNITS: readonly (readonly [name: string, size: bigint, field: IntervalUnit])[] = [
  ["YEAR", 12n, "year"],
  ["MONTH", 1n, "month"],
  ["WEEK", 604_800_000_000n, "day"],
  ["DAY", 86_400_000_000n, "day"],
  ["HOUR", 3_600_000_000n, "hour"],
  ["MINUTE", 60_000_000n, "minute"],
  ["SECOND", 1_000_000n, "second"],
  ["MILLISECOND", 1000n, "second"],
  ["MICROSECOND", 1n, "second"],
];

type Term = readonly [amount: string, unit: string];

function unitIndex(word: string): number {
  return UNITS.findIndex(([name]) => word === name || word === `${name}S`);
}

/** The literal that starts at the word INTERVAL; undefined if the word is a column's name. */
export function parseIntervalLiteral(cursor: Cursor): Literal | undefined {
  if (cursor.peek(1).kind !== "string" && termLength(cursor, 1) === 0) {
    if (cursor.peek(1).kind !== "number" && cursor.peek(1).kind !== "slot") return undefined;
    throw invalid("It takes a literal amount and a unit");
  }
  cursor.next();
  const terms: Term[] = [];
  for (let length = termLength(cursor, 0); length > 0; length = termLength(cursor, 0)) {
    const negative = length === 3 && cursor.next().key === "-";
    const amount = cursor.next().text.trim();
    terms.push([negative ? `-${amount.replace(/^\+/, "")}`.replace(/^--/, "") : amount, cursor.next().key]);
  }
  const [first] = terms;
  if (!first) return sumOf(termsIn(cursor.string()));
  return terms.length === 1 && cursor.accept("TO") ? spanning(first, cursor.name("a unit").text) : sumOf(terms);
}

/** How many tokens the amount and unit at `ahead` take; 0 if none stand there. */
function termLength(cursor: Cursor, ahead: number): number {
  const signed = ["+", "-"].includes(cursor.peek(ahead).key) ? 1 : 0;
  const { kind } = cursor.peek(ahead + signed);
  const hasUnit = unitIndex(cursor.peek(ahead + signed + 1).key) >= 0;
  return (kind === "number" || kind === "string") && hasUnit ? signed + 2 : 0;
}

function termsIn(text: string): Term[] {
  const words = text.trim().toUpperCase().split(/\s+/);
  if (words[0] === "INTERVAL") words.shift();
  return words.flatMap((word, index): Term[] => (index % 2 === 0 ? [[word, words[index + 1] ?? ""]] : []));
}

function spanning([text, first]: Term, last: string): Literal {
  const type = intervalType(first, last);
  const value = type && parseInterval(text, type);
  if (type && value !== undefined) return literal(value, type);
  throw invalid(`'${text}' is no interval of ${first} TO ${last.toUpperCase()}`);
}

function sumOf(terms: readonly Term[]): Literal {
  const total = terms.reduce((sum, term) => sum + amountOf(term), 0n);
  const used = UNITS.filter((_, index) => terms.some(([, unit]) => unitIndex(unit) === index));
  const type = intervalType(used[0]?.[2] ?? "", used.at(-1)?.[2]);
  if (!type) throw invalid("It holds either years and months, or days and smaller units");
  const months = type.kind === "yearMonthInterval";
  if (BigInt.asIntN(months ? 32 : 64, total) !== total) throw invalid("It is too long");
  return literal(months ? Number(total) : total, type);
}

function amountOf([amount, unit]: Term): bigint {
  if (unitIndex(unit) < 0) throw invalid(`"${amount}" needs a unit from YEAR to MICROSECOND`);
  const [name, size] = present(UNITS[unitIndex(unit)], "interval unit");
  const [, sign, whole, fraction = ""] = /^([+-]?)(\d{1,19})(?:\.(\d{1,9}))?$/.exec(amount) ?? [];
  if (!whole || (fraction !== "" && name !== "SECOND")) throw invalid(`"${amount}" is not a whole number`);
  const magnitude = BigInt(whole) * size + BigInt(fraction.padEnd(6, "0").slice(0, 6));
  return sign === "-" ? -magnitude : magnitude;
}

function invalid(reason: string): MillraceError {
  return new MillraceError("INVALID_LITERAL", `This INTERVAL can't be read. ${reason}.`, {
    hint: "Write it as in INTERVAL 2 HOURS or INTERVAL '1-6' YEAR TO MONTH. For a computed amount, use n * INTERVAL 1 DAY.",
  });
}
