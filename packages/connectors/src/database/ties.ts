import { type Json, MillraceError } from "@millrace/plan";
import { cellText } from "./cells.ts";
import type { Cell } from "./database.ts";

// More rows may yet come with the cursor value at which a batch ended. So the ledger lists the rows that were read at
// that value, each by its contents, with how many copies there were.

const MAX_TIE_BYTES = 64 * 1024 * 1024;

type Ledger = ReadonlyMap<string, Json>;

/** Tells of each row at the last batch's end whether that batch read it. Only columns read then and now are compared. */
export function readBefore(
  ledger: Ledger,
  then: readonly string[],
  now: readonly string[],
): (cells: Cell[]) => boolean {
  const shared = then.filter((name) => now.includes(name));
  const keyIn = (names: readonly string[]): ((cells: Cell[]) => string) => {
    const places = shared.map((name) => names.indexOf(name));
    return (cells) => JSON.stringify(places.map((place) => cellText(cells[place] ?? null)));
  };
  const [storedKey, currentKey] = [keyIn(then), keyIn(now)];
  const copies = new Map<string, number>();
  for (const [entry, count] of ledger) {
    const key = storedKey(JSON.parse(entry));
    copies.set(key, (copies.get(key) ?? 0) + Number(count));
  }
  return (cells) => {
    const key = currentKey(cells);
    const left = copies.get(key) ?? 0;
    if (left > 0) copies.set(key, left - 1);
    return left > 0;
  };
}

/** Collects the rows at a batch's end. */
export class Ties {
  readonly #copies = new Map<string, number>();
  #bytes = 0;

  add(cells: readonly Cell[]): void {
    const key = JSON.stringify(cells.map(cellText));
    const copies = this.#copies.get(key) ?? 0;
    this.#copies.set(key, copies + 1);
    if (copies === 0) this.#bytes += key.length;
    if (this.#bytes <= MAX_TIE_BYTES) return;
    throw new MillraceError("CURSOR_TOO_COARSE", "More than 64 MB of rows share the cursor's latest value.", {
      hint: "Choose a finer cursor, such as an identity column, or read fewer columns.",
    });
  }

  /** What turns the ledger into these rows. */
  changesTo(ledger: Ledger): [string, Json][] {
    const gone = [...ledger.keys()].flatMap((key): [string, Json][] => (this.#copies.has(key) ? [] : [[key, null]]));
    return [...gone, ...[...this.#copies].filter(([key, copies]) => ledger.get(key) !== copies)];
  }
}
