import { civilDate, epochDay, timestampAt, validEpochDay } from "./calendar.ts";
import type { PatternPart } from "./datetime-pattern.ts";
import { clockTime } from "./datetime-text.ts";
import { fitsBigint } from "./number-text.ts";
import type { FieldReader, Slot } from "./pattern-fields.ts";
import { findTimeZone, fromLocalTime } from "./time-zone.ts";

type Slots = Partial<Record<Slot, number>>;

/** Fields that the text lacks are those of 1970-01-01 00:00:00 UTC. */
export function patternParser(
  parts: readonly PatternPart[],
  refusal: (reason: string) => Error,
): (text: string) => bigint | undefined {
  const readers: FieldReader[] = [];
  const shapeOf = (part: PatternPart): string => {
    if (typeof part === "string") return part.replace(/[^\w\s]/g, "\\$&");
    if (!("write" in part)) return `(?:${part.map(shapeOf).join("")})?`;
    if (!part.read) throw refusal(`"${part.letters}" can format but not parse`);
    readers.push(part.read);
    return `(${part.read.shape})`;
  };
  const shape = new RegExp(`^${parts.map(shapeOf).join("")}$`, "i");
  return (text) => {
    const match = shape.exec(text);
    if (!match) return undefined;
    const slots: Slots = {};
    let zoneId: string | undefined;
    for (const [index, reader] of readers.entries()) {
      const found = match[index + 1];
      if (found === undefined) continue;
      if (reader.slot === "zone") zoneId = found === "z" ? "Z" : found;
      else {
        const value = reader.value(found);
        if (value !== (slots[reader.slot] ?? value)) return undefined;
        slots[reader.slot] = value;
      }
    }
    return resolve(slots, zoneId);
  };
}

function resolve(slots: Slots, zoneId: string | undefined): bigint | undefined {
  const days = resolveDate(slots);
  const hour = slots.hour ?? (slots.hourOfHalf ?? 0) + 12 * (slots.half ?? 0);
  const time = clockTime(hour, slots.minute ?? 0, slots.second ?? 0, slots.micros ?? 0);
  const agrees = (slots.half ?? Math.floor(hour / 12)) === Math.floor(hour / 12);
  if (days === undefined || time === undefined || !agrees) return undefined;
  const local = timestampAt(days, time);
  if (!fitsBigint(local)) return undefined;
  if (zoneId === undefined) return local;
  const zone = findTimeZone(zoneId);
  return zone && fromLocalTime(local, zone);
}

function resolveDate({ era, year: written = 1970, month, day, dayOfYear }: Slots): number | undefined {
  const year = era === 0 ? 1 - written : written;
  if (dayOfYear === undefined) return validEpochDay(year, month ?? 1, day ?? 1);
  const days = epochDay(year, 1, dayOfYear);
  const date = civilDate(days);
  return date.year === year && (month ?? date.month) === date.month && (day ?? date.day) === date.day
    ? days
    : undefined;
}
