import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SUITE_FOLDER } from "./suite.ts";

/**
 * A value, exactly, as JSON:
 *
 * | Type | Form |
 * |---|---|
 * | BIGINT, DECIMAL | Its digits as text, a decimal's to its full scale |
 * | FLOAT, DOUBLE | A number, or "NaN", "Infinity" or "-Infinity" |
 * | BINARY | Hexadecimal text |
 * | DATE, TIMESTAMP | "2024-01-31" and "2024-01-31 10:00:00.000000", in UTC |
 * | Day-time and year-month intervals | Microseconds as text, and a number of months |
 * | ARRAY, STRUCT, MAP | An array of the elements, of the fields, or of `[key, value]` pairs sorted by their JSON |
 */
export type Cell = null | boolean | number | string | readonly Cell[];

export interface Result {
  readonly columns: readonly (readonly [name: string, type: string])[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface Failure {
  /** Spark's error class. */
  readonly error: string;
  /** Whether Spark refused the query, or failed on its data. */
  readonly stage: "analysis" | "execution";
}

export type Answer = { readonly name: string } & (Result | Failure);

/** By the query's name. */
export function parseAnswers(lines: string): Map<string, Answer> {
  const answers: Answer[] = lines.split("\n").flatMap((line) => (line === "" ? [] : [JSON.parse(line)]));
  return new Map(answers.map((answer) => [answer.name, answer]));
}

export function readRecorded(topic: string): Map<string, Answer> {
  return parseAnswers(readFileSync(recordingOf(topic), "utf8"));
}

export function writeRecorded(topic: string, answers: readonly Answer[]): void {
  writeFileSync(recordingOf(topic), answers.map((answer) => `${JSON.stringify(answer)}\n`).join(""));
}

function recordingOf(topic: string): string {
  return join(SUITE_FOLDER, "recorded", `${topic}.jsonl`);
}
