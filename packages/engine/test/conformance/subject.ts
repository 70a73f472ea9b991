import type { CatalogChange, Engine, OpenOptions } from "@millrace/engine";
import {
  BIGINT,
  CHANGE_FEED_FIELDS,
  type Field,
  INT,
  type Plan,
  type Row,
  STRING,
  type TableDefinition,
  type TableRows,
  tableNode,
  values,
  type Write,
} from "@millrace/plan";
import { onTestFinished } from "vitest";
import { Folder } from "../../../../test/support/folder.ts";

export type Open = (options: OpenOptions) => Promise<Engine>;

export const ITEMS: TableDefinition = {
  name: "items",
  role: "dataset",
  fields: [
    { name: "id", type: INT },
    { name: "label", type: STRING },
  ],
};

const COUNT: Field = { name: "count", type: BIGINT };

export const append = (rows: Row[], table = ITEMS): Write => ({
  kind: "append",
  table,
  rows: values(table.fields, rows),
});
export const replace = (rows: Row[], table = ITEMS): Write => ({
  kind: "replace",
  table,
  rows: values(table.fields, rows),
});
export const change = (rows: Row[], table = ITEMS): Write => ({
  kind: "change",
  table,
  key: ["id"],
  delta: values([...table.fields, COUNT], rows),
});

export function items(rows: TableRows = { kind: "current" }): Plan {
  const added = rows.kind === "delta" ? [COUNT] : rows.kind === "feed" ? CHANGE_FEED_FIELDS : [];
  return tableNode(ITEMS.name, [...ITEMS.fields, ...added], rows);
}

export async function sorted(pieces: AsyncIterable<readonly Row[]>) {
  const rows: Row[] = [];
  for await (const piece of pieces) rows.push(...piece);
  return rows.sort((left, right) => (String(left) < String(right) ? -1 : 1));
}

/** An engine on an empty folder, with the steps that the tests are made of. */
export async function subject(open: Open) {
  const storage = new Folder().root;
  let engine = await open({ storage, access: "write" });
  onTestFinished(() => engine.close());
  return {
    storage,
    get engine() {
      return engine;
    },
    async reopen(access: OpenOptions["access"] = "write") {
      await engine.close();
      engine = await open({ storage, access });
    },
    async commit(write: Write | Write[], changes: CatalogChange[] = [], time = 1000) {
      const batch = await engine.begin([]);
      try {
        const counts = [];
        for (const one of [write].flat()) counts.push(await batch.write(one));
        await batch.commit(changes, time);
        return counts[0];
      } finally {
        await batch.close();
      }
    },
    async read(plan: Plan = items()) {
      const batch = await engine.begin([]);
      return sorted(batch.read(plan)).finally(() => batch.close());
    },
    async table(name = ITEMS.name) {
      return (await engine.catalog()).tables.get(name);
    },
  };
}
