import { accumulatorFor } from "@millrace/engine";
import { aggregateCall, DOUBLE, INT, newColumn } from "@millrace/plan";
import fc from "fast-check";
import { expect, it } from "vitest";
import { summary } from "../../engine/test/rendering/subject.ts";
import { Sandbox } from "./sandbox.ts";

it("a sum of doubles is rounded once, whatever their sizes", async () => {
  const price = fc.integer().map((cents) => cents / 100);
  const sized = fc
    .tuple(fc.integer(), fc.integer({ min: -30, max: 12 }))
    .map(([digits, power]) => digits * 10 ** power);
  const groups = fc.sample(fc.oneof(fc.array(price), fc.array(sized)), { seed: 2, numRuns: 1000 });
  const [key, x] = [newColumn("k", INT), newColumn("x", DOUBLE)];
  const sandbox = await Sandbox.open();
  const rows = groups.flatMap((group, index) => [null, ...group].map((value) => [index, value]));
  const sums = await sandbox.rows(summary(await sandbox.table([key, x], rows), [key], "sum", [x]));
  const sum = aggregateCall("sum", [x]);
  if (sum.kind !== "aggregate") throw new Error("sum is no aggregate");
  const expected = groups.map((group, index) => {
    const accumulator = accumulatorFor(sum)();
    for (const value of group) accumulator.add([value]);
    return [index, accumulator.result()];
  });
  expect(sums.sort(([left], [right]) => Number(left) - Number(right))).toEqual(expected);
});
