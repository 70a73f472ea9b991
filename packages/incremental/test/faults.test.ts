import { DOUBLE, INT, STRING } from "@millrace/plan";
import { describe, expect, test } from "vitest";
import { ENGINES } from "../../../test/engines.ts";
import { Bench, openEngine } from "./bench.ts";

const X = [{ name: "x", type: INT }];

describe.each(ENGINES)("faults that other systems have shipped, on $name", ({ open }) => {
  async function start() {
    const bench = new Bench(await openEngine(open), {
      a: X,
      b: X,
      pairs: [
        { name: "a", type: INT },
        { name: "b", type: STRING },
        { name: "x", type: INT },
      ],
      doubles: [{ name: "x", type: DOUBLE }],
    });
    await bench.edit({ a: {}, b: {}, pairs: {}, doubles: {} });
    return bench;
  }
  const viewOf = async (query: string) => (await start()).view(query);

  test("a group whose key has a NULL stays one group", async () => {
    const view = await viewOf("SELECT a, b, sum(x) AS total FROM pairs GROUP BY a, b");
    await view.after({ pairs: { add: [[null, "x", 5]] } });
    expect(await view.after({ pairs: { add: [[null, "x", 7]] } })).toEqual([[null, "x", 12n]]);
  });

  test("NULL join keys don't match", async () => {
    const view = await viewOf("SELECT a.x FROM a JOIN b ON a.x = b.x");
    expect(await view.after({ a: { add: [[null]] }, b: { add: [[null]] } })).toEqual([]);
    expect(await view.after({ a: { add: [[null]] } })).toEqual([]);
    expect(await view.after({ b: { add: [[null]] } })).toEqual([]);
  });

  test("a full join forgets a row that was deleted", async () => {
    const view = await viewOf("SELECT a.x AS l, b.x AS r FROM a FULL JOIN b ON a.x = b.x");
    await view.after({ b: { add: [[3]] } });
    await view.after({ b: { remove: [[3]] } });
    expect(await view.after({ a: { add: [[3]] } })).toEqual([[3, null]]);
  });

  test("a NULL fully joined with itself gives two rows", async () => {
    const view = await viewOf("SELECT l.x AS l, r.x AS r FROM a l FULL JOIN a r ON l.x = r.x");
    expect(await view.after({ a: { add: [[null]] } })).toEqual([
      [null, null],
      [null, null],
    ]);
  });

  test("a left row is padded, joined and padded again, downstream too", async () => {
    const bench = await start();
    const view = await bench.view("SELECT a.x AS l, b.x AS r FROM a LEFT JOIN b ON a.x = b.x");
    const downstream = await bench.view("SELECT r, count(*) AS n FROM v GROUP BY r", "w");
    const steps = [{ a: { add: [[1]] } }, { b: { add: [[1]] } }, { b: { remove: [[1]] } }];
    for (const [index, right] of [null, 1, null].entries()) {
      expect(await view.after(steps[index] ?? {})).toEqual([[1, right]]);
      expect(await downstream.after({})).toEqual([[right, 1n]]);
    }
  });

  test("a distinct parent stays while it has a child", async () => {
    const view = await viewOf("SELECT DISTINCT a FROM pairs");
    const [first, second] = [
      [1, "first", 0],
      [1, "second", 0],
    ];
    await view.after({ pairs: { add: [first, second] } });
    expect(await view.after({ pairs: { remove: [first] } })).toEqual([[1]]);
  });

  test("a row inserted and updated in one batch appears only as updated", async () => {
    const bench = await start();
    const view = await bench.view("SELECT x FROM a");
    await bench.edit({ a: { add: [[1]] } });
    expect(await view.after({ a: { remove: [[1]], add: [[2]] } })).toEqual([[2]]);
  });

  test.each([
    ["", [[0n, null]]],
    ["GROUP BY x", []],
  ])("count and sum of rows that all left: %s", async (grouping, expected) => {
    const view = await viewOf(`SELECT count(*) AS n, sum(x) AS total FROM a ${grouping}`);
    expect(await view.after({ a: { add: [[5]] } })).toEqual([[1n, 5n]]);
    expect(await view.after({ a: { remove: [[5]] } })).toEqual(expected);
  });

  test("a sum of nothing but NULL is NULL", async () => {
    const view = await viewOf("SELECT sum(x) AS total FROM a");
    await view.after({ a: { add: [[5], [null]] } });
    expect(await view.after({ a: { remove: [[5]] } })).toEqual([[null]]);
  });

  test("a minimum stays until its last copy leaves", async () => {
    const view = await viewOf("SELECT min(x) AS low FROM a");
    expect(await view.after({ a: { add: [[5], [0], [0]] } })).toEqual([[0]]);
    expect(await view.after({ a: { remove: [[0]] } })).toEqual([[0]]);
    expect(await view.after({ a: { remove: [[0]] } })).toEqual([[5]]);
  });

  test("a DOUBLE sum remembers what a large value hid", async () => {
    const view = await viewOf("SELECT sum(x) AS total FROM doubles");
    await view.after({ doubles: { add: [[2 ** 54], [1]] } });
    expect(await view.after({ doubles: { remove: [[2 ** 54]] } })).toEqual([[1]]);
  });

  test("a correlated count of no rows is 0", async () => {
    const view = await viewOf("SELECT x, (SELECT count(*) FROM b WHERE b.x = a.x) AS n FROM a");
    expect(await view.after({ a: { add: [[1]] } })).toEqual([[1, 0n]]);
    expect(await view.after({ b: { add: [[1]] } })).toEqual([[1, 1n]]);
    expect(await view.after({ b: { remove: [[1]] } })).toEqual([[1, 0n]]);
  });
});
