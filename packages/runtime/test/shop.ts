import { count, expectOrDrop, materializedView, read, readStream, sum, table, z } from "millrace";

export const Order = z.object({ id: z.int(), customer: z.string(), amount: z.int() });

export function csv(...orders: [id: number, customer: string, amount: number | string][]) {
  return `id,customer,amount\n${orders.map((order) => `${order.join()}\n`).join("")}`;
}

export function orderFiles(path = "orders", options: { maxFilesPerTrigger?: number } = {}) {
  return readStream.files(path, { format: "csv", schema: Order, ...options });
}

/** orders → revenue → customers → customer_count, and orders → large. */
export function shop() {
  const orders = table({ expectations: [expectOrDrop("positive", "amount > 0")] }, () => orderFiles());
  const revenue = materializedView(() =>
    read(orders)
      .groupBy("customer")
      .agg((o) => ({ total: sum(o.amount) })),
  );
  const customers = materializedView(() => read(revenue).select("customer"));
  const customer_count = materializedView(() => read(customers).agg(() => ({ n: count() })));
  const large = table(() => readStream(orders).filter((o) => o.amount.gt(100)));
  return { orders, revenue, customers, customer_count, large };
}
