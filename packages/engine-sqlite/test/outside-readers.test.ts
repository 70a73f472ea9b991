import { join } from "node:path";
import { openSqlite } from "@millrace/engine-sqlite";
import Database from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { append, ITEMS, subject } from "../../engine/test/conformance/subject.ts";

function connect(storage: string) {
  const database = new Database(join(storage, "pipeline.db"));
  onTestFinished(() => void database.close());
  return database;
}

test("any client reads a dataset under its name, with just its columns, while it is written", async () => {
  const { commit, storage } = await subject(openSqlite);
  await commit([append([[1, "a"]]), append([[1, "a"]], { ...ITEMS, name: "secret", role: "private" })]);
  const database = connect(storage);
  await commit(append([[2, null]]));
  expect(database.pragma("journal_mode", { simple: true })).toBe("wal");
  expect(database.prepare("SELECT * FROM items").all()).toEqual([
    { id: 1, label: "a" },
    { id: 2, label: null },
  ]);
  expect(() => database.prepare("SELECT * FROM secret")).toThrow("no such table");
});

test("a newer format is refused", async () => {
  const { storage } = await subject(openSqlite);
  connect(storage).exec("UPDATE _millrace_catalog SET entry = '999' WHERE name = 'format'");
  await expect(openSqlite({ storage, access: "read" })).rejects.toMatchObject({ code: "STORAGE_FORMAT_UNKNOWN" });
});
