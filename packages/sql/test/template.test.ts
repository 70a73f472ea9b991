import { columnsFor, compileExpression, isStreaming, literalOf, parseFields } from "@millrace/plan";
import { describe, expect, it } from "vitest";
import { lowerExpression, lowerQuery, plainSql, type SqlValue } from "../src/index.ts";
import { errorOf, lower, testBinder, useEngine } from "./workbench.ts";

const { run } = useEngine();
const origin = { file: "/project/shop.ts", line: 3, column: 7 };
const ORDERS = Symbol("orders");

function sql(parts: TemplateStringsArray, ...given: unknown[]) {
  const binder = testBinder();
  const values = given.map(
    (value): SqlValue =>
      value === ORDERS
        ? { kind: "dataset", name: "orders", bind: (stream) => binder.dataset("orders", stream) }
        : { kind: "value", literal: literalOf(value) },
  );
  return lowerQuery({ parts, values, origin }, binder);
}

describe("a template", () => {
  it("reads an interpolated dataset under its name, or an alias", async () => {
    const plan = sql`SELECT orders.id, b.id FROM ${ORDERS} JOIN ${ORDERS} b ON b.id = orders.id + ${3};`;
    expect(await run(plan)).toEqual([[1, 4]]);
  });

  it("streams one", () => {
    expect(isStreaming(sql`SELECT * FROM STREAM(${ORDERS})`)).toBe(true);
    expect(isStreaming(sql`SELECT * FROM STREAM ${ORDERS}`)).toBe(true);
  });

  it("keeps text a value", async () => {
    const text = "o'clock -- ? \\";
    expect(await run(sql`SELECT ${text} AS t FROM ${ORDERS} LIMIT ${1}`)).toEqual([[text]]);
  });

  it("takes no number for a position", async () => {
    expect(await run(sql`SELECT id FROM ${ORDERS} ORDER BY ${9}, 1 DESC LIMIT 1`)).toEqual([[4]]);
  });

  it.each([
    ["QUOTED_PARAMETER", () => sql`SELECT '${1}'`],
    ["MISPLACED_PARAMETER", () => sql`SELECT * FROM ${"orders"}`],
    ["MISPLACED_DATASET", () => sql`SELECT ${ORDERS}`],
    ["SQL_SYNTAX", () => sql`SELECT 1; SELECT 2`],
    ["SQL_SYNTAX", () => sql`DELETE FROM orders`],
  ])("refuses with %s, at the template", (code, work) => {
    expect(errorOf(work)).toMatchObject({ code, origin });
  });
});

describe("an expression", () => {
  const columns = columnsFor(parseFields("amount INT, `odd name` STRING"));
  const lowered = (text: string) => lowerExpression(plainSql(text), columns, testBinder());

  it("reads the columns that it is given", () => {
    expect(compileExpression(lowered("AMOUNT > 0 AND `odd name` LIKE 'a%'"), columns)([1, "ab"])).toBe(true);
  });

  it("is read to its end", () => {
    expect(errorOf(() => lowered("amount > 0 amount")).code).toBe("SQL_SYNTAX");
  });
});

describe("a column without an alias", () => {
  it("is named after what it reads, or else as it is written, whatever the layout", () => {
    const { columns } = lower(`SELECT ID, CAST(amount AS STRING), customer:a.b[0], UPPER( /* why */ customer ),
      id+amount FROM orders`);
    expect(columns.map(({ name }) => name)).toEqual(["ID", "amount", "b", "upper(customer)", "id + amount"]);
  });
});

describe("a CTE with random values", () => {
  it("has the same ones at each use", async () => {
    const plan = lower("WITH t AS (SELECT uuid() AS u FROM orders) SELECT count(*) FROM t JOIN t b USING (u)");
    expect(await run(plan)).toEqual([[4n]]);
  });
});
