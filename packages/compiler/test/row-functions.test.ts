import { expect, it } from "vitest";
import { Folder } from "../../../test/support/folder.ts";
import { columnsOf, ORDERS } from "./project-folder.ts";

const ALL = "id BIGINT, customer STRING, amount DOUBLE, price DECIMAL(10,2), day DATE";

const CASES: Record<string, readonly [query: string, columns: string]> = {
  passed: ["all.map((o) => ({ id: o.id, cost: o.price, on: o.day }))", "id BIGINT, cost DECIMAL(10,2), on DATE"],
  computed: [
    "all.map((o) => ({ id: o.id + 1, day: o.day.slice(0, 4), big: BigInt(o.id), ok: o.id > 1, at: new Date() }))",
    "id DOUBLE, day STRING, big BIGINT, ok BOOLEAN, at TIMESTAMP",
  ],
  spread: ["all.map((o) => ({ ...o, extra: 'x' }))", `${ALL}, extra STRING`],
  overridden: ["all.select('id', 'day').map((o) => ({ ...o, id: o.id / 2 }))", "id DOUBLE, day DATE"],
  identity: ["all.map((o) => o)", ALL],
  destructured: ["all.map(({ id, price: cost }) => ({ id, cost }))", "id BIGINT, cost DECIMAL(10,2)"],
  throughVariables: ["all.map((o) => { const key = o.id; const row = { key }; return row; })", "key BIGINT"],
  optional: ["all.map((o) => (o.id > 1 ? { id: o.id } : { id: null, note: 'none' }))", "id BIGINT, note STRING"],
  nested: [
    "all.map((o) => ({ ids: [o.id], who: { name: o.customer, on: o.day }, tally: {} as Record<string, number> }))",
    "ids ARRAY<BIGINT>, who STRUCT<name: STRING, on: DATE>, tally MAP<STRING, DOUBLE>",
  ],
  bytes: [
    "all.map((o) => ({ raw: Buffer.from(o.customer), set: new Set([o.customer]) }))",
    "raw BINARY, set ARRAY<STRING>",
  ],
  flat: ["all.flatMap((o) => o.customer.split(' ').map((word) => ({ id: o.id, word })))", "id BIGINT, word STRING"],
  flatOrNone: ["all.flatMap((o) => (o.id > 1 ? [{ id: o.id }] : []))", "id BIGINT"],
  batches: ["all.mapBatches(async (rows) => rows.map((o) => ({ id: o.id, n: rows.length })))", "id BIGINT, n DOUBLE"],
  annotated: ["all.map(annotatedHelper)", `${ALL}, twice DOUBLE`],
  mutated: ["all.map(mutatingHelper)", "id DOUBLE"],
  generic: ["all.select('id').map(stamped)", "id BIGINT, stamp STRING"],
  throughCaller: ["mapped((o) => ({ id: o.id, half: o.id / 2 }))", "id BIGINT, half DOUBLE"],
  untypedInput: ["read('orders').map((o) => ({ key: o.id, name: String(o.customer) }))", "key BIGINT, name STRING"],
  untypedSpread: ["read('orders').map((o) => ({ ...o, extra: true }))", `${ALL}, extra BOOLEAN`],
  untypedBatches: ["read('orders').mapBatches((rows) => rows.map((o) => ({ ...o, n: 1 })))", `${ALL}, n DOUBLE`],
  chained: ["all.map((o) => ({ key: o.id })).map((o) => ({ again: o.key }))", "again BIGINT"],
  declared: ["all.map((o) => ({ n: o.id + 1 }), z.object({ n: z.int32() }))", "n INT"],
};

it("takes the columns of map, flatMap and mapBatches from their types", async () => {
  const folder = new Folder({
    "transformations/orders.ts": ORDERS,
    "transformations/maps.ts": `
      import { read, table, z } from "millrace";
      import { Order, orders } from "./orders.ts";
      type Row = z.infer<typeof Order>;
      const all = read(orders);
      function annotatedHelper(o: Row) { return { ...o, twice: o.id * 2 }; }
      function mutatingHelper(o: Row) { o.id /= 2; return { id: o.id }; }
      const stamped = <T extends object>(row: T) => ({ ...row, stamp: "x" });
      const mapped = <Out extends object>(f: (row: Row) => Out) => all.map(f);
      ${Object.entries(CASES)
        .map(([name, [query]]) => `const _${name} = table({ name: "${name}" }, () => ${query});`)
        .join("\n")}`,
  });
  const expected = Object.fromEntries(Object.entries(CASES).map(([name, [, columns]]) => [name, columns]));
  expect(await columnsOf(folder)).toEqual({ orders: ALL, ...expected });
});
