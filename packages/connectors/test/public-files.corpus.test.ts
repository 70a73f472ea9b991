import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Folder } from "./folder.ts";

const data = (...names) => join(process.env.MILLRACE_CORPUS ?? "", "data", ...names);

async function rowsOf(path, options) {
  const folder = new Folder();
  await folder.clock.advance(Date.now());
  const { rows, rejected } = await (await folder.flow(path, options)).update();
  expect(rejected).toEqual([]);
  return rows;
}

test.each(readdirSync(data("csv-spectrum", "csvs")))("csv-spectrum: %s", async (name) => {
  const expected = JSON.parse(readFileSync(data("csv-spectrum", "json", name.replace(".csv", ".json")), "utf8"));
  expect(await rowsOf(data("csv-spectrum", "csvs", name), { inferColumnTypes: false })).toEqual(expected);
});

describe("parquet-testing", () => {
  const names = readdirSync(data("parquet-testing"));
  const read = (name, options) => rowsOf(data("parquet-testing", name), options);

  test.each(names.filter((name) => name.endsWith(".parquet")))("%s loads", async (name) => {
    expect((await read(name)).length).toBeGreaterThan(0);
  });

  test.each(names.filter((name) => name.endsWith("_expect.csv")))("%s", async (name) => {
    const texts = (rows) =>
      rows.map((row) => Object.values(row).map((value) => (value === null ? null : String(value))));
    const expected = await read(name, { inferColumnTypes: false });
    expect(texts(await read(name.replace("_expect.csv", ".parquet")))).toEqual(texts(expected));
  });

  test.each(names.filter((name) => name.includes("decimal")))("%s holds 1 to 24", async (name) => {
    expect((await read(name)).map(({ value }) => value)).toEqual(Array.from({ length: 24 }, (_, index) => index + 1));
  });
});
