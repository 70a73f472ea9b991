import { type Clock, type Diagnostic, MillraceError, nameKey, type Source } from "@millrace/plan";
import type { Backlog, Chunks, Progress, SourceReader } from "../connector.ts";
import { cellText, chunker } from "./cells.ts";
import { cellToJson, positionOf, positionToJson } from "./cursor-position.ts";
import { allRows, type Cell, type Database, type TableColumn, type TableName } from "./database.ts";
import { Horizon } from "./horizon.ts";
import { columnNamed, quoted, quotedTable } from "./names.ts";
import { noteNewColumns, selectList } from "./selection.ts";
import { readBefore, Ties } from "./ties.ts";

export interface CursorOptions {
  readonly table: TableName;
  readonly cursor: string;
  readonly maxRowsPerTrigger: number | undefined;
  readonly transactionWaitMs: number;
}

/** Comparisons of the cursor, all of which must hold. One with NULL is left out. */
type Bounds = readonly (readonly [operator: string, value: Cell])[];

/** A daemon looks again soon, and so waits little. */
const BRIEF_WAIT_MS = 1000;

/** Streams a table's rows in the order of a column that only grows. The database does all the comparing. */
export class CursorReader implements SourceReader {
  readonly #database: Database;
  readonly #source: Source;
  readonly #options: CursorOptions;
  readonly #horizon: Horizon;
  readonly #names: readonly string[];
  #columns: readonly TableColumn[] = [];

  constructor(database: Database, source: Source, options: CursorOptions, clock: Clock) {
    this.#database = database;
    this.#source = source;
    this.#options = options;
    this.#horizon = new Horizon(clock);
    this.#names = source.fields.map(({ name }) => nameKey(name));
  }

