import { describeSource, openSource } from "@millrace/connectors";
import { ManualClock } from "@millrace/plan";
import { expect, test } from "vitest";
import { Flow } from "./folder.ts";

async function flowOf(request, clock = new ManualClock()) {
  const context = { root: ".", storedSchema: () => undefined };
  const source = await describeSource({ streaming: true, options: {}, ...request }, context);
  return Object.assign(new Flow(), { source, reader: openSource(source, clock) });
}

test("the rate source counts up with the clock, within its limit", async () => {
  const clock = new ManualClock();
  const flow = await flowOf({ connector: "rate", options: { rowsPerSecond: 2, maxOffsetsPerTrigger: 3 } }, clock);
  expect((await flow.update()).rows).toEqual([{ timestamp: "1970-01-01T00:00:00.000Z", value: 0 }]);
  await clock.advance(2000);
  expect((await flow.update()).batches.map(({ rows }) => rows.map(({ value }) => value))).toEqual([[1, 2, 3], [4]]);
});

test("a custom source gives each row once, and rejects those that don't fit or pass its check", async () => {
  const items = [{ id: 1 }, { id: "x" }, { id: -1 }];
  const implementation = {
    name: "items",
    schema: "id INT",
    latest: () => items.length,
    read: (start, end) => items.slice(start, end),
  };
  const check = (row) => (row[0] > 0 ? row : { rejected: "negative" });
  const flow = await flowOf({ connector: "custom", implementation, check });
  expect(await flow.update()).toMatchObject({
    rows: [{ id: 1 }],
    rejected: [{ record: '{"id":"x"}' }, { cause: "negative" }],
  });
  items.push({ id: 2 });
  expect((await flow.update()).rows).toEqual([{ id: 2 }]);
  expect((await flow.update()).batches).toEqual([]);
});
