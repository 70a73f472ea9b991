import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ENGINES } from "../engines.ts";
import { example } from "./example.ts";

const total = (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0);

test.each(ENGINES)("the gold figures on $name equal a plain calculation", async ({ name }) => {
  const { folder, pipeline, query } = example("wildlife-strikes", name);
  const text = readFileSync(folder.path("node_modules/vega-datasets/data/birdstrikes.csv"), "utf8");
  expect(text).not.toContain('"');
  const lines = text.trim().split(/\r?\n/).slice(1);
  const reports = [...new Set(lines)].map((line) => {
    const [, , damage, date = "", , , , , species = "", , , , cost, speed] = line.split(",");
    return { damaged: damage !== "None", year: Number(date.slice(0, 4)), species, cost: Number(cost), speed };
  });
  const strikes = reports.filter(({ species }) => !species.startsWith("Unknown"));
  const bySpecies = [...new Set(strikes.map(({ species }) => species))].map((species) => {
    const own = strikes.filter((strike) => strike.species === species);
    const speeds = own.filter(({ speed }) => speed !== "").map(({ speed }) => Number(speed));
    return {
      species,
      strikes: own.length,
      damaging: own.filter(({ damaged }) => damaged).length,
      total_cost: total(own.map(({ cost }) => cost)),
      mean_knots: Math.round((total(speeds) * 10) / speeds.length) / 10,
    };
  });
  const byYear = [...new Set(strikes.map(({ year }) => year))].sort().map((year) => {
    const costs = strikes.filter((strike) => strike.year === year).map(({ cost }) => cost);
    return { year, strikes: costs.length, total_cost: total(costs) };
  });

  const { flows } = await pipeline("update");
  expect(flows[0]).toMatchObject({ name: "reports", rowsWritten: 10_000 });
  expect(
    Object.fromEntries(flows[1].expectations.map((rule: { name: string; failed: number }) => [rule.name, rule.failed])),
  ).toEqual({
    speed_reported: reports.filter(({ speed }) => speed === "").length,
    species_known: reports.length - strikes.length,
    cost_not_negative: 0,
  });
  expect(await query("SELECT * FROM costliest_species ORDER BY total_cost DESC")).toEqual(
    bySpecies.sort((left, right) => right.total_cost - left.total_cost).slice(0, 10),
  );
  expect(await query("SELECT * FROM by_year ORDER BY year")).toEqual(byYear);
});
