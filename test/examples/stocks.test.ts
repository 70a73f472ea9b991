import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ENGINES } from "../engines.ts";
import { launch, run } from "../support/command.ts";
import { example } from "./example.ts";

test.each(ENGINES)("stopped halfway on $name, it resumes from its checkpoint", async ({ name }) => {
  const { folder, pipeline, query } = example("stocks", name);
  execFileSync(process.execPath, [folder.path("generate.mjs")]);
  const update = launch(folder, "update", "--mode", "continuous", "--engine", name, "--json");
  await update.saw(/prices: append/, 8);
  const before = JSON.parse((await update.kill("SIGINT")).stdout).flows[0].batches;
  expect(before).toBeLessThan(20);
  expect((await pipeline("update")).flows[0].batches).toBe(20 - before);

  const expected = readdirSync(folder.path("data"))
    .sort()
    .map((file) => {
      const highs = readFileSync(folder.path("data", file), "utf8")
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => Number(line.split(",")[2]));
      const average_high = expect.closeTo(highs.reduce((sum, high) => sum + high) / highs.length, 5);
      return { ticker: file.slice(0, 4), year: Number(file.slice(5, 9)), days: highs.length, average_high };
    });
  expect(await query("SELECT * FROM average_high ORDER BY ticker, year")).toEqual(expected);
});

test.each(ENGINES.flatMap(({ name }) => ["complete", "update"].map((mode) => ({ name, mode }))))(
  "on $name, the console shows the running average batch by batch in $mode mode",
  async ({ name, mode }) => {
    const { folder } = example("stocks", name);
    const printed = async (ticker: string, high: number) => {
      folder.write({ [`data/${ticker}_${high}.csv`]: `Date,Open,High,Low,Close,Volume\n2024-01-02,1,${high},1,1,1\n` });
      const { stderr } = await run(folder, "update", "--engine", name, "--conf", `print=${mode}`);
      const rows = [...stderr.matchAll(/([A-Z]{4})\W+(\d+)\W+(\d+)\.0+\W+\d{4}-\d\d-\d\d/g)];
      return [/Batch \d+/.exec(stderr)?.[0], ...rows.map((row) => row.slice(1).join(" ")).sort()];
    };
    const untouched = (row: string) => (mode === "complete" ? [row] : []);
    expect(await printed("ACME", 10)).toEqual(["Batch 0", "ACME 1 10"]);
    expect(await printed("BOLT", 50)).toEqual(["Batch 1", ...untouched("ACME 1 10"), "BOLT 1 50"]);
    expect(await printed("ACME", 20)).toEqual(["Batch 2", "ACME 2 15", ...untouched("BOLT 1 50")]);
  },
);
