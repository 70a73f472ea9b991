import type { DataType, Diagnostic } from "@millrace/plan";

/** A value as a driver gives it. PostgreSQL gives all but binary values as text. */
export type Cell = null | string | number | bigint | Uint8Array;

export interface TableColumn {
  readonly name: string;
  readonly type: DataType;
}

/** A name's parts: the table's own, after its schema's if it has one. */
export type TableName = readonly string[];

export interface OpenTransaction {
  readonly id: string;
  /** How a person can find it. */
  readonly description: string;
  /** Prepared for a two-phase commit, which gives it a new id. */
  readonly prepared: boolean;
}

/** What a source needs of a database. It connects when first used, and again after a failure. */
export interface Database {
  columns(table: TableName): Promise<TableColumn[]>;
  /** Whether no two rows can have the same value in the column. */
  isUnique(table: TableName, column: string): Promise<boolean>;
  /** Refuses a cursor that has passed rows over since it reached `value`, and warns of one that could. */
  checkCursor?(table: TableName, column: TableColumn, value: Cell): Promise<Diagnostic[]>;
  /** The transactions that may yet commit a row whose cursor is below one that is visible. */
  openTransactions(table: TableName, cursor: string): Promise<OpenTransaction[]>;
  /** The expression that gives a column as JSON text. */
  asJson(column: string): string;
  /** One statement's rows, in pieces of bounded size. Its parameters are written $1, $2 and so on. */
  select(statement: string, parameters: readonly Cell[]): AsyncIterable<Cell[][]>;
  close(): Promise<void>;
}

/** About the most that one piece of rows holds. */
export const PIECE_BYTES = 4 * 1024 * 1024;

export function sizeOfCells(cells: readonly Cell[]): number {
  return cells.reduce<number>(
    (sum, cell) => sum + (typeof cell === "string" || cell instanceof Uint8Array ? cell.length : 0) + 8,
    0,
  );
}

export async function allRows(database: Database, statement: string, parameters: readonly Cell[]): Promise<Cell[][]> {
  const rows: Cell[][] = [];
  for await (const piece of database.select(statement, parameters)) rows.push(...piece);
  return rows;
}
