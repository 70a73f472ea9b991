/** The proleptic Gregorian calendar, in which the year before 1 is 0. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_MINUTE = 60_000_000n;
export const MICROS_PER_HOUR = 3_600_000_000n;
export const MICROS_PER_DAY = 86_400_000_000n;

const DAYS_PER_400_YEARS = 146_097;
/** Counting years from March puts the leap day last. */
const DAYS_FROM_MARCH_OF_YEAR_0 = 719_468;

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Days since 1970-01-01. */
export function epochDay(year: number, month: number, day: number): number {
  const years = month <= 2 ? year - 1 : year;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const daysSinceMarch = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return years * 365 + leapDays + daysSinceMarch - DAYS_FROM_MARCH_OF_YEAR_0;
}

/** `epochDay`, if there is such a day and a DATE can hold it. */
export function validEpochDay(year: number, month: number, day: number): number | undefined {
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month))) return undefined;
  const days = epochDay(year, month, day);
  return days === (days | 0) ? days : undefined;
}

export function civilDate(days: number): CivilDate {
  const shifted = days + DAYS_FROM_MARCH_OF_YEAR_0;
  const cycle = Math.floor(shifted / DAYS_PER_400_YEARS);
  const inCycle = shifted - cycle * DAYS_PER_400_YEARS;
  const leapDays = Math.floor(inCycle / 1460) - Math.floor(inCycle / 36_524) + Math.floor(inCycle / 146_096);
  const years = Math.floor((inCycle - leapDays) / 365);
  const daysSinceMarch = inCycle - (years * 365 + Math.floor(years / 4) - Math.floor(years / 100));
  const monthsSinceMarch = Math.floor((5 * daysSinceMarch + 2) / 153);
  return {
    year: cycle * 400 + years + (monthsSinceMarch >= 10 ? 1 : 0),
    month: ((monthsSinceMarch + 2) % 12) + 1,
    day: daysSinceMarch - Math.floor((153 * monthsSinceMarch + 2) / 5) + 1,
  };
}

/** 0 for Monday to 6 for Sunday. */
export function weekday(days: number): number {
  return (((days + 3) % 7) + 7) % 7;
}

export function dayOfYear(days: number): number {
  return days - epochDay(civilDate(days).year, 1, 1) + 1;
}

/** An ISO week belongs to the year of its Thursday. */
export function isoWeek(days: number): { readonly year: number; readonly week: number } {
  const thursday = days - weekday(days) + 3;
  return { year: civilDate(thursday).year, week: Math.ceil(dayOfYear(thursday) / 7) };
}

/** The same day of a later month, or that month's last day if it is too short. */
export function addMonths(days: number, months: number): number {
  const date = civilDate(days);
  const total = date.year * 12 + date.month - 1 + months;
  const year = Math.floor(total / 12);
  const month = total - year * 12 + 1;
  return epochDay(year, month, Math.min(date.day, daysInMonth(year, month)));
}

export function floorDivide(dividend: bigint, positiveDivisor: bigint): bigint {
  const quotient = dividend / positiveDivisor;
  return dividend < 0n && quotient * positiveDivisor !== dividend ? quotient - 1n : quotient;
}

export function dayOfTimestamp(micros: bigint): number {
  return Number(floorDivide(micros, MICROS_PER_DAY));
}

/** Microseconds since midnight. */
export function timeOfDay(micros: bigint): number {
  const rest = micros % MICROS_PER_DAY;
  return Number(rest < 0n ? rest + MICROS_PER_DAY : rest);
}

export function timestampAt(days: number, microsOfDay = 0): bigint {
  const micros = days * 86_400_000_000 + microsOfDay;
  return Math.abs(days) < 100_000 ? BigInt(micros) : BigInt(days) * MICROS_PER_DAY + BigInt(microsOfDay);
}

export function addMonthsToTimestamp(micros: bigint, months: number): bigint {
  return timestampAt(addMonths(dayOfTimestamp(micros), months), timeOfDay(micros));
}

export const MONTH_NAMES: readonly string[] = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];

/** In the order of `weekday`. */
export const DAY_NAMES: readonly string[] = [
  "Monday",
  "Tuesday",
  "Wednesday",
  "Thursday",
  "Friday",
  "Saturday",
  "Sunday",
];
