import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Batch, CatalogChange, Engine, OpenOptions } from "@millrace/engine";
import {
  analyze,
  type Maintenance,
  type RefreshContext,
  type StateContext,
  withStableTies,
} from "@millrace/incremental";
import {
  BIGINT,
  type Binder,
  extractUserCalls,
  type Field,
  fieldsOf,
  optimize,
  type Plan,
  present,
  type Row,
  type TableDefinition,
  tableNode,
  type UserFunction,
  values,
  type Write,
} from "@millrace/plan";
import { runOnEngine } from "@millrace/runtime";
import { lowerQuery, plainSql } from "@millrace/sql";
import { expect, onTestFinished } from "vitest";

export interface Edit {
  readonly add?: readonly Row[];
  readonly remove?: readonly Row[];
}

export function lowerOver(query: string, names: Pick<Binder, "dataset"> & Partial<Binder>) {
  const unused = () => expect.unreachable();
  const nothing = () => undefined;
  const binder = {
    configuration: {},
    userFunction: nothing,
    warn: nothing,
    source: unused,
    rowFunction: unused,
    cached: unused,
  };
  return extractUserCalls(lowerQuery(plainSql(query), { ...binder, ...names }));
}

/** An engine in a folder of its own, until the test ends. */
export async function openEngine(open: (options: OpenOptions) => Promise<Engine>) {
  const storage = mkdtempSync(join(tmpdir(), "millrace-incremental-"));
  const engine = await open({ storage, access: "write" });
  onTestFinished(async () => {
    await engine.close();
    rmSync(storage, { recursive: true, force: true });
  });
  return engine;
}

/** Input tables, and names that queries over them can use. */
export class Bench {
  readonly engine: Engine;
  readonly tables: Record<string, readonly Field[]>;
  readonly views: Record<string, () => Plan> = {};
  readonly functions: Record<string, UserFunction> = {};

  constructor(engine: Engine, tables: Record<string, readonly Field[]>) {
    this.engine = engine;
    this.tables = tables;
  }

  scan(name: string) {
    return tableNode(name, present(this.tables[name], name), { kind: "current" });
  }

  lower(query: string) {
    return lowerOver(query, {
      dataset: (name) => this.views[String(name)]?.() ?? this.scan(String(name)),
      userFunction: (name) => this.functions[name],
    });
  }

  definition(name: string): TableDefinition {
    return { name, fields: present(this.tables[name], name), role: "private" };
  }

  /** One commit. A row that is both added and removed is left as it is. */
  edit(edits: Record<string, Edit>) {
    return this.inBatch(async (batch) => {
      for (const [name, { add = [], remove = [] }] of Object.entries(edits)) {
        const table = this.definition(name);
        const rows = [...add.map((row) => [...row, 1n]), ...remove.map((row) => [...row, -1n])];
        const delta = values([...table.fields, { name: "count", type: BIGINT }], rows);
        await batch.write({ kind: "change", table, delta, key: [] });
      }
      await batch.commit([], 0);
    });
  }

  async rows(plan: Plan) {
    const rows: Row[] = [];
    await this.inBatch(async (batch) => {
      for await (const chunk of batch.read(await runOnEngine(batch, plan))) rows.push(...chunk);
    });
    return rows;
  }

  async inBatch(work: (batch: Batch) => Promise<void>) {
    const batch = await this.engine.begin([]);
    await work(batch).finally(() => batch.close());
  }

  /** A view that is built, and that fails the test unless it can be maintained. */
  async view(query: string | Plan, name = "v") {
    const view = new View(this, name, typeof query === "string" ? this.lower(query) : query);
    await view.rebuild();
    return view;
  }

  async dropAll() {
    const { tables } = await this.engine.catalog();
    await this.engine.alter([...tables.values()].map(({ name }) => ({ kind: "dropTable", name })));
  }
}

/** Drives a `Maintenance` as the runtime does, except that a refresh never falls back on a recompute. */
export class View {
  readonly plan: Plan;
  readonly maintenance: Maintenance;
  readonly #bench: Bench;
  readonly #table: TableDefinition;
  readonly #state: StateContext;
  readonly #versions = new Map<string, number>();

  constructor(bench: Bench, name: string, plan: Plan) {
    const analysis = analyze(withStableTies(optimize(plan)));
    if (!analysis.incremental) throw new Error(`It is recomputed because ${analysis.reason}`);
    this.plan = plan;
    this.maintenance = analysis.maintenance;
    this.#bench = bench;
    bench.tables[name] = fieldsOf(plan.columns);
    this.#table = bench.definition(name);
    this.#state = {
      view: name,
      stateTable: (suffix, fields) => ({ name: `${name}/${suffix}`, fields, role: "internal" }),
    };
  }

  rebuild() {
    const { rows, state, indexes } = this.maintenance.rebuild(this.#state);
    const changes = indexes.map((index): CatalogChange => ({ kind: "ensureIndex", index }));
    return this.#commit([{ kind: "replace", table: this.#table, rows }, ...state], changes);
  }

  async context(indexed = this.#bench.engine.capabilities.indexes): Promise<RefreshContext> {
    const inputs = new Map();
    await this.#bench.inBatch(async (batch) => {
      for (const [name, version] of this.#versions) {
        inputs.set(name, {
          version,
          rowCount: batch.table(name)?.rowCount,
          ...(await batch.changesAfter(name, version)),
        });
      }
    });
    return { ...this.#state, indexed, input: (name) => inputs.get(name) };
  }

  async refresh(indexed?: boolean) {
    const context = await this.context(indexed);
    expect(this.maintenance.obstacle(context)).toBeUndefined();
    const { delta, state, indexes } = this.maintenance.refresh(context);
    await this.#bench.engine.alter(indexes.map((index) => ({ kind: "ensureIndex", index })));
    await this.#commit([{ kind: "change", table: this.#table, delta, key: this.maintenance.key }, ...state], []);
  }

  /** Edits the inputs, refreshes, and gives the view's rows in a fixed order. */
  async after(edits: Record<string, Edit>) {
    await this.#bench.edit(edits);
    await this.refresh();
    return this.rows();
  }

  async rows() {
    return sorted(await this.#bench.rows(this.#bench.scan(this.#table.name)));
  }

  async recomputed() {
    return sorted(await this.#bench.rows(this.plan));
  }

  #commit(writes: readonly Write[], changes: readonly CatalogChange[]) {
    return this.#bench.inBatch(async (batch) => {
      for (const write of writes) {
        if (write.kind === "delete") await batch.write(write);
        else if (write.kind === "change") await batch.write({ ...write, delta: await runOnEngine(batch, write.delta) });
        else await batch.write({ ...write, rows: await runOnEngine(batch, write.rows) });
      }
      for (const name of Object.keys(this.#bench.tables)) this.#versions.set(name, batch.table(name)?.version ?? 0);
      await batch.commit(changes, 0);
    });
  }
}

/** By their text, so that equal multisets give equal lists. */
export function sorted(rows: readonly Row[]) {
  const text = (row: Row) => JSON.stringify(row, (_, value) => (typeof value === "bigint" ? Number(value) : value));
  return rows
    .map((row) => ({ row, key: text(row) }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ row }) => row);
}
