import { decimal, type Query, read, readStream, table, z } from "millrace";

export const Order = z.object({ id: z.int(), customer: z.string(), amount: z.number().nullable(), ts: z.date() });
const Customer = z.object({
  customer: z.string(),
  tier: z.enum(["gold", "basic"]),
  credit: decimal(10, 2),
  tags: z.array(z.string()),
  note: z.string().optional(),
});

export type OrderRow = { id: number; customer: string; amount: number | null; ts: Date };

export const ordersTable = table(() => readStream.files("orders", { format: "csv", schema: Order }));
export const orders = read(ordersTable);
export const customers = read.files("customers", { format: "json", schema: Customer });

export declare function rowOf<Row, Hidden>(query: Query<Row, Hidden>): Row;
