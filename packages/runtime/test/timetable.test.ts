import { expect, test } from "vitest";
import { timetableOf } from "../src/scheduling/timetable.ts";

async function times(cron: string, timezone: string | undefined, from: string, to: string) {
  const next = await timetableOf({ cron, timezone });
  const found: string[] = [];
  for (let time = next(Date.parse(from)); time <= Date.parse(to); time = next(time)) {
    found.push(new Date(time).toISOString().replace(":00.000Z", ""));
  }
  return found;
}

const NEW_YORK = "America/New_York";

test("daily 02:30 runs once on the day that has no 02:30", async () => {
  expect(await times("30 2 * * *", NEW_YORK, "2026-03-07T00:00Z", "2026-03-10T00:00Z")).toEqual([
    "2026-03-07T07:30",
    "2026-03-08T07:30",
    "2026-03-09T06:30",
  ]);
});

test("daily 01:30 runs once on the day that has two", async () => {
  expect(await times("30 1 * * *", NEW_YORK, "2026-10-31T00:00Z", "2026-11-03T00:00Z")).toEqual([
    "2026-10-31T05:30",
    "2026-11-01T05:30",
    "2026-11-02T06:30",
  ]);
});

test.each([
  ["repeated", "2026-11-01"],
  ["skipped", "2026-03-08"],
])("an every-minute schedule goes on through the %s hour", async (_, day) => {
  const found = await times("* * * * *", NEW_YORK, `${day}T04:00Z`, `${day}T09:00Z`);
  expect(new Set(found).size).toBe(300);
  expect(found).toHaveLength(300);
});

test("the default zone is UTC", async () => {
  expect(await times("0 9 * * MON", undefined, "2026-01-01T00:00Z", "2026-01-13T00:00Z")).toEqual([
    "2026-01-05T09:00",
    "2026-01-12T09:00",
  ]);
});

test("days of the month and weekdays both count, as in crontab", async () => {
  expect(await times("0 0 1 * FRI", undefined, "2026-03-26T00:00Z", "2026-04-04T00:00Z")).toEqual([
    "2026-03-27T00:00",
    "2026-04-01T00:00",
    "2026-04-03T00:00",
  ]);
});

test("a rare date is found", async () => {
  expect(await times("0 0 29 2 *", undefined, "2026-01-01T00:00Z", "2029-01-01T00:00Z")).toEqual(["2028-02-29T00:00"]);
});
