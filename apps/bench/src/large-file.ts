import { appendFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { rounded, timed } from "./measures.ts";
import { ORDER_COLUMNS, ordersText, ROWS_PER_FILE } from "./orders.ts";
import { COMMAND, Project } from "./project.ts";

/** The peak memory of loading one large CSV file. */
export async function largeFile([gigabytes = "2", engine = "sqlite"]: readonly string[]): Promise<void> {
  const project = new Project({
    "transformations/a.sql": `CREATE STREAMING TABLE orders AS SELECT * FROM STREAM read_files('orders.csv', schema => '${ORDER_COLUMNS}')`,
    "peak.cjs": `if (require("node:worker_threads").isMainThread)
      process.on("exit", () => require("node:fs").writeFileSync("peak", String(process.resourceUsage().maxRSS)));`,
  });
  const [file, text] = [project.path("orders.csv"), ordersText(0, ROWS_PER_FILE)];
  writeFileSync(file, text);
  let rows = ROWS_PER_FILE;
  for (; statSync(file).size < Number(gigabytes) * 2 ** 30; rows += ROWS_PER_FILE)
    appendFileSync(file, text.slice(text.indexOf("\n") + 1));
  const seconds = rounded(
    timed(() => project.node("--require", "./peak.cjs", COMMAND, "update", "--engine", engine)) / 1000,
  );
  const [{ stored } = { stored: 0 }] = project.run<{ stored: number }[]>(
    "query",
    "SELECT count(*) AS stored FROM orders",
    "--engine",
    engine,
  );
  const peakMb = rounded(Number(readFileSync(project.path("peak"), "utf8")) / 1024);
  console.table({ [`${gigabytes} GiB on ${engine}`]: { rows, stored, seconds, "peak memory, MB": peakMb } });
}
