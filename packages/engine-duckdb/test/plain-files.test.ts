import { appendFileSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type FileSlice, offerFiles, readFiles } from "@millrace/connectors";
import { type Destination, loadChunks, REJECTED_FIELDS } from "@millrace/engine";
import { type DataType, parseFields, parseType } from "@millrace/plan";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { Folder } from "../../../test/support/folder.ts";
import { Database } from "../src/database/database.ts";
import { PlainFiles } from "../src/database/plain-files.ts";
import { columnType } from "../src/dialect/storage.ts";

const database = await Database.open(undefined, "write");
afterAll(() => database.close());

const SCHEMA =
  "id INT, name STRING, amount DECIMAL(10,2), ratio DOUBLE, day DATE, at TIMESTAMP, ok BOOLEAN, big BIGINT";
const HEADER = "id,name,amount,ratio,day,at,ok,big\n";
const METADATA = parseType(
  "STRUCT<file_path: STRING, file_name: STRING, file_size: BIGINT, file_modification_time: TIMESTAMP>",
);
const PADDING = "x".repeat(400);
const many = (line: (id: number) => string) => Array.from({ length: 170 }, (_, id) => line(id)).join("");
const CSV = HEADER + many((id) => `${id},${PADDING},${id}.25,0.1,2024-02-29,2024-01-31 10:00:00.5,true,-${id + 1}\n`);
const JSONL = many((id) => `{"id":${id},"name":"${PADDING}","amount":0.07,"ratio":1e-7,"at":"2024-01-31T10:00:00Z"}\n`);

function sliceOf(files: Record<string, string | Buffer>, more: Partial<FileSlice> = {}): FileSlice {
  const project = new Folder().root;
  const parts = Object.entries(files).map(([key, content]) => {
    const path = join(project, key);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return { path, key, size: statSync(path).size, modified: statSync(path).mtimeMs, settled: true, turn: 1 };
  });
  const fields = parseFields(SCHEMA);
  return {
    kind: "files",
    parts,
    fields,
    withMetadata: false,
    streaming: true,
    options: {},
    project,
    ledger: [],
    ...more,
  };
}

/** All that a load leaves, or its error, and how many of the rows DuckDB read itself. */
async function load(slice: FileSlice, offered: boolean, meanwhile = () => {}) {
  const session = await database.connect();
  const table = async (relation: string, types: DataType[]): Promise<Destination> => {
    await session.run([`CREATE TEMP TABLE ${relation} (${types.map((type, at) => `c${at} ${columnType(type)}`)})`]);
    return { relation, types, columns: types.map((_, at) => `c${at}`), temporary: true };
  };
  await session.run(["BEGIN"]);
  const rows = await table("loaded", [
    ...slice.fields.map(({ type }) => type),
    ...(slice.withMetadata ? [METADATA] : []),
  ]);
  const rejected = await table(
    "rejected",
    REJECTED_FIELDS.map(({ type }) => type),
  );
  const plain = new PlainFiles(session, rows, slice.fields);
  const reader = {
    load: (...args: Parameters<PlainFiles["load"]>) => {
      meanwhile();
      return plain.load(...args);
    },
    undo: () => plain.undo(),
  };
  try {
    const chunks = offered ? offerFiles(slice, reader) : readFiles(slice);
    const counts = await loadChunks(chunks, rows, rejected, (commands) => session.run(commands));
    const [kept, refused] = [await session.page(rows, 0, 1e6), await session.page(rejected, 0, 1e6)];
    expect(counts.rowCount + plain.rowCount).toBe(kept.length);
    return { native: plain.rowCount, result: { kept, refused, advance: counts.advance } };
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    return { native: 0, result: { code: error.code, message: error.message } };
  } finally {
    await session.release();
  }
}

async function rowsReadNatively(slice: FileSlice, meanwhile?: () => void) {
  const { native, result } = await load(slice, true, meanwhile);
  expect(result).toEqual((await load(slice, false)).result);
  return native;
}

async function parquet(query: string) {
  const file = join(new Folder().root, "made.parquet");
  const session = await database.connect();
  await session.run([`COPY (SELECT *, md5(id::VARCHAR) AS filler FROM (${query})) TO '${file}' (ROW_GROUP_SIZE 2048)`]);
  await session.release();
  return readFileSync(file);
}

