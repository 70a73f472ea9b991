import { type Binder, compileExpression, MillraceError, type Plan, type Row } from "@millrace/plan";
import { lowerQuery, plainSql } from "@millrace/sql";
import { expect, it } from "vitest";
import { type Answer, queryFor, readAnswers, readExpressions } from "./spark-answers.ts";

/** Millrace's codes, where Spark fails with a bare Java exception or a class of one function's own. */
const OWN_CODES: Readonly<Record<string, string>> = {
  _LEGACY_ERROR_TEMP_2128: "INVALID_PARAMETER_VALUE",
  ArithmeticException: "ARITHMETIC_OVERFLOW",
  ILLEGAL_DAY_OF_WEEK: "INVALID_PARAMETER_VALUE",
  IllegalArgumentException: "INVALID_PARAMETER_VALUE",
  INCONSISTENT_BEHAVIOR_CROSS_VERSION: "INVALID_DATETIME_PATTERN",
  INVALID_REGEXP_REPLACE: "INVALID_PARAMETER_VALUE",
  SparkException: "INVALID_PARAMETER_VALUE",
};

function unavailable(): never {
  throw new Error("These expressions read nothing.");
}

const binder: Binder = {
  configuration: {},
  dataset: unavailable,
  source: unavailable,
  rowFunction: unavailable,
  cached: unavailable,
  userFunction: () => undefined,
  warn: unavailable,
};

function rowOf(plan: Plan): Row {
  if (plan.kind === "values") return plan.rows[0] ?? [];
  if (plan.kind !== "project") throw new Error(`Unexpected ${plan.kind} node`);
  const row = rowOf(plan.input);
  return plan.items.map(({ expr }) => compileExpression(expr, plan.input.columns)(row));
}

function answer(sql: string): Answer {
  try {
    const [type, text] = rowOf(
      lowerQuery(plainSql(queryFor(sql), { file: "expressions.txt", line: 1, column: 1 }), binder),
    );
    return { sql, type: String(type), text: text === null ? null : String(text) };
  } catch (error) {
    if (error instanceof MillraceError) return { sql, error: error.code };
    throw error;
  }
}

it("every expression has a recorded answer", () => {
  expect(readAnswers().map(({ sql }) => sql)).toEqual(readExpressions());
});

it.each(readAnswers())("$sql gives what it does in Spark", (spark) => {
  const code = "error" in spark ? spark.error.replace(/\..*/, "") : undefined;
  expect(answer(spark.sql)).toEqual(code ? { sql: spark.sql, error: OWN_CODES[code] ?? code } : spark);
});
