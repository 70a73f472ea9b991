import { formatDuration, MillraceError, type PacingDeclaration } from "@millrace/plan";
import type { Cursor } from "../syntax/cursor.ts";
import { parseIntervalLiteral } from "../syntax/intervals.ts";
import { placed } from "../syntax/script.ts";
import { INTERVAL_KEY } from "./settings.ts";

const UNITS = ["MINUTE", "HOUR", "DAY", "WEEK"];

/** Each Quartz field's first and last value: second, minute, hour, day of month, month, day of week. */
const FIELD_RANGES = [
  [0, 59],
  [0, 59],
  [0, 23],
  [1, 31],
  [1, 12],
  [1, 7],
] as const;

const WEEKDAY_FIELD = 5;

/** What follows SCHEDULE. EVERY is a trigger interval. */
export function parseSchedule(cursor: Cursor): PacingDeclaration {
  cursor.accept("REFRESH");
  if (cursor.expectAny("EVERY", "CRON") === "EVERY") return { conf: { [INTERVAL_KEY]: parseEvery(cursor) } };
  const cron = placed(cursor.script, cursor.at, () => fromQuartz(cursor.string("a quoted cron expression")));
  return { schedule: { cron, timezone: cursor.accept("AT TIME ZONE") ? cursor.string() : undefined } };
}

/** What follows TRIGGER. A flow runs on its inputs' updates anyway, so only AT MOST EVERY says anything. */
export function parseTrigger(cursor: Cursor): PacingDeclaration {
  cursor.expect("ON UPDATE");
  if (!cursor.accept("AT MOST EVERY")) return {};
  return placed(cursor.script, cursor.at, () => {
    const interval = cursor.sees("INTERVAL") ? parseIntervalLiteral(cursor) : undefined;
    const micros = interval?.value;
    if (typeof micros !== "bigint" || micros < 0n) throw cursor.unexpected("an interval such as INTERVAL 5 MINUTES");
    return { conf: { [INTERVAL_KEY]: formatDuration(Number(micros / 1000n)) } };
  });
}

function parseEvery(cursor: Cursor): string {
  const { kind, text } = cursor.peek();
  if (kind !== "number" || !/^[1-9]\d{0,5}$/.test(text)) throw cursor.unexpected("a whole number from 1 up");
  cursor.next();
  const unit = cursor.expectAny(...UNITS.flatMap((name) => [name, `${name}S`])).toLowerCase();
  return unit.startsWith("week") ? `${Number(text) * 7} days` : `${text} ${unit}`;
}

/** Quartz counts weekdays from Sunday as 1, and cron from Sunday as 0. Five fields are cron's already. */
function fromQuartz(text: string): string {
  const fields = text.trim().toUpperCase().split(/\s+/);
  if (fields.length === 5) return text.trim();
  const [year = "*", extra] = fields.splice(FIELD_RANGES.length);
  if (fields.length < FIELD_RANGES.length || extra !== undefined) throw invalidCron(text, "it needs six fields");
  if (year !== "*") throw invalidCron(text, "a year is not supported");
  return FIELD_RANGES.map(([first, last], index) => {
    const parts = (fields[index] ?? "").split(",").map((part) => {
      const [, from, to, step] = /^(\*|\?|\d+|[A-Z]{3})(?:-(\d+|[A-Z]{3}))?(?:\/([1-9]\d*))?$/.exec(part) ?? [];
      if (from === undefined) throw invalidCron(text, `"${part}" is not supported`);
      const [start, end] =
        from === "*" || from === "?" ? [first, last] : [Number(from), Number(to ?? (step ? last : from))];
      if (Number.isNaN(start + end) && step === undefined) return part;
      if (!(first <= start && start <= end && end <= last)) throw invalidCron(text, `"${part}" is out of range`);
      if (start === first && end === last && step === undefined) return "*";
      const shift = index === WEEKDAY_FIELD ? 1 : 0;
      const stride = Number(step ?? 1);
      return Array.from(
        { length: Math.floor((end - start) / stride) + 1 },
        (_, n) => start + n * stride - shift,
      ).join();
    });
    return parts.join();
  }).join(" ");
}

function invalidCron(text: string, reason: string): MillraceError {
  return new MillraceError("INVALID_SCHEDULE", `The cron expression "${text}" can't be used: ${reason}.`, {
    hint: "Write second, minute, hour, day of month, month and day of week, as in '0 30 2 * * ?', without L, W or #.",
  });
}
