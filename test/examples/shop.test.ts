import { expect, test } from "vitest";
import { ENGINES } from "../engines.ts";
import { example } from "./example.ts";

test.each(ENGINES)("SQL and TypeScript read each other on $name", async ({ name }) => {
  const { pipeline, query } = example("shop", name);
  await pipeline("update");
  expect(await query("SELECT * FROM revenue ORDER BY total DESC")).toEqual([
    { name: "Åkerman & Co", flag: "🇸🇪", total: 210.1, vip: true },
    { name: "Café Élan", flag: "🇫🇷", total: 184.75, vip: true },
    { name: "Northwind Tools", flag: "🇬🇧", total: 54.9, vip: false },
    { name: "Maison Verte", flag: "🇫🇷", total: 0.3, vip: false },
  ]);
  expect(await query("SELECT flag('SE') AS flag")).toEqual([{ flag: "🇸🇪" }]);
  await pipeline("update", "--conf", "vip_from=200");
  expect(await query("SELECT * FROM vips")).toEqual([{ name: "Åkerman & Co" }]);
  expect((await pipeline("explain", "revenue")).flows[0].pace).toBe("every 10 seconds");
  expect((await pipeline("explain", "orders")).flows[0].pace).toBe("as soon as there is input");
});
