import { expect, test } from "vitest";
import { Folder } from "./folder.ts";

async function afterFirstFile(name, content, options) {
  const folder = new Folder({ [`in/${name}`]: content });
  const flow = await folder.flow("in", options);
  await flow.update();
  return { folder, flow };
}

test("types are inferred over several files, with hints", async () => {
  const folder = new Folder({
    "in/a.csv": "a,b,c\n1,2024-01-31,1\n",
    "in/b.csv": "B,A,d\n2024-01-31 10:00:00,1.5,x\n",
  });
  const { columns } = await folder.flow("in", { hints: "C DECIMAL(5,2), later INT" });
  expect(columns).toBe("a DOUBLE, b TIMESTAMP, C DECIMAL(5,2), d STRING, later INT");
});

test("later files don't retype a column, and lose nothing to its type", async () => {
  const { folder, flow } = await afterFirstFile("a.csv", "zip,day\n12345,2024-01-31\n");
  folder.write("in/b.csv", "zip,day\n00501,\nx,\n1,2024-01-31 10:00:00\n2,\n");
  await flow.open();
  const { rows, rejected } = await flow.update();
  expect([flow.columns, rows, rejected.length]).toEqual(["zip BIGINT, day DATE", [{ zip: 2, day: null }], 3]);
});

test("new columns are added, from however far down a file", async () => {
  const { folder, flow } = await afterFirstFile("a.json", '{"a":1}\n');
  folder.write("in/b.json", `${'{"a":2}\n'.repeat(120_000)}{"a":3,"b":true}\n`);
  folder.write("in/day=2024-01-31/c.csv", "c,a\nx,4\n");
  const { rows } = await flow.update();
  expect(flow.columns).toBe("a BIGINT, b BOOLEAN, c STRING, day DATE");
  expect([rows.length, rows.at(-1)]).toEqual([120_002, { a: 4, b: null, c: "x", day: "2024-01-31" }]);
});

test("a file that grows may bring new columns", async () => {
  const { folder, flow } = await afterFirstFile("a.json", '{"a":1}\n');
  folder.append("in/a.json", '{"a":2,"b":1.5}\n');
  expect((await flow.update()).rows).toEqual([{ a: 2, b: 1.5 }]);
});

test("the other evolution modes rescue, fail or ignore", async () => {
  const second = async (schemaEvolutionMode) => {
    const { folder, flow } = await afterFirstFile("a.csv", "a\n1\n", { schemaEvolutionMode });
    folder.write("in/b.csv", "a,b\n2,x\n");
    return (await flow.update()).rows;
  };
  expect(await second("none")).toEqual([{ a: 2 }]);
  expect(JSON.parse((await second("rescue"))[0]._rescued_data)).toMatchObject({ b: "x" });
  await expect(second("failOnNewColumns")).rejects.toMatchObject({ code: "NEW_COLUMNS" });
});

test("the rescued data column keeps values of another type, and members that a struct lacks", async () => {
  const { folder, flow } = await afterFirstFile("a.json", '{"a":1,"s":{"x":1}}\n', { rescuedDataColumn: "rest" });
  folder.write("in/b.json", '{"a":"two","s":{"x":2,"y":3}}\n{"a":3}\n');
  const [first, second] = (await flow.update()).rows;
  expect({ ...first, rest: JSON.parse(first.rest) }).toEqual({
    a: null,
    s: { x: 2 },
    rest: { a: "two", s: { x: 2, y: 3 }, _file_path: folder.path("in/b.json") },
  });
  expect(second).toEqual({ a: 3, s: null, rest: null });
});

test("without one, a new member of a struct is rejected and not dropped", async () => {
  const { folder, flow } = await afterFirstFile("a.json", '{"s":{"x":1}}\n');
  folder.write("in/b.json", '{"s":{"x":2,"y":3}}\n');
  expect(await flow.update()).toMatchObject({ rows: [], rejected: [{ line: 1 }] });
});

test("a stray word that turns numbers into text is pointed out, until a hint settles the type", async () => {
  const folder = new Folder({ "in/a.csv": "id,zip\n1,00501\n2,12345\n3,12346\nTotal,x\n" });
  const warnings = async (options) => (await (await folder.flow("in", options)).update()).warnings;
  expect(await warnings()).toMatchObject([
    { code: "INFERRED_AS_TEXT", message: expect.stringContaining('"Total" on line 5') },
  ]);
  expect(await warnings({ hints: "id STRING" })).toEqual([]);
});
