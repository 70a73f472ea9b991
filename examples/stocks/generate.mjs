// Writes made-up daily prices, one CSV file for each ticker and year. Every run writes the same.
import { mkdirSync, writeFileSync } from "node:fs";

const TICKERS = ["ACME", "BOLT", "CORK", "DUNE"];
const YEARS = [2020, 2021, 2022, 2023, 2024];
const DAY_MS = 86_400_000;

let seed = 1;
function random() {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed / 2_147_483_647;
}

const folder = new URL("data/", import.meta.url);
mkdirSync(folder, { recursive: true });
for (const ticker of TICKERS) {
  let close = 20 + 200 * random();
  for (const year of YEARS) {
    const lines = ["Date,Open,High,Low,Close,Volume"];
    for (let time = Date.UTC(year, 0, 1); time < Date.UTC(year + 1, 0, 1); time += DAY_MS) {
      const day = new Date(time);
      if (day.getUTCDay() % 6 === 0) continue;
      const open = close;
      close *= 0.98 + 0.041 * random();
      const prices = [
        open,
        Math.max(open, close) * (1 + random() / 50),
        Math.min(open, close) * (1 - random() / 50),
        close,
      ];
      lines.push(
        [day.toISOString().slice(0, 10), ...prices.map((price) => price.toFixed(2)), Math.round(random() * 5e6)].join(),
      );
    }
    writeFileSync(new URL(`${ticker}_${year}.csv`, folder), `${lines.join("\n")}\n`);
  }
}
