import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { REWRITE_RECORDINGS, runSparkScript } from "../servers/spark.ts";
import { type Outcome, readRecorded, writeRecorded } from "./outcome.ts";
import { TOPICS } from "./suite.ts";

let live: Outcome[];

beforeAll(async () => {
  const script = fileURLToPath(new URL("record.py", import.meta.url));
  live = JSON.parse(await runSparkScript(script, JSON.stringify(Object.values(TOPICS).flat())));
});

describe.each(Object.entries(TOPICS))("Structured Streaming on %s", (topic, scenarios) => {
  it("gives the recorded batches", () => {
    const outcomes = live.filter((outcome) => scenarios.some(({ name }) => name === outcome.name));
    expect(outcomes).toHaveLength(scenarios.length);
    if (REWRITE_RECORDINGS) writeRecorded(topic, outcomes);
    expect(outcomes).toEqual(readRecorded(topic));
  });
});
