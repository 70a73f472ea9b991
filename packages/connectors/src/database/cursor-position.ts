import type { Json } from "@millrace/plan";
import type { Cell } from "./database.ts";

/** How far a table has been read. */
export interface CursorPosition {
  /** Every row below this cursor value has been read. NULL while there has been none. */
  readonly value: Cell;
  /** The value at which reading began. */
  readonly first: Cell;
  /** Whether the ledger lists the rows read at `value`. If not, there can be no others. */
  readonly ties: boolean;
  /** The columns of the ledger's rows. */
  readonly columns: readonly string[];
  readonly batches: number;
}

/** SQLite compares by storage class, so a value keeps its own. */
export function cellToJson(cell: Cell): string | null {
  if (cell instanceof Uint8Array) return `bytes:${Buffer.from(cell).toString("hex")}`;
  return cell === null ? null : `${typeof cell}:${cell}`;
}

function cellOf(stored: Json | undefined): Cell {
  const [, kind, text = ""] = /^(\w+):(.*)$/s.exec(String(stored)) ?? [];
  if (kind === "bytes") return Buffer.from(text, "hex");
  return kind === "bigint" ? BigInt(text) : kind === "number" ? Number(text) : kind === "string" ? text : null;
}

export function positionToJson(position: CursorPosition): Json {
  return { ...position, value: cellToJson(position.value), first: cellToJson(position.first) };
}

export function positionOf(stored: Json | undefined): CursorPosition {
  if (typeof stored !== "object" || stored === null || !("value" in stored)) {
    return { value: null, first: null, ties: false, columns: [], batches: 0 };
  }
  return {
    value: cellOf(stored.value),
    first: cellOf(stored.first),
    ties: stored.ties === true,
    columns: Array.isArray(stored.columns) ? stored.columns.map(String) : [],
    batches: Number(stored.batches),
  };
}
