import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { REWRITE_RECORDINGS, runSparkScript } from "../../../../test/servers/spark.ts";
import { SUITE_FOLDER } from "../../../../test/spark-differential/suite.ts";
import { type Answer, queryFor, RECORDING, readAnswers, readExpressions } from "./spark-answers.ts";

it("Spark gives the recorded answers for the edge cases of functions", async () => {
  const queries = readExpressions().map((sql) => ({ name: sql, sql: queryFor(sql) }));
  const output = await runSparkScript(join(SUITE_FOLDER, "record.py"), JSON.stringify({ tables: [], queries }));
  const answers = output
    .split("\n")
    .filter((line) => line !== "")
    .map((line): Answer => {
      const { name: sql, error, rows } = JSON.parse(line);
      return error ? { sql, error } : { sql, type: rows[0][0], text: rows[0][1] };
    });
  if (REWRITE_RECORDINGS) writeFileSync(RECORDING, answers.map((answer) => `${JSON.stringify(answer)}\n`).join(""));
  expect(answers).toEqual(readAnswers());
});
