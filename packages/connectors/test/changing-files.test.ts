import { rmSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { codes, Folder } from "./folder.ts";

const schema = "id INT, v STRING";
const fresh = { fresh: true };
const ids = ({ rows }) => rows.map(({ id }) => id);

async function started(content, options = {}, name = "in/a.csv") {
  const folder = new Folder({ [name]: content });
  const flow = await folder.flow("in", { schema, ...options });
  await flow.update();
  return { folder, flow };
}

describe("a growing file", () => {
  test("gives just its new records, with their lines", async () => {
    const { folder, flow } = await started("Title\n\nv;id\na;1\n");
    folder.append("in/a.csv", "b;2\nc;x\n");
    expect(await flow.update()).toMatchObject({ rows: [{ id: 2, v: "b" }], rejected: [{ line: 6 }], warnings: [] });
    expect((await flow.update()).batches).toEqual([]);
  });

  test("is checked at its ends once it is large", async () => {
    const large = `id,v\n${`1,${"x".repeat(1000)}\n`.repeat(9000)}`;
    const { folder, flow } = await started(large);
    folder.append("in/a.csv", "2,b\n");
    expect(ids(await flow.update())).toEqual([2]);
    folder.write("in/a.csv", `${large}3,b\n4,c\n`);
    expect(codes(await flow.update())).toEqual(["FILE_REWRITTEN"]);
  });

  test("keeps back a last line until it has been still", async () => {
    const folder = new Folder();
    folder.write("in/a.csv", "id,v\n1,10\n2,2", fresh);
    const flow = await folder.flow("in", { schema });
    const backlog = await flow.survey();
    expect(ids(await flow.drain(backlog))).toEqual([1]);
    expect(backlog.recheckAt).toBe(folder.clock.now() + 1000);
    expect((await flow.update()).batches).toEqual([]);
    await folder.clock.advance(1000);
    expect((await flow.update()).rows).toEqual([{ id: 2, v: "2" }]);
  });

  test("is waited for by a triggered update, which leaves later files alone", async () => {
    const folder = new Folder();
    folder.write("in/a.csv", "id,v\n1,10\n2,2", fresh);
    const flow = await folder.flow("in", { schema });
    const surveying = flow.survey(true);
    await folder.clock.advance(100);
    folder.append("in/a.csv", "0\n", fresh);
    folder.write("in/b.csv", "id,v\n3,30\n");
    await folder.clock.advance(1000);
    expect((await flow.drain(await surveying)).rows.map(({ v }) => v)).toEqual(["10", "20"]);
  });

  test("is waited for when it ends within quotes, and not when it ends a line", async () => {
    const folder = new Folder();
    folder.write("in/a.csv", "id,v\n1,a\n", fresh);
    const flow = await folder.flow("in", { schema });
    expect(ids(await flow.drain(await flow.survey(true)))).toEqual([1]);
    folder.append("in/a.csv", '2,"b\n3,c\n', fresh);
    const surveying = flow.survey(true);
    await folder.clock.advance(1000);
    expect(await flow.drain(await surveying)).toMatchObject({ rows: [{ id: 3 }], rejected: [{ line: 3 }] });
  });

  test("fails by name when growth proves that a record was cut", async () => {
    const { folder, flow } = await started("id,v\n2,2");
    folder.append("in/a.csv", "0\n");
    await expect(flow.update()).rejects.toMatchObject({
      code: "RECORD_WAS_CUT",
      message: expect.stringContaining("in/a.csv"),
    });
  });

  test("may put the line end before each new record", async () => {
    const { folder, flow } = await started("id,v\n1,a");
    folder.append("in/a.csv", "\r\n2,b");
    expect(ids(await flow.update())).toEqual([2]);
    folder.append("in/a.csv", "\r\nx,c");
    expect((await flow.update()).rejected).toMatchObject([{ line: 4 }]);
  });

  test("gives the same records wherever its writes are cut", async () => {
    const contents = {
      csv: ["id,v", '1,"é', '😀"""', "", "x,bad", "2,b", '3,"c,d"', "4,e"],
      json: ['{"id":1,"v":"é😀"}', "", '{"id":"x"}', '{"id":2,"v":"b"}', '{"id":3}'],
      txt: ["aé", "", "😀b", "c"],
    };
    const property = fc.asyncProperty(
      fc.constantFrom("csv", "json", "txt"),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.constantFrom(["", "utf8"], ["\ufeff", "utf8"], ["\ufeff", "utf16le"]),
      fc.array(fc.integer({ min: 1, max: 25 }), { minLength: 1 }),
      async (extension, lineEnd, [mark, encoding], steps) => {
        const bytes = Buffer.from(mark + contents[extension].join(lineEnd), encoding);
        const options = { schema: extension === "txt" ? "value STRING" : schema };
        const name = `in/a.${extension}`;
        const whole = await (await new Folder({ [name]: bytes }).flow("in", options)).update();
        const folder = new Folder({ [name]: "" });
        const flow = await folder.flow("in", options);
        const updates = [];
        for (let [at, step] = [0, 0]; at < bytes.length; at += steps[step++ % steps.length]) {
          folder.append(name, bytes.subarray(at, at + steps[step % steps.length]), fresh);
          updates.push(await flow.update());
        }
        await folder.clock.advance(1000);
        updates.push(await flow.update());
        expect(updates.flatMap(({ rows }) => rows)).toEqual(whole.rows);
        expect(updates.flatMap(({ rejected }) => rejected)).toEqual(whole.rejected);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 300 });
  });
});

test.each([
  ["a.json", Buffer.from('[\n{"id":1},\n{"id":2}\n]\n')],
  ["a.csv.gz", gzipSync("id,v\n1,a\n2,b\n")],
])("a half-written %s is left until it is still", async (name, bytes) => {
  const folder = new Folder();
  folder.write(`in/${name}`, bytes.subarray(0, 12), fresh);
  const flow = await folder.flow("in", { schema, settleTime: "5 seconds" });
  await folder.clock.advance(4000);
  expect((await flow.update()).batches).toEqual([]);
  folder.append(`in/${name}`, bytes.subarray(12), fresh);
  await folder.clock.advance(5000);
  expect(ids(await flow.update())).toEqual([1, 2]);
});

describe("a file that was read", () => {
  test.each([true, false])("may be touched without effect (streaming: %s)", async (streaming) => {
    const { folder, flow } = await started("id,v\n1,a\n", { streaming });
    folder.touch("in/a.csv");
    expect(await flow.update()).toMatchObject({ batches: [], warnings: [] });
  });

  test.each(["id,v\n2,b\n", "id,v\n2,\n", "id,v\n2,bb\n"])("is warned of, or read again, as %j", async (content) => {
    const [strict, lenient] = [await started("id,v\n1,a\n"), await started("id,v\n1,a\n", { allowOverwrites: true })];
    for (const { folder } of [strict, lenient]) folder.write("in/a.csv", content);
    expect(await strict.flow.update()).toMatchObject({ rows: [], warnings: [{ code: "FILE_REWRITTEN" }] });
    expect(await strict.flow.reader.lostInput(strict.flow.progress)).toContain("a.csv");
    expect(ids(await lenient.flow.update())).toEqual([2]);
  });

  test("is lost input once it is deleted", async () => {
    const { folder, flow } = await started("id,v\n1,a\n");
    expect(await flow.reader.lostInput(flow.progress)).toBeUndefined();
    rmSync(folder.path("in/a.csv"));
    expect((await flow.update()).batches).toEqual([]);
    expect(await flow.reader.lostInput(flow.progress)).toContain("a.csv");
  });
});

test("what happens after a survey waits for the next", async () => {
  const folder = new Folder({ "in/a.csv": "id,v\n1,a\n", "in/b.csv": "id,v\n2,b\n", "in/c.csv": "id,v\n5,e" });
  const flow = await folder.flow("in", { schema });
  const backlog = await flow.survey();
  folder.append("in/a.csv", "3,c\n");
  rmSync(folder.path("in/b.csv"));
  folder.append("in/c.csv", "e\n");
  expect(await flow.drain(backlog)).toMatchObject({ rows: [{ id: 1 }], warnings: [{ code: "FILE_CHANGED" }] });
  folder.write("in/b.csv", "id,v\n4,d\n");
  expect((await flow.update()).rows.map(({ v }) => v)).toEqual(["c", "ee", "d"]);
});

test("a batch source gives everything whenever a file comes, changes or goes", async () => {
  const { folder, flow } = await started("id,v\n1,a\n", { streaming: false });
  folder.write("in/b.csv", "id,v\n2,b\n");
  expect(ids(await flow.update())).toEqual([1, 2]);
  folder.write("in/b.csv", "id,v\n3,b\n");
  expect(ids(await flow.update())).toEqual([1, 3]);
  rmSync(folder.path("in/a.csv"));
  expect(ids(await flow.update())).toEqual([3]);
  expect((await flow.update()).batches).toEqual([]);
  rmSync(folder.path("in"), { recursive: true });
  await expect(flow.update()).rejects.toMatchObject({ code: "PATH_NOT_FOUND" });
});

test("a batch source waits for a file that was emptied to be written anew", async () => {
  const { folder, flow } = await started("id,v\n1,a\n", { streaming: false });
  folder.write("in/a.csv", "", fresh);
  expect((await flow.update()).batches).toEqual([]);
  await folder.clock.advance(1000);
  expect((await flow.update()).batches).toMatchObject([{ rows: [] }]);
  folder.write("in/a.csv", "id,v\n2,b\n", fresh);
  expect(ids(await flow.update())).toEqual([2]);
});
