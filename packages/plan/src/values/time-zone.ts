import { MillraceError } from "../error.ts";
import { floorDivide, MICROS_PER_SECOND } from "./calendar.ts";
import { excerpt } from "./form.ts";
import { memoize } from "./memo.ts";

/** Gives the zone's offset from UTC at an instant. Both are in seconds. */
export type TimeZone = (epochSecond: number) => number;

const SECONDS_PER_DAY = 86_400;
const LAST_SECOND_OF_DATE_OBJECTS = 8.64e12;

/** Reads `Z`, an offset such as `+05:30` or `GMT-8`, or a region such as `Europe/Paris`. */
export const findTimeZone: (id: string) => TimeZone | undefined = memoize((id: string) => {
  if (/^(Z|UTC?|GMT)$/.test(id)) return () => 0;
  if (!/^(UTC?|GMT)?[+-]/.test(id)) return regionZone(id);
  const offset = parseOffset(id.replace(/^[A-Z]+/, ""));
  return offset === undefined ? undefined : () => offset;
});

export function timeZone(id: string): TimeZone {
  const zone = findTimeZone(id);
  if (zone) return zone;
  throw new MillraceError("INVALID_TIMEZONE", `"${excerpt(id)}" is not a time zone.`, {
    hint: 'Write a region such as "Europe/Paris", or an offset such as "+05:30".',
  });
}

function parseOffset(text: string): number | undefined {
  const match = /^([+-])(\d\d?)(?::(\d\d?)(?::(\d\d))?)?$/.exec(text) ?? /^([+-])(\d\d)(\d\d)(\d\d)?$/.exec(text);
  if (!match) return undefined;
  const [hours = 0, minutes = 0, seconds = 0] = match.slice(2).map((part) => Number(part ?? 0));
  const total = hours * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59 || total > 18 * 3600) return undefined;
  return match[1] === "-" ? -total : total;
}

function regionZone(id: string): TimeZone | undefined {
  if (!/^[A-Z][\w/+-]{1,63}$/.test(id)) return undefined;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: id, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const lookUp: TimeZone = (second) => {
    const text = format.format(
      Math.max(-LAST_SECOND_OF_DATE_OBJECTS, Math.min(second, LAST_SECOND_OF_DATE_OBJECTS)) * 1000,
    );
    return parseOffset(text.slice(text.indexOf("GMT") + 3)) ?? 0;
  };
  // Intl is slow, and on nearly every day the offset is the same at both ends.
  const atMidnight = memoize((day: number) => lookUp(day * SECONDS_PER_DAY));
  return (second) => {
    const day = Math.floor(second / SECONDS_PER_DAY);
    const offset = atMidnight(day);
    return offset === atMidnight(day + 1) ? offset : lookUp(second);
  };
}

/** What clocks in the zone show at an instant. */
export function toLocalTime(micros: bigint, zone: TimeZone): bigint {
  return micros + BigInt(zone(Number(floorDivide(micros, MICROS_PER_SECOND)))) * MICROS_PER_SECOND;
}

/** The instant of a local time. One that is skipped or repeated takes the offset from before the change. */
export function fromLocalTime(micros: bigint, zone: TimeZone): bigint {
  const local = Number(floorDivide(micros, MICROS_PER_SECOND));
  const before = zone(local - SECONDS_PER_DAY);
  const after = zone(local + SECONDS_PER_DAY);
  const changed = before !== after && zone(local - before) !== before && zone(local - after) === after;
  return micros - BigInt(changed ? after : before) * MICROS_PER_SECOND;
}
