import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { openPipeline } from "millrace";
import { expect, it, onTestFinished } from "vitest";

async function projectWith(files: Record<string, string>) {
  const root = await mkdtemp(join(tmpdir(), "millrace-sql-project-"));
  const write = async (path: string, text: string) => {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), text);
  };
  for (const [path, text] of Object.entries({ "pipeline.json": "{}", ...files })) await write(path, text);
  const pipeline = await openPipeline({ root, configuration: { landing: "data" } });
  onTestFinished(async () => {
    await pipeline.close();
    await rm(root, { recursive: true, force: true });
  });
  return { pipeline, write };
}

const NOTEBOOK = `-- Databricks notebook source
CREATE STREAMING LIVE TABLE raw_orders COMMENT "As they land"
AS SELECT *, _metadata.file_name AS file FROM cloud_files("\${landing}/orders", "csv", map("header", "true"))

-- COMMAND ----------

CREATE OR REFRESH STREAMING TABLE shop.orders (
  id INT NOT NULL, customer STRING, amount DECIMAL(8,2),
  cents BIGINT GENERATED ALWAYS AS (amount * 100),
  CONSTRAINT positive EXPECT (amount > 0) ON VIOLATION DROP ROW
) CLUSTER BY (customer);
CREATE FLOW landed AS INSERT INTO orders BY NAME
SELECT int(id), customer, CAST(amount AS DECIMAL(8,2)) FROM STREAM(LIVE.raw_orders);
CREATE FLOW backfill AS INSERT ONCE INTO orders BY NAME SELECT * FROM json.\`data/old.json\`;

-- COMMAND ----------

CREATE TEMPORARY LIVE VIEW cities AS SELECT col1 AS customer, col2 AS city FROM VALUES ('ada', 'Oslo'), ('bo', 'Lima');
CREATE LIVE TABLE revenue AS
SELECT city, sum(cents) AS cents FROM LIVE.orders JOIN LIVE.cities USING (customer) GROUP BY ALL`;

it("runs a notebook, and takes only new input at the next update", async () => {
  const { pipeline, write } = await projectWith({
    "transformations/shop.sql": NOTEBOOK,
    "data/orders/1.csv": "id,customer,amount\n1,ada,0.10\n2,ada,0.20\n3,bo,-1\n",
    "data/old.json": '{"amount": 5, "id": 0, "customer": "bo"}\n',
  });
  const revenue = () => pipeline.query("SELECT * FROM revenue ORDER BY city");
  expect((await pipeline.update()).state).toBe("COMPLETED");
  expect(await revenue()).toEqual([
    { city: "Lima", cents: 500 },
    { city: "Oslo", cents: 30 },
  ]);
  expect(await pipeline.query("SELECT * FROM raw_orders WHERE id = '3'")).toEqual([
    { id: "3", customer: "bo", amount: "-1", _rescued_data: null, file: "1.csv" },
  ]);

  await write("data/orders/2.csv", "id,customer,amount\n4,bo,1\n");
  const { flows } = await pipeline.update();
  expect(flows.find(({ name }) => name === "backfill")?.status).toBe("UP_TO_DATE");
  expect((await revenue())[0]).toEqual({ city: "Lima", cents: 600 });
});

it("rebuilds nothing for a change of comments and layout", async () => {
  const { pipeline, write } = await projectWith({
    "transformations/a.sql": "CREATE MATERIALIZED VIEW v AS SELECT id + 1, MAX(id) FROM range(3) GROUP BY 1",
  });
  await pipeline.update();
  await write(
    "transformations/a.sql",
    "-- New\ncreate materialized view v as\nselect id+1, /* why */ max( id )\nfrom range(3) group by 1;",
  );
  expect((await pipeline.update()).flows).toMatchObject([{ status: "UP_TO_DATE" }]);
});

it("reports every file's mistakes at validation", async () => {
  const { pipeline } = await projectWith({
    "transformations/a.sql": "CREATE VIEW a AS SELECT 1 AS x;\nCREATE VIEW b AS\n  SELECT y FROM a;",
    "transformations/b.sql": "\nMERGE INTO t USING a ON true",
  });
  await expect(pipeline.validate()).rejects.toMatchObject({
    diagnostics: [
      { code: "UNKNOWN_COLUMN", location: { line: 3, column: 10 } },
      { code: "UNSUPPORTED_SQL", location: { line: 2, column: 1 } },
    ],
  });
});

it("gives a dataset's own interval property precedence over SET", async () => {
  const { pipeline } = await projectWith({
    "transformations/a.sql": `SET pipelines.trigger.interval=10 seconds;
      CREATE MATERIALIZED VIEW a TBLPROPERTIES ('pipelines.trigger.interval' = '1 hour') AS SELECT 1 AS n`,
  });
  expect((await pipeline.explain("a")).flows[0]?.pace).toBe("every 1 hour");
});
