import { readFileSync, writeFileSync } from "node:fs";
import type { Result } from "../spark-differential/answer.ts";
import type { Rows, Scenario } from "./scenario.ts";
import { TOPICS } from "./suite.ts";

export interface MicroBatch {
  /** The index of the step that it read; `null` for a no-data batch. */
  readonly step: number | null;
  /** The watermark that it ran under, which reflects the batches before it; `null` while there is none. */
  readonly watermark: string | null;
  /** What the sink got, in no meaningful order. */
  readonly rows: Rows;
  /** Spark's `numRowsDroppedByWatermark`, over all operators. README.md says what it counts. */
  readonly late: number;
  /** The rows left in the state of all operators. */
  readonly state: number;
}

export interface Run {
  readonly columns: Result["columns"];
  readonly batches: readonly MicroBatch[];
}

export interface Refusal {
  /** Spark's error class. */
  readonly error: string;
  readonly message: string;
}

export type Outcome = { readonly name: string } & (Run | Refusal);

export interface RecordedScenario {
  readonly scenario: Scenario;
  readonly outcome: Outcome;
}

/** Every scenario, with what Spark did. */
export function readRecordedScenarios(): RecordedScenario[] {
  return Object.entries(TOPICS).flatMap(([topic, scenarios]) => {
    const outcomes = readRecorded(topic);
    return scenarios.map((scenario) => {
      const outcome = outcomes.find(({ name }) => name === scenario.name);
      if (!outcome) throw new Error(`Scenario ${scenario.name} has no recording. README.md says how to make one.`);
      return { scenario, outcome };
    });
  });
}

export function readRecorded(topic: string): Outcome[] {
  return JSON.parse(readFileSync(recordingOf(topic), "utf8"));
}

/** Gives each micro-batch a line. */
export function writeRecorded(topic: string, outcomes: readonly Outcome[]): void {
  const texts = outcomes.map((outcome) => JSON.stringify(outcome).replaceAll('{"step":', '\n  {"step":'));
  writeFileSync(recordingOf(topic), `[\n${texts.join(",\n")}\n]\n`);
}

function recordingOf(topic: string): URL {
  return new URL(`recorded/${topic}.json`, import.meta.url);
}
