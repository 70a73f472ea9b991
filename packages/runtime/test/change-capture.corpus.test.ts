import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { autoCdcFromSnapshot, createStreamingTable, read, readStream, table } from "millrace";
import { describe, expect, test } from "vitest";
import { ENGINES } from "../../../test/engines.ts";
import { completed, open } from "../../../test/support/embedded.ts";
import { Folder } from "../../../test/support/folder.ts";
import { capturing, sortedText } from "./capture.ts";

const FOLDER = join(process.env.MILLRACE_CORPUS ?? "", "cases", "cdc");
const CASES = readdirSync(FOLDER).map((file) => ({ file, ...JSON.parse(readFileSync(join(FOLDER, file), "utf8")) }));

const OPTION_NAMES: Record<string, string> = {
  keys: "keys",
  sequence_by: "sequenceBy",
  apply_as_deletes: "applyAsDeletes",
  apply_as_truncates: "applyAsTruncates",
  except_column_list: "exceptColumns",
  stored_as_scd_type: "storedAsScdType",
  track_history_column_list: "trackHistory",
  track_history_except_column_list: "trackHistoryExcept",
};

const translated = (options: object) =>
  Object.fromEntries(Object.entries(options).map(([name, value]) => [OPTION_NAMES[name], value]));
const schemaOf = (row: object) =>
  Object.entries(row)
    .map(([name, value]) => `\`${name}\` ${typeof value === "number" ? "INT" : "STRING"}`)
    .join();

describe.each(ENGINES)("the published examples on $name", ({ name: engine }) => {
  test.each(CASES.filter(({ input }) => input))(
    "$file, at once and one by one",
    async ({ options, input, expected }) => {
      for (const batches of [[input], input.map((event: object) => [event])]) {
        const { apply } = await capturing(engine, schemaOf(input[0]), translated(options));
        expect(sortedText(await apply(...batches))).toEqual(sortedText(expected));
      }
    },
  );

  test.each(CASES.filter(({ snapshots }) => snapshots))(
    "$file, at once and one by one",
    async ({ options, snapshots, expected }) => {
      for (const updatesBetween of [false, true]) {
        const landed = table(() => readStream.pushed({ schema: `${schemaOf(snapshots[0].rows[0])}, version INT` }));
        const target = createStreamingTable();
        const flow = autoCdcFromSnapshot({
          target,
          source: read(landed),
          sequenceBy: "version",
          keys: [],
          ...translated(options),
        });
        const pipeline = await open(new Folder(), { landed, target, flow }, { engine });
        for (const { version, rows } of snapshots) {
          await pipeline.push(
            landed,
            rows.map((row: object) => ({ ...row, version })),
          );
          if (updatesBetween) completed(await pipeline.update());
        }
        completed(await pipeline.update());
        expect(sortedText(await pipeline.query(target))).toEqual(sortedText(expected));
      }
    },
  );
});
