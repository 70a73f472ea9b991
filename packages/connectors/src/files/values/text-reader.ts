import {
  caster,
  type DataType,
  isFloating,
  isNumeric,
  parseBoolean,
  parseDate,
  parseDouble,
  parseTimestamp,
  STRING,
  type Value,
} from "@millrace/plan";
import type { ReadOptions } from "../options.ts";
import { microsOf, momentReader } from "./dates.ts";
import type { Habits } from "./habits.ts";
import { fromPlain, fromShort, isCode, shortNumber, spelledNumber } from "./numbers.ts";

/** Gives undefined for what doesn't fit the type. */
export type Reader<Input> = (input: Input) => Value | undefined;

export interface Spelling {
  readonly options: ReadOptions;
  readonly habits: Habits;
  /** The type is a guess, so text that would lose something by it doesn't fit. */
  readonly guessed: boolean;
}

const NO_VALUE = /^(?:null|na|n\/a|none|\\N)?$/i;
export const NOT_FINITE = /^[+-]?(?:nan|inf|infinity)$/i;

/** Whether text stands for NULL in a column that isn't STRING. */
export function isNoValue(text: string): boolean {
  return NO_VALUE.test(text.trim());
}

/** Reads text as a type that is neither STRING nor nested. Each reader tries the plainest spelling first. */
export function textReader(type: DataType, spelling: Spelling): Reader<string> {
  if (type.kind === "binary") return caster(STRING, type);
  if (isNumeric(type)) return numberReader(type, spelling);
  if (type.kind === "date") return dateReader(spelling);
  if (type.kind === "timestamp") return timestampReader(spelling);
  if (type.kind === "boolean") {
    const other = padded((text) => parseBoolean(text) ?? (/^(on|off)$/i.test(text) ? text.length === 2 : undefined));
    return (text) => (text === "true" ? true : text === "false" ? false : other(text));
  }
  const cast = type.kind === "void" ? (): null => null : caster(STRING, type, "null");
  return padded((text) => cast(text) ?? undefined);
}

function padded(read: Reader<string>): Reader<string> {
  return (text) => (isNoValue(text) ? null : read(text.trim()));
}

function numberReader(type: DataType, { habits, guessed }: Spelling): Reader<string> {
  const [plain, short, floating] = [fromPlain(type), fromShort(type), isFloating(type)];
  const spelled = padded((text) => {
    if (floating && NOT_FINITE.test(text)) return parseDouble(text);
    const number = guessed && isCode(text) ? undefined : spelledNumber(text, habits);
    return number === undefined ? undefined : plain(number);
  });
  if (type.kind === "decimal") {
    return (text) => (Number.isNaN(shortNumber(text, habits.decimal === ".")) ? spelled(text) : plain(text));
  }
  return (text) => {
    const withPoint = floating && habits.decimal === ".";
    const number = shortNumber(text, withPoint);
    if (!Number.isNaN(number)) return short(number);
    return withPoint && /^-?(?:0|[1-9]\d{0,14})\.\d+$/.test(text) ? short(Number(text)) : spelled(text);
  };
}

export function isIsoDay(text: string): boolean {
  return text.charCodeAt(4) === 45 && text.charCodeAt(7) === 45;
}

/** A declared date may also be written as 20240131. */
function withDashes(text: string, { guessed, options }: Spelling): string {
  const byPattern = options.dateFormat !== undefined || options.timestampFormat !== undefined;
  return guessed || byPattern ? text : text.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3");
}

function dateReader(spelling: Spelling): Reader<string> {
  const { options, habits, guessed } = spelling;
  const read = momentReader(options, habits);
  const spelled = padded((text) => {
    const moment = read(withDashes(text, spelling));
    return !moment || (guessed && /[1-9]/.test(moment.time ?? "")) ? undefined : parseDate(moment.date);
  });
  if (options.dateFormat !== undefined) return spelled;
  return (text) => (text.length === 10 && isIsoDay(text) ? parseDate(text) : undefined) ?? spelled(text);
}

function timestampReader(spelling: Spelling): Reader<string> {
  const { options, habits } = spelling;
  const read = momentReader(options, habits);
  const spelled = padded((text) => {
    const moment = read(withDashes(text, spelling));
    return moment ? microsOf(moment, options.timeZone) : isIsoDay(text) ? parseTimestamp(text) : undefined;
  });
  if ((options.timestampFormat ?? options.dateFormat ?? options.timeZone) !== undefined) return spelled;
  return (text) => (isIsoDay(text) ? parseTimestamp(text) : undefined) ?? spelled(text);
}
