import type { Source } from "@millrace/plan";
import type { Chunks, SourceReader } from "../connector.ts";
import { chunker } from "./cells.ts";
import type { Database, TableName } from "./database.ts";
import { quotedTable } from "./names.ts";
import { noteNewColumns, selectList } from "./selection.ts";

/** Reads all of a table, as of one moment, at each trigger. */
export function wholeReader(database: Database, table: TableName, source: Source): SourceReader {
  async function* read(): Chunks {
    const columns = await database.columns(table);
    noteNewColumns(source, columns);
    const chunkOf = chunker(source);
    const statement = `SELECT ${selectList(database, source, columns)} FROM ${quotedTable(table)}`;
    for await (const piece of database.select(statement, [])) yield chunkOf(piece);
    return { position: undefined, ledger: [], warnings: [] };
  }
  return {
    survey: async () => ({
      hasInput: () => true,
      next: () => ({ kind: "rows", read }),
      pending: () => ({}),
      limits: [],
      warnings: [],
    }),
    watch: () => () => undefined,
    lostInput: async () => undefined,
    close: () => database.close(),
  };
}
