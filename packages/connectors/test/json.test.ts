import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readOne } from "./folder.ts";

const ROWS = [
  { id: 1, name: 'a "]}', at: { x: 1.5 }, tags: ["t"] },
  { id: 2, name: null, at: { x: 2 }, tags: [] },
];
const LINES = ROWS.map((row) => JSON.stringify(row));

test.each(
  Object.entries({
    lines: `${LINES.join("\n")}\n`,
    "lines with blanks and CRLF": `\ufeff\r\n${LINES.join("\r\n \r\n")}`,
    "lines with commas": `${LINES.join(",\n")},\n`,
    "an array": JSON.stringify(ROWS),
    "a printed array": JSON.stringify(ROWS, null, 2),
    "an array a line": LINES.map((line) => `[${line}]\n`).join(""),
    "printed documents": ROWS.map((row) => JSON.stringify(row, null, 2)).join("\n"),
    "a gzipped array": gzipSync(JSON.stringify(ROWS)),
    "UTF-16": Buffer.from(`\ufeff${LINES.join("\n")}`, "utf16le"),
  }),
)("reads %s", async (_, content) => {
  expect(await readOne("a.json", content)).toMatchObject({
    rows: ROWS,
    rejected: [],
    columns: "id BIGINT, name STRING, at STRUCT<x: DOUBLE>, tags ARRAY<STRING>",
  });
});

test("reads an array of many blocks that has no line end", async () => {
  const many = Array.from({ length: 20_000 }, (_, id) => ({ id, text: `é\\"${id}]` }));
  expect(JSON.stringify((await readOne("a.json", JSON.stringify(many))).rows)).toBe(JSON.stringify(many));
});

test("keeps BIGINT and DECIMAL exact", async () => {
  const content = '{"id":9007199254740993,"d":12345678901234567.89}\n{"id":"9007199254740995","d":1e-1}\n';
  expect((await readOne("a.json", content, { schema: "id BIGINT, d DECIMAL(20,2)" })).rows).toEqual([
    { id: "9007199254740993", d: "12345678901234567.89" },
    { id: "9007199254740995", d: 0.1 },
  ]);
  expect((await readOne("a.json", '{"d":12345678901234567.89}\n')).columns).toBe("d DECIMAL(38,2)");
});

test.each([
  ["MAP<INT, DATE>", '{"1":"2024-01-31"}', { 1: "2024-01-31" }],
  ["STRUCT<a: INT, b: INT>", '{"A":1,"c":2}', { a: 1, b: null }],
  ["STRING", '{"a": [1.10]}', '{"a":[1.10]}'],
  ["BINARY", '"aGk="', "aGk="],
  ["TIMESTAMP", "1706695200.5", "2024-01-31T10:00:00.500Z"],
  ["DOUBLE", "NaN", "NaN"],
  ["BOOLEAN", "1", true],
])("reads %s from %s", async (type, json, v) => {
  expect((await readOne("a.json", `{"v":${json}}\n`, { schema: `v ${type}` })).rows).toEqual([{ v }]);
});

test("keys that differ only in case each reach their column", async () => {
  const { rows } = await readOne("a.json", '{"E":1,"e":"trade"}\n{"E":"late"}\n', { schema: "e STRING" });
  expect(rows).toEqual([{ e: "trade" }, { e: "late" }]);
});

test("strings are inferred as times only on request", async () => {
  const content = '{"t":"2024-01-31T10:00:00Z","n":"1"}\n';
  expect((await readOne("a.json", content)).columns).toBe("t STRING, n STRING");
  expect((await readOne("a.json", content, { inferTimestamp: true })).columns).toBe("t TIMESTAMP, n STRING");
});

test("a bad line is rejected alone, even the first", async () => {
  const deep = `{"id":${"[".repeat(1000)}${"]".repeat(1000)}}`;
  const content = `{"id":1,"v":"cu\n{"id":2}\n42\n{"id":"x"}\n${deep}\n{"id":3}\n`;
  const { rows, rejected } = await readOne("a.json", content, { schema: "id INT" });
  expect(rows).toEqual([{ id: 2 }, { id: 3 }]);
  expect(rejected.map(({ line }) => line)).toEqual([1, 3, 4, 5]);
  expect(rejected[3].cause).toContain("nests more than");
});

test("a bad element of an array is rejected with its line", async () => {
  const { rows, rejected } = await readOne("a.json", '[\n{"id":\n1},\nnull,\n{"id":2,}\n]', { schema: "id INT" });
  expect([rows, rejected.map(({ line }) => line)]).toEqual([[{ id: 1 }], [4, 5]]);
});

test.each([
  ['[{"id":1},{"id":2}', "array is closed"],
  ['{\n"id": 1,\n', "line 1 is closed"],
  ["id,v\n1,2\n", "no record that fits"],
  ['{"data":[{"id":1}]}', 'It has "data"'],
])("fails on the file %j", async (content, cause) => {
  const error = { code: "FILE_DOES_NOT_FIT", message: expect.stringContaining(cause) };
  await expect(readOne("a.json", content, { schema: "id INT" })).rejects.toMatchObject(error);
});

test("inference refuses deep nesting, and a hint keeps it as text", async () => {
  const content = `{"v":${"[".repeat(100)}${"]".repeat(100)}}\n`;
  await expect(readOne("a.json", content)).rejects.toMatchObject({ code: "NESTED_TOO_DEEP" });
  expect((await readOne("a.json", content, { hints: "v STRING" })).rows[0].v).toHaveLength(200);
});

test("text is read by line, or whole", async () => {
  expect((await readOne("a.txt", " a\r\n\r\nb")).rows).toEqual([{ value: " a" }, { value: "" }, { value: "b" }]);
  expect((await readOne("a.txt", "a\nb\n", { wholeText: true })).rows).toEqual([{ value: "a\nb\n" }]);
});
