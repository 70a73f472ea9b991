import { linkSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder } from "./folder.ts";

const schema = "id INT";

/** Runs an update at each call from the reader, as the scheduler does. */
async function watching(folder, path, options) {
  const flow = await folder.flow(path, { schema, ...options });
  const watch = { calls: 0, flow };
  let [seen, wake] = [0, () => {}];
  flow.reader.watch(() => {
    watch.calls++;
    wake();
  });
  watch.nextIds = async () => {
    for (;;) {
      if (watch.calls === seen) await new Promise((resolve) => (wake = resolve));
      seen = watch.calls;
      const { rows } = await flow.update();
      if (rows.length > 0) return rows.map(({ id }) => id);
    }
  };
  await flow.update();
  return watch;
}

test("hears of new files, growth, new folders and renames", async () => {
  const folder = new Folder({ "in/a.csv": "id\n1\n" });
  const watch = await watching(folder, "in");
  folder.write("in/b.csv", "id\n2\n");
  expect(await watch.nextIds()).toEqual([2]);
  folder.append("in/a.csv", "3\n");
  expect(await watch.nextIds()).toEqual([3]);
  folder.write("in/x/y/c.csv", "id\n4\n");
  expect(await watch.nextIds()).toEqual([4]);
  folder.write("in/x/y/d.tmp", "id\n5\n");
  renameSync(folder.path("in/x/y/d.tmp"), folder.path("in/x/y/d.csv"));
  expect(await watch.nextIds()).toEqual([5]);
});

test.each(["deep/in", "deep/in/*.csv"])("hears of %s when its folder comes late, or is made again", async (path) => {
  const folder = new Folder();
  const watch = await watching(folder, path);
  for (const [id, removed] of [
    [1, "deep/in"],
    [2, "deep"],
    [3, "deep"],
  ]) {
    folder.write(`deep/in/${id}.csv`, `id\n${id}\n`);
    expect(await watch.nextIds()).toEqual([id]);
    folder.write(`deep/in/more${id}.csv`, `id\n${id}0\n`);
    expect(await watch.nextIds()).toEqual([id * 10]);
    rmSync(folder.path(removed), { recursive: true });
  }
});

test("hears of a single file that is replaced", async () => {
  const folder = new Folder({ "a.csv": "id\n1\n" });
  const watch = await watching(folder, "a.csv", { streaming: false });
  folder.write("next", "id\n2\n");
  renameSync(folder.path("next"), folder.path("a.csv"));
  expect(await watch.nextIds()).toEqual([2]);
});

test("a rescan finds what no notification tells of, and is silent otherwise", async () => {
  const folder = new Folder({ "elsewhere/a.csv": "id\n1\n" });
  mkdirSync(folder.path("in"));
  linkSync(folder.path("elsewhere/a.csv"), folder.path("in/a.csv"));
  const watch = await watching(folder, "in", { backfillInterval: "1 minute" });
  const { calls } = watch;
  folder.write("in/_SUCCESS", "done");
  await folder.clock.advance(120_000);
  expect(watch.calls).toBe(calls);
  folder.append("elsewhere/a.csv", "2\n");
  await folder.clock.advance(60_000);
  expect(await watch.nextIds()).toEqual([2]);
});

test("flows over one folder each get every file, and one may stop", async () => {
  const folder = new Folder({ "in/a.csv": "id\n1\n" });
  const [first, second] = [await watching(folder, "in"), await watching(folder, "in")];
  folder.write("in/b.csv", "id\n2\n");
  expect([await first.nextIds(), await second.nextIds()]).toEqual([[2], [2]]);
  await first.flow.reader.close();
  folder.write("in/c.csv", "id\n3\n");
  expect(await second.nextIds()).toEqual([3]);
  second.flow.progress = { position: undefined, ledger: new Map() };
  expect((await second.flow.update()).rows).toHaveLength(3);
});
