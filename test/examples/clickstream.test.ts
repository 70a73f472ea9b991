import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ENGINES } from "../engines.ts";
import { run } from "../support/command.ts";
import { example } from "./example.ts";

const MINUTE = 60_000;

test.each(ENGINES)("on $name, clicks become sessions and per-minute counts", async ({ name }) => {
  const { folder, pipeline, query } = example("clickstream", name);
  execFileSync(process.execPath, [folder.path("generate.mjs")]);
  expect((await pipeline("update")).flows[0]).toMatchObject({ name: "clicks", rowsWritten: 900, rowsQuarantined: 1 });

  const lines = readdirSync(folder.path("data")).flatMap((file) =>
    readFileSync(folder.path("data", file), "utf8").trim().split("\n"),
  );
  const clicks = [...new Set(lines)]
    .map((line) => JSON.parse(line))
    .flatMap(({ id, visitor, ts }) => (id < 0 ? [] : [{ visitor, time: Date.parse(ts) }]))
    .sort((one, other) => one.time - other.time);
  const watermark = Math.max(...clicks.map(({ time }) => time)) - MINUTE;
  const visits: { visitor: string; began: number; ended: number; clicks: number }[] = [];
  const minutes = new Map<number, number>();
  for (const { visitor, time } of clicks) {
    const open = visits.find((visit) => visit.visitor === visitor && visit.ended >= time);
    if (open) Object.assign(open, { ended: time + 2 * MINUTE, clicks: open.clicks + 1 });
    else visits.push({ visitor, began: time, ended: time + 2 * MINUTE, clicks: 1 });
    minutes.set(time - (time % MINUTE), (minutes.get(time - (time % MINUTE)) ?? 0) + 1);
  }

  const sessions = await query(
    "SELECT visitor, unix_millis(began) AS began, unix_millis(ended) AS ended, clicks FROM sessions",
  );
  const closed = visits.filter(({ ended }) => ended <= watermark);
  expect(sessions).toHaveLength(closed.length);
  expect(sessions).toEqual(expect.arrayContaining(closed));
  expect(await query("SELECT unix_millis(minute) AS minute, clicks FROM per_minute ORDER BY 1")).toEqual(
    [...minutes].map(([minute, clicks]) => ({ minute, clicks })),
  );
  expect((await run(folder, "status", "--engine", name)).stdout).toContain(new Date(watermark).toISOString());
});
