import { statSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { rounded, usageOf } from "./measures.ts";
import { csv, Project, scatter } from "./project.ts";

const ROWS_PER_FILE = 200;

/** A daemon under steady load: five files a second, through a stream and incremental views. */
export async function soak([minutes = "10"]: readonly string[]): Promise<void> {
  const retention = ["events", "changes", "quarantine"].map((kind) => [`pipelines.retention.${kind}`, "30s"]);
  const project = new Project({
    "pipeline.json": JSON.stringify({ configuration: Object.fromEntries(retention) }),
    "in/.keep": "",
    "transformations/soak.sql": `
      CREATE STREAMING TABLE bronze AS SELECT * FROM STREAM read_files('in', format => 'csv', schema => 'id BIGINT, k INT, v INT');
      CREATE STREAMING TABLE silver (CONSTRAINT positive EXPECT (v > 0) ON VIOLATION DROP ROW) AS SELECT * FROM STREAM bronze;
      CREATE MATERIALIZED VIEW totals AS SELECT k, count(*) AS n, sum(v) AS total FROM silver GROUP BY k;
      CREATE MATERIALIZED VIEW best AS SELECT * FROM totals ORDER BY total DESC, k LIMIT 10;`,
  });
  const daemon = project.daemon();
  let [files, batches] = [0, 0];
  daemon.onLine(() => batches++);
  const feeding = setInterval(() => {
    const first = files++ * ROWS_PER_FILE;
    project.write(
      `in/${files}.csv`,
      csv("id,k,v", ROWS_PER_FILE, (row) => [first + row, scatter(first + row, 0, 1000), scatter(first + row, 1, 50)]),
    );
  }, 200);
  const samples: Record<string, object> = {};
  for (let minute = 1; minute <= Number(minutes); minute++) {
    await delay(60_000);
    const { residentMb, handles } = usageOf(daemon.pid);
    const walMb = rounded(statSync(project.path(".pipeline/pipeline.db-wal")).size / 2 ** 20, 1);
    samples[`minute ${minute}`] = { batches, "memory, MB": residentMb, handles, "WAL, MB": walMb };
  }
  clearInterval(feeding);
  await daemon.stop();
  console.table(samples);
}
