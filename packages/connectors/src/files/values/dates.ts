import { datetimePattern, formatTimestamp, parseTimestamp } from "@millrace/plan";
import type { ReadOptions } from "../options.ts";
import { type Habits, Undecided } from "./habits.ts";

/** A date, and perhaps a time, in the forms that CAST reads. */
export interface Moment {
  readonly date: string;
  readonly time: string | undefined;
  readonly zone: string | undefined;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const LONGEST_MOMENT = 80;

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME =
  /(?:T|,? +(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(Z|(?:UTC|GMT)?[+-][\d:]+|UTC|GMT)?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[ /-]?([a-z]{3,9})\.?,?[ /-]?(\d{4})$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[ -]+(\d\d?)(?:st|nd|rd|th)?,?[ -](\d{4})$/i;

/** Reads the usual spellings that have a four-digit year. It doesn't check that the day exists. */
export function spelledMoment(written: string, habits: Habits): Moment | undefined {
  if (written.length > LONGEST_MOMENT) return undefined;
  const text = written.replace(/[\u00a0\u202f]/g, " ").replace(WEEKDAY, "");
  const clock = TIME.exec(text);
  const date = spelledDate(clock ? text.slice(0, clock.index) : text, habits);
  if (date === undefined) return undefined;
  if (!clock) return { date, time: undefined, zone: undefined };
  const [, hours, minutes, seconds = "00", fraction = "0", half, zone] = clock;
  if (half && (Number(hours) > 12 || Number(hours) === 0)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return { date, time: `${hour}:${minutes}:${seconds}.${fraction}`, zone: zone?.toUpperCase() };
}

function spelledDate(text: string, habits: Habits): string | undefined {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return `${yearFirst[1]}-${yearFirst[3]}-${yearFirst[4]}`;
  const [whole, first, mark, second, year] = YEAR_LAST.exec(text) ?? [];
  if (whole === text) {
    const dayFirst = habits.dayFirst ?? (mark === "." || Number(first) === Number(second) ? true : undefined);
    if (dayFirst === undefined && Math.min(Number(first), Number(second)) <= 12) throw new Undecided("dayFirst", text);
    return dayFirst ? `${year}-${second}-${first}` : `${year}-${first}-${second}`;
  }
  const [dayThenName, nameThenDay] = [DAY_THEN_NAME.exec(text), NAME_THEN_DAY.exec(text)];
  const name = (dayThenName?.[2] ?? nameThenDay?.[1])?.toLowerCase();
  const month = name === undefined ? 0 : MONTHS.findIndex((candidate) => candidate.startsWith(name)) + 1;
  return month === 0
    ? undefined
    : `${(dayThenName ?? nameThenDay)?.[3]}-${month}-${dayThenName?.[1] ?? nameThenDay?.[2]}`;
}

/** Whether the text proves that its writer puts the day first, or the month. */
export function provenDayFirst(text: string): boolean | undefined {
  const [, first, mark, second] = YEAR_LAST.exec(text.replace(WEEKDAY, "")) ?? [];
  const [dayFirst, monthFirst] = [Number(first) > 12, Number(second) > 12];
  return mark === "." || dayFirst === monthFirst ? undefined : dayFirst;
}

/** Reads by `timestampFormat` or `dateFormat`, and otherwise by the usual spellings. */
export function momentReader(options: ReadOptions, habits: Habits): (text: string) => Moment | undefined {
  const patterns = [options.timestampFormat, options.dateFormat].flatMap((pattern) => {
    if (pattern === undefined) return [];
    const letters = pattern.replace(/'[^']*'/g, "");
    return [{ pattern: datetimePattern(pattern), timed: /[HhKk]/.test(letters), zoned: /[XxZzVO]/.test(letters) }];
  });
  return (text) => {
    for (const { pattern, timed, zoned } of patterns) {
      const micros = pattern.parse(text);
      if (micros === undefined) continue;
      const [date = "", time] = formatTimestamp(micros).slice(0, -1).split("T");
      return { date, time: timed ? time : undefined, zone: zoned ? "Z" : undefined };
    }
    return spelledMoment(text, habits);
  };
}

/** `localZone` is for a moment that names none. */
export function microsOf({ date, time = "0:00:00", zone }: Moment, localZone = "Z"): bigint | undefined {
  return parseTimestamp(`${date} ${time} ${zone ?? localZone}`);
}
