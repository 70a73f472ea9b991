import { civilDate, dayOfTimestamp, timeOfDay, timestampAt, validEpochDay } from "./calendar.ts";
import { fitsBigint, trimBlanks } from "./number-text.ts";
import { findTimeZone, fromLocalTime } from "./time-zone.ts";

const DASH = 45;
const DOT = 46;
const COLON = 58;

const DATE_TEXT = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const TIMESTAMP_TEXT =
  /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?)?)?)?$/s;

/** Days since 1970, as CAST reads them: `2024`, `2024-1`, `2024-01-31`, or a date followed by a time. */
export function parseDate(text: string): number | undefined {
  const days = text.length === 10 ? isoDate(text) : undefined;
  if (days !== undefined) return days;
  const match = DATE_TEXT.exec(trimBlanks(text));
  return match ? validEpochDay(Number(match[1]), Number(match[2] ?? 1), Number(match[3] ?? 1)) : undefined;
}

/** Microseconds since 1970, as CAST reads them. Without a zone, the time is in UTC. */
export function parseTimestamp(text: string): bigint | undefined {
  return isoTimestamp(text) ?? looseTimestamp(trimBlanks(text));
}

/** NaN unless every character is a digit. */
function digitsAt(text: string, start: number, count: number): number {
  let value = 0;
  for (let index = start; index < start + count; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (!(digit >= 0 && digit <= 9)) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

function isoDate(text: string): number | undefined {
  if (text.charCodeAt(4) !== DASH || text.charCodeAt(7) !== DASH) return undefined;
  return validEpochDay(digitsAt(text, 0, 4), digitsAt(text, 5, 2), digitsAt(text, 8, 2));
}

function isoTimestamp(text: string): bigint | undefined {
  const days = isoDate(text);
  if (days === undefined) return undefined;
  if (text.length === 10) return timestampAt(days);
  if ((text[10] !== "T" && text[10] !== " ") || text.charCodeAt(13) !== COLON || text.charCodeAt(16) !== COLON)
    return undefined;
  let end = text.length;
  let offset = 0;
  const sign = text[end - 6];
  if (text[end - 1] === "Z") end -= 1;
  else if (end >= 25 && (sign === "+" || sign === "-") && text.charCodeAt(end - 3) === COLON) {
    const minutes = digitsAt(text, end - 2, 2);
    offset = digitsAt(text, end - 5, 2) * 60 + minutes;
    if (!(minutes < 60 && offset <= 18 * 60)) return undefined;
    offset *= sign === "+" ? 60_000_000 : -60_000_000;
    end -= 6;
  }
  if (end > 26 || (end !== 19 && text.charCodeAt(19) !== DOT)) return undefined;
  const fraction = end > 20 ? digitsAt(text, 20, end - 20) * 10 ** (26 - end) : 0;
  const time = clockTime(digitsAt(text, 11, 2), digitsAt(text, 14, 2), digitsAt(text, 17, 2), fraction);
  return time === undefined ? undefined : timestampAt(days, time - offset);
}

/** Microseconds since midnight, if a clock can show this time. */
export function clockTime(hour: number, minute: number, second: number, micros: number): number | undefined {
  const valid = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 60 && micros >= 0;
  return valid ? ((hour * 60 + minute) * 60 + second) * 1_000_000 + micros : undefined;
}

function looseTimestamp(text: string): bigint | undefined {
  const match = TIMESTAMP_TEXT.exec(text);
  if (!match) return undefined;
  const [, year, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = "", zoneId = "Z"] = match;
  const days = validEpochDay(Number(year), Number(month), Number(day));
  const time = clockTime(Number(hour), Number(minute), Number(second), fractionMicros(fraction));
  const zone = findTimeZone(zoneId.trim());
  if (days === undefined || time === undefined || !zone) return undefined;
  const micros = fromLocalTime(timestampAt(days, time), zone);
  return fitsBigint(micros) ? micros : undefined;
}

/** The digits after a second's decimal point, cut to microseconds. */
export function fractionMicros(digits: string): number {
  return Number(digits.slice(0, 6).padEnd(6, "0"));
}

export function zeroPadded(value: number | bigint, width: number): string {
  return String(value).padStart(width, "0");
}

export function formatDate(days: number): string {
  const { year, month, day } = civilDate(days);
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${zeroPadded(Math.abs(year), 4)}-${zeroPadded(month, 2)}-${zeroPadded(day, 2)}`;
}

function formatClock(time: number): string {
  const seconds = Math.floor(time / 1_000_000);
  return `${zeroPadded(Math.floor(seconds / 3600), 2)}:${zeroPadded(Math.floor(seconds / 60) % 60, 2)}:${zeroPadded(seconds % 60, 2)}`;
}

/** ISO 8601 in UTC, with three fraction digits, or six when they are needed. */
export function formatTimestamp(micros: bigint): string {
  const time = timeOfDay(micros);
  const fraction = zeroPadded(time % 1_000_000, 6);
  return `${formatDate(dayOfTimestamp(micros))}T${formatClock(time)}.${time % 1000 === 0 ? fraction.slice(0, 3) : fraction}Z`;
}

/** A point and the digits of a part of a second, without trailing zeros; nothing for none. */
export function formatFraction(micros: number): string {
  return micros === 0 ? "" : `.${zeroPadded(micros, 6).replace(/0+$/, "")}`;
}

/** As CAST writes it: `2024-01-31 10:00:00.5`. */
export function formatSqlTimestamp(micros: bigint): string {
  const time = timeOfDay(micros);
  return `${formatDate(dayOfTimestamp(micros))} ${formatClock(time)}${formatFraction(time % 1_000_000)}`;
}
