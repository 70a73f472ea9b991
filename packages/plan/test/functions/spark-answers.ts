import { readFileSync } from "node:fs";
import { join } from "node:path";

/** What an expression gives: its type's name and its value cast to STRING, or an error's class. */
export type Answer =
  | { readonly sql: string; readonly type: string; readonly text: string | null }
  | { readonly sql: string; readonly error: string };

export const RECORDING = join(import.meta.dirname, "recorded", "answers.jsonl");

function linesOf(file: string): string[] {
  return readFileSync(file, "utf8")
    .split("\n")
    .filter((line) => line !== "" && !line.startsWith("--"));
}

export function readExpressions(): string[] {
  return linesOf(join(import.meta.dirname, "expressions.txt"));
}

export function readAnswers(): Answer[] {
  return linesOf(RECORDING).map((line) => JSON.parse(line));
}

export function queryFor(sql: string): string {
  return `SELECT typeof(x), CAST(x AS STRING) FROM (SELECT ${sql} AS x)`;
}
