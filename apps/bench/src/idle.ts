import { setTimeout as delay } from "node:timers/promises";
import { rounded, usageOf } from "./measures.ts";
import { Project } from "./project.ts";

const TABLES = 100;
const FILES_PER_TABLE = 1000;

/** What a daemon costs while nothing arrives. The span should cover the connector's rescans. */
export async function idle([seconds = "300"]: readonly string[]): Promise<void> {
  const tables = Array.from({ length: TABLES }, (_, index) => `t${index}`);
  const statement = (name: string): string =>
    `CREATE STREAMING TABLE ${name} AS SELECT * FROM STREAM read_files('in/${name}', format => 'csv', schema => 'n INT');`;
  const project = new Project({ "transformations/tables.sql": tables.map(statement).join("\n") });
  for (const table of tables) {
    for (let file = 0; file < FILES_PER_TABLE; file++) project.write(`in/${table}/${file}.csv`, `n\n${file}\n`);
  }
  project.update();
  const daemon = project.daemon();
  await daemon.saw(/update started/);
  await delay(15_000);
  const before = usageOf(daemon.pid);
  await delay(Number(seconds) * 1000);
  const after = usageOf(daemon.pid);
  const arrived = performance.now();
  project.write("in/t7/new.csv", "n\n1\n");
  await daemon.saw(/t7: append/);
  console.table({
    [`${TABLES} tables, ${TABLES * FILES_PER_TABLE} files, ${seconds} s`]: {
      "% of a core": rounded((after.cpuMs - before.cpuMs) / Number(seconds) / 10, 2),
      "memory, MB": after.residentMb,
      "one more file, ms": rounded(performance.now() - arrived),
    },
  });
  await daemon.stop();
}
