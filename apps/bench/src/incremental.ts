import assert from "node:assert";
import { openPipeline, type Pipeline, type PipelineEvent } from "millrace";
import { median, rounded } from "./measures.ts";
import { CUSTOMERS_VIEW, ORDER_COLUMNS, ROWS_PER_FILE, writeCustomers, writeOrders } from "./orders.ts";
import { Project } from "./project.ts";

const CHANGED_ROWS = 1000;
const ROUNDS = 11;

const VIEWS: Readonly<Record<string, string>> = {
  join_aggregate:
    "SELECT region, status, sum(amount) AS total, count(*) AS n FROM orders JOIN customers c ON c.id = customer GROUP BY ALL",
  outer_join:
    "SELECT o.id, amount, region FROM orders o LEFT JOIN customers c ON c.id = customer AND region != 'region 0'",
  min_max: "SELECT customer, min(amount) AS least, max(amount) AS most FROM orders GROUP BY customer",
  latest_row: "SELECT * FROM orders QUALIFY row_number() OVER (PARTITION BY customer ORDER BY id DESC) = 1",
};

/** What 1,000 new orders cost each view, against the size of the history and against a recompute. */
export async function incremental([engine = "sqlite", sizes = "1000000,10000000"]: readonly string[]): Promise<void> {
  const [small = 0, large = 0] = sizes.split(",").map(Number);
  const project = new Project({
    "transformations/views.sql": `${CUSTOMERS_VIEW}
      CREATE STREAMING TABLE orders AS SELECT * FROM STREAM read_files('orders', format => 'csv', schema => '${ORDER_COLUMNS}');
      ${Object.entries(VIEWS)
        .map(([name, query]) => `CREATE MATERIALIZED VIEW ${name} AS ${query};`)
        .join("\n")}`,
  });
  writeCustomers(project);
  const pipeline = await openPipeline({ root: project.root, engine });
  let orders = 0;
  const add = (count: number): void => {
    writeOrders(project, orders, count);
    orders += count;
  };
  const measure = async (history: number): Promise<{ readonly recompute: Costs; readonly change: Costs }> => {
    while (orders < history) add(ROWS_PER_FILE);
    // Each view is built from nothing, which spares the recompute the search for the rows that differ.
    project.remove(".pipeline");
    await pipeline.update({ refresh: ["orders", "customers"] });
    const [recompute, change] = [new Map<string, number>(), new Map<string, number>()];
    for (const view of Object.keys(VIEWS)) {
      const built = nextBatch(pipeline, view, "recompute");
      await pipeline.start({ refresh: [`+${view}`] });
      recompute.set(view, await built);
      const rounds: number[] = [];
      for (let round = 0; round <= ROUNDS; round++) {
        const refreshed = nextBatch(pipeline, view, "incremental");
        add(CHANGED_ROWS);
        rounds.push(await refreshed);
      }
      // The first change also builds indexes, and is left out.
      change.set(view, median(rounds.slice(1)));
      await pipeline.stop();
    }
    return { recompute, change };
  };
  const [before, after] = [await measure(small), await measure(large)];
  await pipeline.close();
  const line = (view: string): object => {
    const [little = 0, much = 0, whole = 0] = [before.change, after.change, after.recompute].map((costs) =>
      costs.get(view),
    );
    return {
      [`ms at ${small}`]: little,
      [`ms at ${large}`]: much,
      growth: rounded(much / little, 2),
      "recompute, ms": whole,
      "times faster": rounded(whole / much),
    };
  };
  console.table(Object.fromEntries(Object.keys(VIEWS).map((view) => [view, line(view)])));
}

type Costs = ReadonlyMap<string, number>;

/** The milliseconds of the view's next batch in a running pipeline, to the end of its commit. */
async function nextBatch(pipeline: Pipeline, view: string, technique: string): Promise<number> {
  const [{ type, message, details, timestamp }, heard] = await new Promise<[PipelineEvent, number]>((resolve) => {
    const stop = pipeline.onEvent((event) => {
      if (event.flow !== view) return;
      stop();
      resolve([event, Date.now()]);
    });
  });
  assert.deepStrictEqual([type, details.technique], ["flow_progress", technique], message);
  return Number(details.durationMs) + heard - timestamp.getTime();
}
