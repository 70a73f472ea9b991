export const SHOP = `import { count, expectOrDrop, materializedView, read, readStream, sql, sum, table, z } from "millrace";

const Order = z.object({ id: z.int(), customer: z.string(), amount: z.number().nullable(), ts: z.date() });

export class Shop {
  /** Every valid order, as it arrived. */
  @table()
  @expectOrDrop("positive_amount", "amount > 0")
  static orders() {
    return readStream.files("data/orders", { format: "csv", schema: Order });
  }

  @materializedView({ conf: { "pipelines.trigger.interval": "10 seconds" } })
  static revenue() {
    return read(Shop.orders)
      .groupBy("customer")
      .agg((o) => ({ total: sum(o.amount), orders: count() }));
  }

  @materializedView({ name: "best_customers" })
  static best() {
    return sql\`SELECT * FROM \${Shop.revenue} ORDER BY total DESC LIMIT 10\`;
  }
}

export const large = table({ comment: "Orders worth a call" }, () =>
  readStream(Shop.orders)
    .filter((o) => o.amount.gt(100))
    .map((o) => ({ id: o.id, initial: o.customer.slice(0, 1) })),
);
`;

export const ORDERS = `id,customer,amount,ts
1,ann,150.5,2024-01-31T10:00:00Z
2,bob,20,2024-01-31T11:00:00Z
3,bob,,2024-01-31T12:00:00Z
x,cyd,1,2024-01-31T13:00:00Z
`;

/** A project that needs no type check, and so starts at once. */
export const SQL_PROJECT = {
  "transformations/numbers.sql": `
    CREATE OR REFRESH STREAMING TABLE numbers (CONSTRAINT small EXPECT (n < 100) ON VIOLATION FAIL UPDATE)
    AS SELECT * FROM STREAM read_files('in', format => 'csv', schema => 'n INT');
    CREATE OR REFRESH MATERIALIZED VIEW total AS SELECT sum(n) AS total FROM numbers;`,
  "in/1.csv": "n\n1\n2\n",
};
