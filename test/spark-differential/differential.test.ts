import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Engine } from "@millrace/engine";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ENGINES } from "../engines.ts";
import { type Cell, type Result, readRecorded } from "./answer.ts";
import { isList, sortedByJson } from "./cell.ts";
import { expectedCode } from "./error-codes.ts";
import { attempt, storeTables } from "./millrace.ts";
import { type Query, readTopics } from "./suite.ts";

const RELATIVE_TOLERANCE = 1e-12;
const topics = readTopics();

describe("the recording", () => {
  it.each(topics)("answers each query of $name", ({ name, queries }) => {
    const answers = [...readRecorded(name).values()];
    expect(answers.map((answer) => answer.name)).toEqual(queries.map((query) => query.name));
    expect(answers.filter((answer) => "error" in answer !== (name === "errors"))).toEqual([]);
  });

  it("names no two queries alike", () => {
    const names = topics.flatMap((topic) => topic.queries.map((query) => query.name));
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  });
});

describe.each(ENGINES)("$name agrees with Spark", ({ open }) => {
  let storage: string;
  let engine: Engine;

  beforeAll(async () => {
    storage = await mkdtemp(join(tmpdir(), "millrace-differential-"));
    engine = await open({ storage, access: "write" });
    await storeTables(engine);
  });

  afterAll(async () => {
    await engine?.close();
    await rm(storage, { recursive: true, force: true });
  });

  for (const topic of topics) {
    describe(topic.name, () => {
      const recorded = readRecorded(topic.name);
      for (const query of topic.queries) {
        it(query.name, async () => {
          const spark = recorded.get(query.name);
          if (!spark) throw new Error(`${query.name} has no recorded answer. README.md says how to record one.`);
          const ours = await attempt(engine, query);
          if ("error" in spark) {
            const got = "error" in ours ? { error: ours.error, stage: ours.stage } : ours;
            const context = "error" in ours ? `${query.sql}\n${ours.cause.message}\n` : `${query.sql}\n`;
            expect(got, context).toEqual({ error: expectedCode(query.name, spark.error), stage: spark.stage });
          } else if ("error" in ours) {
            throw new Error(`${query.sql}\n${ours.error}: ${ours.cause.message}`, { cause: ours.cause });
          } else {
            expectSameResult(query, ours, spark);
          }
        });
      }
    });
  }
});

function expectSameResult(query: Query, ours: Result, spark: Result): void {
  const types = ({ columns }: Result): string[] => columns.map(([, type]) => type);
  expect(types(ours), `${query.sql}\nColumn types`).toEqual(types(spark));

  const arranged = ({ rows }: Result): readonly Cell[] => (query.ordered ? rows : sortedByJson(rows));
  const expected = arranged(spark);
  const actual = arranged(ours).map((row, index) => (query.approximate ? snapped(row, expected[index]) : row));
  const lines = (rows: readonly Cell[]): string[] => rows.map((row) => JSON.stringify(row));
  expect(lines(actual), `${query.sql}\nRows`).toEqual(lines(expected));

  // Spark names a computed column after its own rendering of the expression, which Millrace doesn't copy.
  const names = ({ columns }: Result): string[] =>
    columns.flatMap(([name], index) => (isWrittenName(spark.columns[index]?.[0], query) ? name : []));
  expect(names(ours), `${query.sql}\nColumn names`).toEqual(names(spark));
}

function isWrittenName(name: string | undefined, query: Query): boolean {
  return name !== undefined && (/^[a-z_]\w*$/i.test(name) || query.sql.includes(`\`${name.replaceAll("`", "``")}\``));
}

/** `actual`, with each number that is within the tolerance of its counterpart replaced by it. */
function snapped(actual: Cell, expected: Cell | undefined): Cell {
  if (isList(actual) && isList(expected)) return actual.map((cell, index) => snapped(cell, expected[index]));
  if (typeof actual !== "number" || typeof expected !== "number") return actual;
  return Math.abs(actual - expected) <= RELATIVE_TOLERANCE * Math.abs(expected) ? expected : actual;
}