describe("DuckDB gives the shared reader's rows, quarantine and ledger, and itself reads", () => {
  it.each([
    "1,,,,,,,\n",
    '1,"",0,-0.0,1000-01-01,9999-12-31T23:59:59.999999Z,false,8999999999999999999\n',
    '"2"," a,""b"" ","-99999999.99","1.5e+99","2000-02-29",,"true",\n',
    "1999999999,\ufeffé 😀\u00a0,-0.00,0.12345678901234567890,,,,\n",
    "1,#a\\'b,1.5,123456789012345,,,,\n",
    "1,NULL,,,,,,\n1,\\N,,,,,,\n",
  ])("a CSV file that ends with %j", async (line) => {
    expect(await rowsReadNatively(sliceOf({ "a.csv": CSV + line }))).toBeGreaterThan(170);
  });

  it.each([
    "{}\n",
    '{"id": null, "name": "\\u00e9\\n\\"\\/😀", "amount": -99999999.99, "ratio": -0.0, "day": "2024-02-29"}\r\n',
    '{"name":"2024-01-01","ratio":123456789012345,"ok":false,"big":8999999999999999999}\n',
  ])("a JSON file that ends with %j", async (line) => {
    expect(await rowsReadNatively(sliceOf({ "a.jsonl": JSONL + line }))).toBe(171);
  });

  it("CRLF, a byte-order mark, tabs, and columns in another order and case", async () => {
    const files = { "a.csv": `\ufeff${CSV.replaceAll("\n", "\r\n")}`, "b.tsv": CSV.replaceAll(",", "\t") };
    expect(await rowsReadNatively(sliceOf(files, { fields: parseFields("BIG BIGINT, ratio FLOAT, id STRING") }))).toBe(
      340,
    );
  });

  it("partitions, the rescued data column and _metadata", async () => {
    const fields = parseFields(`${SCHEMA}, year INT, _rescued_data STRING`);
    const files = { "year=2023/a.csv": CSV, "year=2024/a.jsonl": JSONL };
    const options = { schemaEvolutionMode: "rescue" } as const;
    expect(await rowsReadNatively(sliceOf(files, { fields, options, withMetadata: true }))).toBe(340);
  });

  it("the plain files among others, in their order", async () => {
    const files = { "a.csv": `${HEADER}1,a,,,,,,\n`, "b.csv": CSV, "c.csv": `${CSV}x\n`, "d.csv": CSV, "e.csv": CSV };
    expect(await rowsReadNatively(sliceOf(files))).toBe(510);
  });

  it("Parquet whose types are the columns'", async () => {
    const file =
      await parquet(`SELECT range::INT AS id, chr(97) AS name, 1.5::DECIMAL(10,2) AS amount, 'nan'::DOUBLE AS ratio,
      DATE '1969-12-31' - id AS day, TIMESTAMPTZ '1969-12-31 23:59:59.5Z' AS "at", NULL::BOOLEAN AS ok, range AS big FROM range(5000)`);
    expect(await rowsReadNatively(sliceOf({ "a.parquet": file, "b.parquet": file }))).toBe(10_000);
  });

  it.each([
    ["DOUBLE", fc.double({ min: -1e14, max: 1e14, noNaN: true }).map((value) => value.toFixed(17))],
    ["FLOAT", fc.double({ min: 1, max: 1e9, noNaN: true }).map(String)],
    ["DECIMAL(15,5)", fc.bigInt(10n ** 5n, 10n ** 15n - 1n).map((digits) => String(digits).replace(/\d{5}$/, ".$&"))],
  ])("random numbers as %s", async (type, numbers) => {
    const texts = fc.sample(numbers, { seed: 5, numRuns: 6000 });
    const files = { "a.csv": `x\n${texts.join("\n")}\n`, "b.json": texts.map((text) => `{"x":${text}}\n`).join("") };
    expect(await rowsReadNatively(sliceOf(files, { fields: parseFields(`x ${type}`) }))).toBe(12_000);
  });
});

