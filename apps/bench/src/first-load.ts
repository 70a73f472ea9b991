import assert from "node:assert";
import { median, rounded, timed } from "./measures.ts";
import { CUSTOMERS_VIEW, ORDER_COLUMNS, ROWS_PER_FILE, writeCustomers, writeOrders } from "./orders.ts";
import { Project } from "./project.ts";

const ROUNDS = 3;
const BY_REGION = `SELECT CAST(ts AS DATE) AS day, region, sum(amount) AS total, count(*) AS orders
  FROM silver JOIN customers ON customers.id = customer GROUP BY 1, 2`;
const BY_CUSTOMER = "SELECT customer, sum(amount) AS total FROM silver GROUP BY customer";
const CHECK = `SELECT CAST(count(*) AS STRING) AS n, CAST(sum(total) AS STRING) AS total FROM by_region
  UNION ALL SELECT CAST(count(*) AS STRING), CAST(sum(total) AS STRING) FROM by_customer ORDER BY 1`;

const DEFINITIONS = `${CUSTOMERS_VIEW}
  CREATE STREAMING TABLE bronze AS SELECT * FROM STREAM read_files('orders', format => 'csv', schema => '${ORDER_COLUMNS}');
  CREATE STREAMING TABLE silver (CONSTRAINT positive EXPECT (amount > 0) ON VIOLATION DROP ROW) AS SELECT * FROM STREAM bronze;
  CREATE MATERIALIZED VIEW by_region AS ${BY_REGION};
  CREATE MATERIALIZED VIEW by_customer AS ${BY_CUSTOMER};`;

/** The same tables, by hand on bare DuckDB. */
function handWritten(): string {
  const columns = ORDER_COLUMNS.split(", ").map((column) => `${column.replace(" ", ": '")}'`);
  const statements = `
    CREATE TABLE customers AS FROM read_csv('customers.csv', header = true, columns = {id: 'INT', region: 'STRING'});
    CREATE TABLE bronze AS FROM read_csv('orders/*.csv', header = true, auto_detect = false, columns = {${columns.join()}});
    CREATE TABLE silver AS FROM bronze WHERE amount > 0;
    CREATE TABLE by_region AS ${BY_REGION};
    CREATE TABLE by_customer AS ${BY_CUSTOMER};`;
  return `import { DuckDBInstance } from ${JSON.stringify(import.meta.resolve("@duckdb/node-api"))};
    const instance = await DuckDBInstance.create("script.duckdb");
    const connection = await instance.connect();
    await connection.run(${JSON.stringify(statements)});
    console.log(JSON.stringify((await connection.runAndReadAll(${JSON.stringify(CHECK)})).getRowObjectsJson()));
    connection.closeSync();
    instance.closeSync();`;
}

/** Whole processes that build five tables from CSV files, in turns. */
export async function firstLoad([rows = "2000000", engines = "duckdb,sqlite"]: readonly string[]): Promise<void> {
  const project = new Project({ "transformations/orders.sql": DEFINITIONS, "script.mjs": handWritten() });
  writeCustomers(project);
  for (let first = 0; first < Number(rows); first += ROWS_PER_FILE) writeOrders(project, first, ROWS_PER_FILE);
  const times = new Map<string, number[]>();
  const note = (name: string, work: () => unknown): void =>
    void times.set(name, [...(times.get(name) ?? []), timed(work)]);
  for (let round = 0; round < ROUNDS; round++) {
    let expected = "";
    project.remove("script.duckdb");
    note("DuckDB script", () => {
      expected = project.node("script.mjs");
    });
    for (const engine of engines.split(",")) {
      note(`Millrace on ${engine}`, () => project.update("--engine", engine));
      assert.deepStrictEqual(project.run("query", CHECK, "--engine", engine), JSON.parse(expected));
      project.remove(".pipeline");
    }
  }
  const floor = median(times.get("DuckDB script") ?? []);
  const line = (own: number): object => ({ seconds: rounded(own / 1000, 2), "× the script": rounded(own / floor, 2) });
  console.table(Object.fromEntries([...times].map(([name, own]) => [name, line(median(own))])));
}
