import { MillraceError, type Schedule, type TimeZone, timeZone } from "@millrace/plan";

/** Gives the first time of a schedule after this one. Both are milliseconds since the epoch. */
export type Timetable = (after: number) => number;

const DAY = 86_400;
/** Every date, and every weekday of a month, comes round within this many days. */
const SEARCHED_DAYS = 28 * 366;

/**
 * node-cron reads the expression, and says which dates it means. Times of day are placed in the zone
 * here, because node-cron skips the hour that daylight saving removes and pauses through the repeated one.
 */
export async function timetableOf({ cron, timezone = "UTC" }: Schedule): Promise<Timetable> {
  const { createTask, parse } = await import("node-cron");
  const fields = parse(cron);
  const zone = timezone === "UTC" ? () => 0 : timeZone(timezone);
  const [dayOfMonth, month, dayOfWeek] = [fields.dayOfMonth, fields.month, fields.dayOfWeek].map((field) =>
    field.join(),
  );
  // As in crontab, a schedule that names both days of the month and weekdays runs on either.
  const either = fields.dayOfMonth.length < 31 && new Set(fields.dayOfWeek).size < 7;
  const dates = either
    ? [`${dayOfMonth} ${month} *`, `* ${month} ${dayOfWeek}`]
    : [`${dayOfMonth} ${month} ${dayOfWeek}`];
  const matchers = dates.map((date) => createTask(`0 0 0 ${date}`, () => undefined, { timezone: "UTC" }));
  // They only match dates, so node-cron need not keep them.
  for (const matcher of matchers) await matcher.destroy();
  const minutes = fields.hour.flatMap((hour) => fields.minute.map((minute) => hour * 3600 + minute * 60));
  const seconds = fields.second.toSorted((left, right) => left - right);
  const everyHour = fields.hour.length === 24;

  return (afterMs) => {
    const after = Math.floor(afterMs / 1000);
    const today = Math.floor((after + zone(after)) / DAY);
    for (let day = today - 1; day < today + SEARCHED_DAYS; day++) {
      if (!matchers.some((matcher) => matcher.match(new Date(day * DAY * 1000)))) continue;
      let first = Number.POSITIVE_INFINITY;
      const offsets = [zone((day - 1) * DAY), zone((day + 2) * DAY)] as const;
      for (const minute of minutes) {
        const local = day * DAY + minute;
        if (local - Math.min(...offsets) + 60 <= after || local - Math.max(...offsets) >= first) continue;
        for (const start of instantsOf(local, zone, offsets, everyHour)) {
          const second = start + 60 > after && start < first ? seconds.find((one) => start + one > after) : undefined;
          if (second !== undefined) first = start + second;
        }
      }
      if (Number.isFinite(first)) return first * 1000;
    }
    throw new MillraceError("INVALID_SCHEDULE", `The schedule "${cron}" never comes.`, {
      hint: "Name a date that exists.",
    });
  };
}

/**
 * When a wall-clock time comes. A skipped one comes as much later as the clocks jumped. A repeated one
 * comes once, unless the schedule runs every hour, and so goes on through the repeat.
 */
function instantsOf(
  local: number,
  zone: TimeZone,
  [before, after]: readonly [number, number],
  everyHour: boolean,
): number[] {
  if (before === after) return [local - before];
  const real = [before, after].filter((offset) => zone(local - offset) === offset).map((offset) => local - offset);
  if (real.length === 0) return [local - before];
  return everyHour ? real : real.slice(0, 1);
}
