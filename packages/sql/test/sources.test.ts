import { nodesOf, parseFields } from "@millrace/plan";
import { describe, expect, it } from "vitest";
import { errorOf, lower, testBinder } from "./workbench.ts";

const RESCUE = { rescuedDataColumn: "_rescued_data" };

function requestOf(from: string) {
  const binder = testBinder();
  lower(`SELECT * FROM ${from}`, binder);
  return binder.requests[0];
}

describe("files", () => {
  it.each([
    ["read_files('in', format => 'csv', header => false)", false, { format: "csv", header: "false", ...RESCUE }],
    ["STREAM read_files('i' || 'n', maxFilesPerTrigger => 2)", true, { maxFilesPerTrigger: "2", ...RESCUE }],
    ["STREAM(READ_FILES(path => 'in', rescuedDataColumn => 'odd'))", true, { rescuedDataColumn: "odd" }],
    ["read_files('in', schemaEvolutionMode => 'none')", false, { schemaEvolutionMode: "none" }],
    ["read_files('in', format => 'text')", false, { format: "text" }],
    ["cloud_files('in', 'json')", true, { format: "json", inferColumnTypes: "false", ...RESCUE }],
    [
      "cloud_files('in', 'csv', map('cloudFiles.inferColumnTypes', 'true'))",
      true,
      { format: "csv", "cloudFiles.inferColumnTypes": "true", ...RESCUE },
    ],
    ["cloud_files('in', 'csv', map('schema', 'a INT'))", true, { format: "csv", header: "false" }],
    ["json.`in`", false, { format: "json" }],
    ["CSV.`in`", false, { format: "csv", header: "false", inferColumnTypes: "false" }],
  ])("%s", (from, streaming, options) => {
    const request = requestOf(from);
    expect([request?.streaming, request?.options]).toEqual([streaming, { path: "in", ...options }]);
  });

  it("take a schema, or hints", () => {
    expect(requestOf("read_files('in', schema => 'a INT')")?.fields).toEqual(parseFields("a INT"));
    expect(requestOf("read_files('in', cloudFiles.schemaHints => 'a DATE')")?.hints).toEqual(parseFields("a DATE"));
  });

  it("show _metadata only when it is selected", () => {
    const names = (list: string) => lower(`SELECT ${list} FROM json.\`in\` f`).columns.map((c) => [c.name, c.hidden]);
    expect(names("*, f.*").flat()).toEqual(["id", undefined, "id", undefined]);
    expect(names("_metadata, f._metadata.file_name").flat()).toEqual(["_metadata", undefined, "file_name", undefined]);
  });
});

describe("a table's stream", () => {
  it.each([
    ["STREAM orders", "fail"],
    ["STREAM(LIVE.orders) AS o", "fail"],
    ["STREAM orders WITH (SKIPCHANGECOMMITS)", "skip"],
    ["STREAM(orders) WITH (readChangeFeed = true, 'skipChangeCommits' = 'false') o", "feed"],
    ["(WITH s AS (SELECT * FROM STREAM orders) SELECT * FROM STREAM(s))", "fail"],
  ])("%s", (from, changes) => {
    expect(nodesOf(lower(`SELECT * FROM ${from}`))[0]).toMatchObject({ rows: { kind: "stream", changes } });
  });
});

describe("a source that can't be read as written", () => {
  it.each([
    ["read_files()", "WRONG_NUM_ARGS"],
    ["read_files('in', 'csv')", "WRONG_NUM_ARGS"],
    ["read_files('in', format => csv)", "INVALID_OPTION"],
    ["read_files('in', format => 'csv', FORMAT => 'json')", "INVALID_OPTION"],
    ["read_files('in') WITH (header = true)", "INVALID_OPTION"],
    ["cloud_files('in', 'csv', map('header'))", "WRONG_NUM_ARGS"],
    ["read_file('in')", "UNRESOLVED_ROUTINE"],
    ["orders WITH (skipChangeCommits)", "INVALID_OPTION"],
    ["STREAM orders WITH (startingVersion = 1)", "UNKNOWN_OPTION"],
    ["STREAM orders WITH (skipChangeCommits, readChangeFeed)", "INVALID_OPTION"],
    ["STREAM range(3)", "BATCH_READ_AS_STREAM"],
    ["(WITH s AS (TABLE orders) SELECT * FROM STREAM s)", "BATCH_READ_AS_STREAM"],
  ])("%s", (from, code) => expect(errorOf(() => requestOf(from)).code).toBe(code));
});
