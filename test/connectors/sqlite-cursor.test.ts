import Database from "better-sqlite3";
import { readStream, table } from "millrace";
import { expect, onTestFinished, test } from "vitest";
import { completed, open } from "../support/embedded.ts";
import { Folder } from "../support/folder.ts";

async function streaming(column: string) {
  const folder = new Folder();
  const database = new Database(folder.path("app.db"));
  onTestFinished(() => void database.close());
  database.exec(`CREATE TABLE t (c ${column})`);
  const pipeline = await open(folder, {
    copy: table(() => readStream.sqlite({ path: "app.db", table: "t", cursor: "c" })),
  });
  return (value: string) => {
    database.exec(`INSERT INTO t VALUES (${value})`);
    return pipeline.update();
  };
}

test.each([
  ["INTEGER PRIMARY KEY", ["CURSOR_MAY_REPEAT"]],
  ["INTEGER PRIMARY KEY AUTOINCREMENT", []],
  ["INTEGER", []],
])("a cursor of %s gives the warnings %j", async (column, codes) => {
  expect(completed(await (await streaming(column))("1")).warnings.map(({ code }) => code)).toEqual(codes);
});

test.each(["'2024-01-01 11:00:00'", "'2024-01-01T09:00:00-05:00'", "1704110400"])(
  "the later time %s, which sorts earlier, is an error",
  async (time) => {
    const insert = await streaming("DATETIME");
    completed(await insert("'2024-01-01T09:59:00Z'"));
    completed(await insert("'2024-01-01T10:00:00Z'"));
    expect((await insert(time)).flows[0]?.error?.code).toBe("CURSOR_OUT_OF_ORDER");
  },
);
