// Writes half an hour of made-up clicks, one file for each five minutes. Every run writes the same.
import { mkdirSync, writeFileSync } from "node:fs";

const PAGES = ["/", "/search", "/product", "/cart", "/checkout"];
const START_MS = Date.UTC(2024, 2, 1, 9);

let seed = 1;
function random(below) {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed % below;
}

const folder = new URL("data/", import.meta.url);
mkdirSync(folder, { recursive: true });
for (let file = 0; file < 6; file++) {
  const clicks = [];
  for (let second = file * 300; second < (file + 1) * 300; second += 2) {
    // A click takes up to 20 seconds to arrive, and some are sent twice.
    const ts = new Date(START_MS + (second - random(20)) * 1000);
    const click = { id: second, visitor: `v${Math.floor(second / 60) + random(12)}`, page: PAGES[random(5)], ts };
    clicks.push(...(random(10) === 0 ? [click, click] : [click]));
  }
  // A phone that was offline for 25 minutes.
  if (file === 5) clicks.push({ id: -1, visitor: "v0", page: "/", ts: new Date(START_MS) });
  writeFileSync(new URL(`${file}.jsonl`, folder), clicks.map((click) => `${JSON.stringify(click)}\n`).join(""));
}
