import { defineSource, materializedView, readStream, streamingTable, sum, table, z } from "millrace";
import { customers, orders, ordersTable } from "./shop.ts";

const perCustomer = orders.groupBy("customer").agg((o) => ({ total: sum(o.amount) }));

// @ts-expect-error: a misspelt column
orders.filter((o) => o.amout.gt(1));
// @ts-expect-error: a misspelt name
orders.select("idd");
// @ts-expect-error: a misspelt key
orders.groupBy("client");
// @ts-expect-error: a misspelt sort key
orders.orderBy("time");
// @ts-expect-error: a misspelt column to rename
orders.rename({ client: "who" });
// @ts-expect-error: a column that was dropped
orders.drop("ts").map((o) => ({ ts: o.ts }));
// @ts-expect-error: a column that the aggregate didn't keep
perCustomer.select("id");
// @ts-expect-error: a column that the map didn't return
orders.map((o) => ({ id: o.id })).select("customer");
// @ts-expect-error: a number compared with text
orders.filter((o) => o.id.gt("one"));
// @ts-expect-error: a value that the enum lacks
customers.filter((c) => c.tier.eq("silver"));
// @ts-expect-error: text summed
orders.agg((o) => ({ total: sum(o.customer) }));
// @ts-expect-error: a string method on a number
orders.select((o) => ({ loud: o.id.upper() }));
// @ts-expect-error: a condition that is none
orders.filter((o) => o.id);
// @ts-expect-error: a join key on one side only
orders.join(customers, "id");
// @ts-expect-error: a column on both sides
orders.join(orders, "id");
// @ts-expect-error: the right side of a left join may be null
orders.leftJoin(customers, "customer").map((row) => ({ n: row.tier.length }));
// @ts-expect-error: a union of other columns
orders.union(customers);
// @ts-expect-error: a row that breaks the schema given
orders.map((o) => ({ n: o.customer }), z.object({ n: z.int() }));
// @ts-expect-error: flatMap must give an array
orders.flatMap((o) => ({ id: o.id }));
// @ts-expect-error: a definition must give a query
table(() => [1]);
// @ts-expect-error: an unknown policy
materializedView({ refreshPolicy: "often" }, () => orders);
// @ts-expect-error: a stream has no refresh policy
streamingTable({ refreshPolicy: "full" }, () => readStream(ordersTable));
// @ts-expect-error: a source's rows must fit its schema
defineSource({ name: "n", schema: z.object({ n: z.int() }), latest: () => 1, read: () => [{ n: "one" }] });
