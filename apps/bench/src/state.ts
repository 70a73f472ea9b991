import { renameSync } from "node:fs";
import { rounded, usageOf } from "./measures.ts";
import { csv, Project, scatter } from "./project.ts";

const EVENTS_PER_FILE = 50_000;
const EVENTS_PER_SECOND = 100;
const USERS = 1000;
const SAMPLES = 10;

const DEFINITIONS = `
CREATE STREAMING VIEW events AS SELECT * FROM STREAM read_files('in', format => 'csv', schema => 'second BIGINT, user INT, v INT')
WATERMARK timestamp_seconds(second) AS ts DELAY OF INTERVAL 1 MINUTE;

CREATE STREAMING TABLE per_minute AS
SELECT window.start, user, count(*) AS n, sum(v) AS total, max(v) AS most FROM STREAM events GROUP BY window(ts, '1 minute'), user;
`;

/** A daemon's state, memory and pace over a long stream of windowed events, which arrive up to 30 seconds late. */
export async function state([events = "10000000", engine = "sqlite"]: readonly string[]): Promise<void> {
  const project = new Project({
    "pipeline.json": JSON.stringify({ engine }),
    "transformations/a.sql": DEFINITIONS,
    "in/_empty": "",
  });
  const daemon = project.daemon();
  await daemon.saw(/update started/);
  const files = Math.ceil(Number(events) / EVENTS_PER_FILE);
  const samples: Record<string, number>[] = [];
  let [peakState, busyMs, sampled] = [0, 0, 0];
  daemon.onLine((line) => {
    peakState = Math.max(peakState, Number(/(\d+) rows of state/.exec(line)?.[1] ?? 0));
  });
  for (let file = 1; file <= files; file++) {
    const text = csv("second,user,v", EVENTS_PER_FILE, (row) => {
      const index = file * EVENTS_PER_FILE + row;
      return [Math.floor(index / EVENTS_PER_SECOND) - scatter(index, 1, 30), scatter(index, 2, USERS), index % 100];
    });
    // The no-data batch that follows the file's own.
    const closed = daemon.saw(/read 0 rows/);
    project.write("in/.draft", text);
    renameSync(project.path("in/.draft"), project.path(`in/${file}.csv`));
    const started = performance.now();
    await closed;
    busyMs += performance.now() - started;
    project.remove(`in/${file}.csv`);
    if (file % Math.ceil(files / SAMPLES) !== 0 && file !== files) continue;
    samples.push({
      events: file * EVENTS_PER_FILE,
      "peak state rows": peakState,
      "memory, MB": usageOf(daemon.pid).residentMb,
      "events a second": rounded((((file - sampled) * EVENTS_PER_FILE) / busyMs) * 1000),
    });
    [peakState, busyMs, sampled] = [0, 0, file];
  }
  await daemon.stop();
  console.table(samples);
}
