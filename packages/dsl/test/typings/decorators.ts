import {
  appendFlow,
  type Columns,
  createStreamingTable,
  expect,
  expectAllOrDrop,
  expectOrDrop,
  materializedView,
  processingTime,
  type RowOf,
  read,
  readStream,
  sqlFunction,
  streamingTable,
  table,
  view,
  z,
} from "millrace";
import { expectTypeOf } from "vitest";
import { Order, type OrderRow, orders, ordersTable, rowOf } from "./shop.ts";

const merged = createStreamingTable({ schema: Order });

export class Shop {
  @streamingTable({ trigger: processingTime("1 second") })
  @expectOrDrop("positive", "amount > 0")
  @expect("early", (o: Columns<OrderRow>) => o.id.lt(10))
  @expectAllOrDrop({ named: "customer IS NOT NULL" })
  static valid() {
    return readStream(ordersTable);
  }

  @materializedView
  static ids() {
    return read(Shop.valid).select("id");
  }

  @view()
  names() {
    return read(Shop.valid).select("customer");
  }

  @table
  again() {
    return read(this.names);
  }

  @appendFlow({ target: merged, once: true })
  static backfill() {
    return orders;
  }

  @sqlFunction({ parameters: [z.string()], returns: z.int() })
  static size(text: string) {
    return text.length;
  }

  // @ts-expect-error: it gives no query
  @table()
  static wrong() {
    return 1;
  }
}

expectTypeOf<RowOf<typeof Shop.ids>>().toEqualTypeOf<{ id: number }>();
expectTypeOf(rowOf(read(new Shop().again))).toEqualTypeOf<{ customer: string }>();
expectTypeOf(rowOf(read(merged))).toEqualTypeOf<OrderRow>();

table({ expectations: [expect<OrderRow>("positive", (o) => o.amount.gt(0))] }, () => orders);
expect("positive", (o) => o.amount.gt(0), ordersTable);
// @ts-expect-error: a rule over a column that the rows lack
expect("positive", (o) => o.amout.gt(0), ordersTable);
