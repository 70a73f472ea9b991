import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ENGINES } from "../engines.ts";
import { example } from "./example.ts";

test.each(ENGINES)("late changes and deletes flow through history to its views on $name", async ({ name }) => {
  const { folder, pipeline, query } = example("customer-history", name);
  const second = { "data/changes/0002.jsonl": readFileSync(folder.path("data/changes/0002.jsonl")) };
  folder.remove("data/changes/0002.jsonl");
  await pipeline("update");
  folder.write(second);
  const { flows } = await pipeline("update");
  expect(flows.map((flow: { technique: string }) => flow.technique)).toEqual([
    "append",
    "incremental",
    "incremental",
    "incremental",
  ]);
  expect(await query("SELECT * FROM customers_by_plan ORDER BY plan")).toEqual([
    { plan: "business", customers: 1 },
    { plan: "team", customers: 1 },
  ]);
  expect(await query("SELECT * FROM plan_moves ORDER BY day")).toEqual([
    { name: "Café Élan", from_plan: "free", to_plan: "team", day: "2024-03-10" },
    { name: "Café Élan", from_plan: "team", to_plan: "business", day: "2024-06-01" },
  ]);
  expect(await query("SELECT email FROM history WHERE id = 2")).toEqual([{ email: "ops@northwind.example" }]);
});
