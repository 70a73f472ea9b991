import { BOOLEAN, call, type Expr, filter, join, keepColumns, type Plan, present } from "@millrace/plan";
import { expect, test } from "vitest";
import { append, change, ITEMS, items, type Open, subject } from "./subject.ts";

const id = (plan: Plan) => present(plan.columns[0], "id");

export function queries(open: Open) {
  test("an outer join's condition may hold a subquery that reads both sides", async () => {
    const { commit, read } = await subject(open);
    await commit(append([1, 2, 3].map((key) => [key, "a"])));
    const [left, right, sums] = [items(), items(), items()];
    const plan = filter(sums, call("=", [id(sums), call("+", [id(left), id(right)])]));
    const exists: Expr = { kind: "subquery", test: "exists", operands: [], plan, type: BOOLEAN };
    const pairs = keepColumns(join("left", left, right, exists), [id(left), id(right)]);
    expect((await read(pairs)).map(String)).toEqual(["1,1", "1,2", "2,1", "3,"]);
  });

  test("one commit may remove a table's rows and then widen it, or drop it", async () => {
    const { commit, read, table } = await subject(open);
    const wider = { ...ITEMS, fields: [...ITEMS.fields, { name: "more", type: BOOLEAN }] };
    await commit(append([1, 2, 3].map((key) => [key, "a"])));
    await commit(change([[1, "a", -1n]]), [{ kind: "ensureTable", table: wider }]);
    expect((await read()).map(String)).toEqual(["2,a", "3,a"]);
    await commit(change([[2, "a", -1n]]), [{ kind: "dropTable", name: ITEMS.name }]);
    expect(await table()).toBeUndefined();
  });
}
