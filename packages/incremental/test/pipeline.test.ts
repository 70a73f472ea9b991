import { describe, expect, test } from "vitest";
import { ENGINES } from "../../../test/engines.ts";
import { completed, open } from "../../../test/support/embedded.ts";
import { Folder } from "../../../test/support/folder.ts";

const ORDERS = `CREATE STREAMING TABLE orders AS
  SELECT * FROM STREAM read_files('orders', format => 'csv', schema => 'id INT, customer STRING, amount INT');`;
const csv = (...lines: string[]) => `id,customer,amount\n${lines.join("\n")}\n`;

describe.each(ENGINES)("views in a pipeline on $name", ({ name: engine }) => {
  async function start(views: string) {
    const folder = new Folder({
      "transformations/views.sql": `${ORDERS}\n${views}`,
      "orders/1.csv": csv("1,a,10", "2,b,-5"),
    });
    const pipeline = await open(folder, undefined, { engine });
    completed(await pipeline.update());
    const techniquesAfter = async (...lines: string[]) => {
      folder.write({ "orders/2.csv": csv(...lines) });
      return Object.fromEntries(completed(await pipeline.update()).flows.map((flow) => [flow.name, flow.technique]));
    };
    return { pipeline, techniquesAfter };
  }

  test("an update flows through views, and takes a row out of the quarantine", async () => {
    const { pipeline, techniquesAfter } = await start(`
      CREATE MATERIALIZED VIEW latest AS
        SELECT * FROM orders QUALIFY row_number() OVER (PARTITION BY customer ORDER BY id DESC) = 1;
      CREATE MATERIALIZED VIEW valid (CONSTRAINT positive EXPECT (amount > 0) ON VIOLATION DROP ROW) AS SELECT * FROM latest;
      CREATE MATERIALIZED VIEW total AS SELECT sum(amount) AS amount, min(amount) AS least FROM valid;`);
    expect(await pipeline.query("SELECT rules FROM quarantine")).toHaveLength(1);
    expect(await techniquesAfter("3,a,30", "4,b,40")).toEqual({
      orders: "append",
      latest: "incremental",
      valid: "incremental",
      total: "incremental",
    });
    expect(await pipeline.query("SELECT * FROM total")).toEqual([{ amount: 70, least: 30 }]);
    expect(await pipeline.query("SELECT rules FROM quarantine")).toEqual([]);
    expect((await pipeline.verify()).map(({ result }) => result)).toEqual(["EQUAL", "EQUAL", "EQUAL"]);
  });

  test("the policy full recomputes, and explain says why", async () => {
    const { pipeline, techniquesAfter } = await start(
      "CREATE MATERIALIZED VIEW ids REFRESH POLICY FULL AS SELECT id FROM orders;",
    );
    expect(await techniquesAfter("3,a,30")).toMatchObject({ ids: "recompute" });
    expect((await pipeline.explain("ids")).flows).toMatchObject([{ reason: "its refresh policy is full" }]);
  });

  test("the policy incremental refuses a query that can't be maintained", async () => {
    const views = "CREATE MATERIALIZED VIEW ids REFRESH POLICY INCREMENTAL AS SELECT id, now() AS seen FROM orders;";
    await expect(start(views)).rejects.toThrow(/it reads the clock/);
  });

  test("a view that reads files directly is recomputed", async () => {
    const { pipeline, techniquesAfter } = await start(
      "CREATE MATERIALIZED VIEW direct AS SELECT id FROM read_files('orders', format => 'csv');",
    );
    expect(await techniquesAfter("3,a,30")).toMatchObject({ direct: "recompute" });
    expect((await pipeline.explain("direct")).flows[0]?.reason).toMatch(/only tables record their changes/);
  });
});