  async survey(surveyed: Progress, { settle, signal }: { settle: boolean; signal?: AbortSignal }): Promise<Backlog> {
    const { table, maxRowsPerTrigger, transactionWaitMs } = this.#options;
    this.#columns = await this.#database.columns(table);
    await this.#refuseNullCursors();
    const { value, batches } = positionOf(surveyed.position);
    const doubts = await this.#database.checkCursor?.(table, columnNamed(this.#columns, this.#options.cursor), value);
    const latest = await this.#cursorAt([[">", value]], "DESC");
    const listOpen = (): ReturnType<Database["openTransactions"]> => this.#database.openTransactions(table, this.#name);
    const waitMs = settle ? transactionWaitMs : Math.min(transactionWaitMs, BRIEF_WAIT_MS);
    const cleared = latest === null ? undefined : await this.#horizon.clear(latest, listOpen, waitMs, signal);
    const safe = cleared?.safe ?? null;
    const bounds: Bounds = [
      [">", value],
      ["<=", safe],
    ];
    const end = (safe === null ? null : await this.#cursorAt(bounds, "DESC")) ?? value;
    const hasNewTies = end === value && (await this.#hasNewTies(surveyed));
    const hasInput = (progress: Progress): boolean => {
      const position = positionOf(progress.position);
      const atEnd = cellToJson(position.value) === cellToJson(end);
      return progress.position === undefined || !atEnd || (hasNewTies && position.batches === batches);
    };
    return {
      hasInput,
      next: (progress, { limited }) => ({
        kind: "rows",
        read: () => this.#read(progress, end, limited ? maxRowsPerTrigger : undefined),
      }),
      pending: (progress) => (hasInput(progress) || cleared?.blocker ? {} : { rows: 0 }),
      limits: maxRowsPerTrigger ? ["maxRowsPerTrigger"] : [],
      warnings: [
        ...(doubts ?? []),
        ...(cleared?.blocker ? [this.#heldBack(cleared.blocker.description)] : []),
        ...(latest === null ? await this.#wentBack(value) : []),
      ],
    };
  }

  watch(): () => void {
    return () => undefined;
  }

  async lostInput({ position }: Progress): Promise<string | undefined> {
    const { first } = positionOf(position);
    if (first === null) return undefined;
    this.#columns = await this.#database.columns(this.#options.table);
    if ((await this.#cursorAt([["<=", first]], "ASC")) !== null) return undefined;
    return `the oldest rows read from ${this.#source.identity} have been deleted or updated`;
  }

  close(): Promise<void> {
    return this.#database.close();
  }

  get #name(): string {
    return columnNamed(this.#columns, this.#options.cursor).name;
  }

  /** Qualified, so that ORDER BY can't take it for a column of the result. */
  get #cursor(): string {
    return `t.${quoted(this.#name)}`;
  }

  #from(bounds: Bounds): [clauses: string, parameters: Cell[]] {
    const given = bounds.filter(([, value]) => value !== null);
    const conditions = given.map(([operator], index) => ` AND ${this.#cursor} ${operator} $${index + 1}`).join("");
    const clauses = `FROM ${quotedTable(this.#options.table)} AS t WHERE ${this.#cursor} IS NOT NULL${conditions}`;
    return [clauses, given.map(([, value]) => value)];
  }

  async #cursorAt(bounds: Bounds, order: "ASC" | "DESC", offset = 0): Promise<Cell> {
    const [from, parameters] = this.#from(bounds);
    const statement = `SELECT ${this.#cursor} ${from} ORDER BY 1 ${order} LIMIT 1 OFFSET ${offset}`;
    return (await allRows(this.#database, statement, parameters))[0]?.[0] ?? null;
  }

  async #refuseNullCursors(): Promise<void> {
    const statement = `SELECT 1 FROM ${quotedTable(this.#options.table)} AS t WHERE ${this.#cursor} IS NULL LIMIT 1`;
    if ((await allRows(this.#database, statement, [])).length === 0) return;
    throw new MillraceError("NULL_CURSOR", `${this.#source.identity} has rows whose cursor is NULL.`, {
      hint: "They would never be read. Give them a value above all others, or read the table whole.",
    });
  }

  async #hasNewTies({ position, ledger }: Progress): Promise<boolean> {
    const { value, ties, columns } = positionOf(position);
    if (!ties) return false;
    const wasRead = readBefore(ledger, columns, this.#names);
    const [from, parameters] = this.#from([["=", value]]);
    const statement = `SELECT ${selectList(this.#database, this.#source, this.#columns)} ${from}`;
    for await (const piece of this.#database.select(statement, parameters)) if (!piece.every(wasRead)) return true;
    return false;
  }

  /** A batch takes all the rows at its last value, even past the limit. */
  async *#read({ position: stored, ledger }: Progress, surveyedEnd: Cell, limit: number | undefined): Chunks {
    noteNewColumns(this.#source, this.#columns);
    const position = positionOf(stored);
    if (surveyedEnd === null) return { position: positionToJson(position), ledger: [], warnings: [] };
    const unread: Bounds = [
      [">", position.value],
      ["<=", surveyedEnd],
    ];
    const end = (limit ? await this.#cursorAt(unread, "ASC", limit - 1) : null) ?? surveyedEnd;
    const first = position.first ?? (await this.#cursorAt(unread, "ASC"));
    const ties = !(await this.#database.isUnique(this.#options.table, this.#name));
    const [from, parameters] = this.#from([
      ["<=", end],
      [position.ties ? ">=" : ">", position.value],
    ]);
    const isAt = (parameter: string): string => `CASE WHEN ${this.#cursor} = ${parameter} THEN 'y' END`;
    const marks = `${isAt("$1")}, ${position.ties ? isAt("$2") : "NULL"}`;
    const list = selectList(this.#database, this.#source, this.#columns);
    const [chunkOf, wasRead, atEnd] = [
      chunker(this.#source),
      readBefore(ledger, position.columns, this.#names),
      new Ties(),
    ];
    const statement = `SELECT ${list}, ${marks} ${from} ORDER BY ${this.#cursor}`;
    for await (const piece of this.#database.select(statement, parameters)) {
      if (ties) for (const cells of piece) if (cells.at(-2)) atEnd.add(cells.slice(0, -2));
      yield chunkOf(piece.filter((cells) => !(cells.at(-1) && wasRead(cells))));
    }
    const next = { value: end, first, ties, columns: ties ? this.#names : [], batches: position.batches + 1 };
    return { position: positionToJson(next), ledger: atEnd.changesTo(ledger), warnings: [] };
  }

  #heldBack(transaction: string): Diagnostic {
    return {
      severity: "warning",
      code: "CURSOR_HELD_BACK",
      message: `New rows of ${this.#source.identity} wait for ${transaction}, which may yet commit earlier ones.`,
      hint: "They are read once it has ended.",
    };
  }

  async #wentBack(value: Cell): Promise<Diagnostic[]> {
    if (value === null || (await this.#cursorAt([[">=", value]], "ASC")) !== null) return [];
    if ((await this.#cursorAt([], "ASC")) === null) return [];
    const message = `Every row of ${this.#source.identity} is now below ${cellText(value)}, which it has been read up to.`;
    const hint = "If the cursor started again, its new rows are passed over: run a full refresh.";
    return [{ severity: "warning", code: "CURSOR_WENT_BACK", message, hint }];
  }
}
