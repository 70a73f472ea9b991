import { MillraceError } from "../error.ts";
import { civilDate, dayOfTimestamp, timeOfDay } from "./calendar.ts";
import { excerpt } from "./form.ts";
import { memoize } from "./memo.ts";
import { type Moment, type PatternField, patternField } from "./pattern-fields.ts";
import { patternParser } from "./pattern-parser.ts";

/** One of Spark's datetime patterns, such as `yyyy-MM-dd HH:mm`, in UTC and US English. */
export interface DatetimePattern {
  format(micros: bigint): string;
  /** Microseconds, or undefined unless all of the text fits. Throws if the pattern can only format. */
  parse(text: string): bigint | undefined;
}

/** Literal text, a run of one letter, or a section in square brackets that the text may lack. */
export type PatternPart = string | PatternField | readonly PatternPart[];

const MAX_PATTERN_LENGTH = 1000;

export const datetimePattern: (pattern: string) => DatetimePattern = memoize((pattern: string) => {
  const parts = readPattern(pattern);
  const write = writerOf(parts);
  let parse: DatetimePattern["parse"] | undefined;
  return {
    format(micros: bigint): string {
      const days = dayOfTimestamp(micros);
      return write({ days, date: civilDate(days), time: timeOfDay(micros) });
    },
    parse(text: string): bigint | undefined {
      parse ??= patternParser(parts, (reason) => invalidPattern(pattern, reason));
      return parse(text);
    },
  };
});

function readPattern(pattern: string): PatternPart[] {
  if (pattern.length > MAX_PATTERN_LENGTH)
    throw invalidPattern(pattern, `it is over ${MAX_PATTERN_LENGTH} characters long`);
  const whole: PatternPart[] = [];
  const open: PatternPart[][] = [];
  for (const [token, letter] of pattern.matchAll(/([A-Za-z])\1*|'(?:[^']|'')*'|./gs)) {
    const parts = open.at(-1) ?? whole;
    if (letter) {
      const field = patternField(letter, token.length);
      if (!field) throw invalidPattern(pattern, `"${token}" is not a field that Spark allows`);
      parts.push(field);
    } else if (token === "[") {
      const section: PatternPart[] = [];
      parts.push(section);
      open.push(section);
    } else if (token === "]") {
      if (!open.pop()) throw invalidPattern(pattern, 'a "]" has no "["');
    } else if (token === "'") throw invalidPattern(pattern, "a quote is not closed");
    else if ("{}#".includes(token)) throw invalidPattern(pattern, `"${token}" is reserved`);
    else if (token.startsWith("'")) parts.push(token === "''" ? "'" : token.slice(1, -1).replaceAll("''", "'"));
    else parts.push(token);
  }
  return whole;
}

function writerOf(part: PatternPart): (moment: Moment) => string {
  if (typeof part === "string") return () => part;
  if ("write" in part) return part.write;
  const writers = part.map(writerOf);
  return (moment) => {
    let text = "";
    for (const write of writers) text += write(moment);
    return text;
  };
}

function invalidPattern(pattern: string, reason: string): MillraceError {
  return new MillraceError(
    "INVALID_DATETIME_PATTERN",
    `Can't use the datetime pattern "${excerpt(pattern)}": ${reason}.`,
    {
      hint: "Write it as in \"yyyy-MM-dd'T'HH:mm:ss.SSSXXX\", with literal letters in single quotes.",
    },
  );
}
