import { setTimeout as delay } from "node:timers/promises";
import Database from "better-sqlite3";
import { median, rounded } from "./measures.ts";
import { csv, Project } from "./project.ts";

const RECOMPUTE_MS = 10_000;

/** How much a 10-second recompute delays a 100 ms table, and whether another process can read meanwhile. */
export async function fairness(): Promise<void> {
  const project = new Project({
    "transformations/quick.ts": `import { processingTime, readStream, table } from "millrace";
      export const quick = table({ trigger: processingTime("100ms") }, () => readStream.rate({ rowsPerSecond: 1000 }));`,
    "transformations/slow.sql": `SET pipelines.trigger.interval=0s;
      CREATE MATERIALIZED VIEW numbers AS SELECT * FROM read_files('in', format => 'csv', schema => 'n INT');
      CREATE MATERIALIZED VIEW slow REFRESH POLICY FULL AS SELECT count(*) AS pairs FROM numbers a JOIN numbers b ON a.n < b.n`,
  });
  const setSize = (rows: number): void =>
    project.write(
      "in/numbers.csv",
      csv("n", rows, (index) => [index]),
    );
  const trial = 6000;
  setSize(trial);
  const trialMs = project.update().flows.find(({ name }) => name === "slow")?.durationMs ?? Number.NaN;

  const daemon = project.daemon();
  let commits: number[] = [];
  daemon.onLine((line) => line.includes("quick: append") && commits.push(Date.parse(line.slice(0, 24))));
  const gapsSoFar = (): object => {
    const gaps = commits.slice(1).map((time, index) => time - (commits[index] ?? time));
    commits = commits.slice(-1);
    return { "median gap, ms": median(gaps), "longest gap, ms": Math.max(...gaps) };
  };
  await daemon.saw(/quick: append/);
  const database = new Database(project.path(".pipeline/pipeline.db"), { readonly: true, timeout: 0 });
  const reads = { reads: 0, errors: 0 };
  const reading = setInterval(() => {
    try {
      database.prepare("SELECT (SELECT count(*) FROM quick), (SELECT pairs FROM slow)").get();
      reads.reads += 1;
    } catch {
      reads.errors += 1;
    }
  }, 10);
  await delay(5000);
  const alone = gapsSoFar();
  const started = performance.now();
  setSize(Math.round(trial * Math.sqrt((1.2 * RECOMPUTE_MS) / trialMs)));
  await daemon.saw(/slow: recompute/);
  const seconds = rounded((performance.now() - started) / 1000, 1);
  await daemon.saw(/quick: append/);
  console.table({ alone, [`beside a ${seconds} s recompute`]: gapsSoFar() });
  clearInterval(reading);
  console.table({ "another process, with no busy timeout": reads });
  await daemon.stop();
}