describe("DuckDB leaves to the shared reader", () => {
  it.each([
    ...["\n", ",,,,,,,\n", ',"",,,,,,\n', "1,a\n", "1,,,,,,,,9\n", "1,a,,,,,,", "1,a,,,,,,\r\n", "1,a,,,,,,\r"],
    ...["1, a ,,,,,,\n", '1,"a\nb",,,,,,\n', '1,"a,,,,,,\n', '1,a"b,,,,,,\n', "1,a\0b,,,,,,\n", HEADER],
    ...["1.5", "1e3", "0x10", "1_000", "007", "+1", "2147483648", "NA", '""'].map((id) => `${id},a,,,,,,\n`),
    ...["1.005", "100000000", '"1,5"', "$3"].map((amount) => `1,,${amount},,,,,\n`),
    ...["1e999", "inf", "-0", "9007199254740993"].map((ratio) => `1,,,${ratio},,,,\n`),
    ...["2023-02-29", "1900-02-29", "2024-04-31", "epoch", "1/2/2024"].map((day) => `1,,,,${day},,,\n`),
    ...["24:00:00", "10:00:00+02:00", "10:00:00.1234567"].map((time) => `1,,,,,2024-01-01 ${time},,\n`),
  ])("a CSV file that ends with %j", async (line) => {
    expect(await rowsReadNatively(sliceOf({ "a.csv": CSV + line }))).toBe(0);
  });

  it.each([
    ...['{"id":1,"id":2}', '{"ID":1}', '{"id":"1"}', '{"id":1.5}', '{"new":1}', '{"id":1,}', '{"id":1', "[1]", ""],
    ...['{"name":1.50}', '{"name":"\\ud800"}', '{"name":{"a":1}}', '{"amount":0.001}', '{"ratio":NaN}', '{"at":5}'],
  ])("a JSON file that ends with %j", async (line) => {
    expect(await rowsReadNatively(sliceOf({ "a.jsonl": `${JSONL}${line}\n` }))).toBe(0);
  });

  const required = parseFields(SCHEMA).map((field) => ({ ...field, required: true }));
  it.each<[string, Record<string, string | Buffer>, Partial<FileSlice>]>([
    ["another encoding", { "a.csv": Buffer.from(`${CSV}1,café,,,,,,\n`, "latin1") }, {}],
    ["a title", { "a.csv": `Report\n${CSV}` }, {}],
    ["a missing column", { "a.csv": CSV }, { fields: parseFields("id INT, other INT") }],
    ["a new column", { "a.csv": CSV }, { fields: parseFields("id INT"), inferred: ["id"] }],
    ["a missing value that is required", { "a.csv": `${CSV}1,,,,,,,\n` }, { fields: required }],
    ["a stated time zone", { "a.csv": CSV }, { options: { timeZone: "Asia/Tokyo" } }],
    ["a stated NULL", { "a.csv": CSV }, { options: { nullValue: "true" } }],
    ["a name like a pattern", { "[a].csv": CSV, "a.csv": HEADER }, {}],
  ])("a file with %s", async (_, files, more) => {
    expect(await rowsReadNatively(sliceOf(files, more))).toBe(0);
  });

  it("a file that grows while it is read", async () => {
    const slice = sliceOf({ "a.csv": `${HEADER}1,a,,,,,,\n`, "b.csv": CSV });
    const grow = () => appendFileSync(join(slice.project, "b.csv"), '1,a,,,,,,\nx,"cut');
    expect(await rowsReadNatively(slice, grow)).toBe(0);
  });

  it("Parquet of other types, with a required value missing, or damaged", async () => {
    const file = await parquet("SELECT nullif(range, 9000) AS id FROM range(9001)");
    const id = (type: string, more = {}) => ({ fields: [{ name: "id", type: parseType(type), ...more }] });
    expect(await rowsReadNatively(sliceOf({ "a.parquet": file }, id("TINYINT")))).toBe(0);
    expect(await rowsReadNatively(sliceOf({ "a.parquet": file }, id("BIGINT", { required: true })))).toBe(0);
    const damaged = Buffer.from(file).fill(255, Math.floor(file.length * 0.6), Math.floor(file.length * 0.9));
    expect(await rowsReadNatively(sliceOf({ "a.parquet": damaged }, id("BIGINT")))).toBe(0);
  });
});
