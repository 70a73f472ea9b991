import type { Dataset, Flow } from "@millrace/compiler";
import type { CatalogChange, Engine, StoredTable } from "@millrace/engine";
import {
  type Analysis,
  analyze,
  chooseTechnique,
  type InputChange,
  type Maintenance,
  type RefreshContext,
  withStableTies,
} from "@millrace/incremental";
import { nameKey, optimize, type Plan, present } from "@millrace/plan";
import { type Checkpoint, versionRead } from "./checkpoint.ts";
import { type BatchWork, type Method, type Refreshed, type Refresher, type Restart, tableOf } from "./refresher.ts";
import { missingIndexes, stateContext, stateTablesOf, writeState } from "./state-tables.ts";

/** Keeps a materialized view equal to its query: by applying its inputs' changes, or by recomputing it. */
export class ViewRefresher implements Refresher {
  readonly followed: readonly string[];
  readonly #flow: Flow;
  readonly #dataset: Dataset;
  readonly #engine: Engine;
  #plan: Plan | undefined;
  #analysis: Analysis | undefined;

  constructor(flow: Flow, dataset: Dataset, engine: Engine) {
    this.#flow = flow;
    this.#dataset = dataset;
    this.#engine = engine;
    this.followed = flow.tables;
  }

  get plan(): Plan {
    this.#plan ??= withStableTies(optimize(this.#flow.plan));
    return this.#plan;
  }

  describe(): Method {
    const analysis = this.#analyze();
    if (!analysis.incremental) return { technique: "recompute", reason: analysis.reason, steps: [] };
    const reason = "every operator of its query can apply a change";
    return { technique: "incremental", reason, steps: analysis.maintenance.steps };
  }

  staleness(checkpoint: Checkpoint | undefined, target: StoredTable | undefined): string | undefined {
    if (!checkpoint || !target) return "it is being built from the start";
    return checkpoint.fingerprint === this.#flow.fingerprint ? undefined : "its definition changed";
  }

  async refresh(work: BatchWork): Promise<Refreshed | Restart> {
    const analysis = this.#analyze();
    if (!analysis.incremental) return this.#recompute(work, analysis.reason, undefined);
    const { maintenance } = analysis;
    const inputs = await this.#changes(work, maintenance);
    if (typeof inputs === "string") return this.#recompute(work, inputs, maintenance);
    const obstacle = maintenance.obstacle(this.#context(inputs));
    if (obstacle) return this.#recompute(work, obstacle, maintenance);
    const choice = chooseTechnique([...inputs.values()], this.#engine.capabilities.indexes);
    if (this.#dataset.refreshPolicy === "incremental") {
      return this.#applyChanges(work, "its refresh policy is incremental", maintenance, inputs);
    }
    return choice.technique === "incremental"
      ? this.#applyChanges(work, choice.reason, maintenance, inputs)
      : this.#recompute(work, choice.reason, maintenance);
  }

  #analyze(): Analysis {
    this.#analysis ??=
      this.#dataset.refreshPolicy === "full"
        ? { incremental: false, reason: "its refresh policy is full" }
        : analyze(this.plan);
    return this.#analysis;
  }

  /** What happened to each input since the view read it, or why that is of no use. */
  async #changes(
    { batch, checkpoint, rebuild }: BatchWork,
    maintenance: Maintenance,
  ): Promise<Map<string, InputChange> | string> {
    const stale = this.staleness(checkpoint, batch.table(this.#dataset.name));
    if (stale) return stale;
    if (rebuild) return "its stored rows did not agree with the change";
    if (checkpoint?.signature !== maintenance.signature) return "its incremental state is yet to be built";
    const inputs = new Map<string, InputChange>();
    for (const name of this.#flow.tables) {
      const table = present(batch.table(name), `table ${name}`);
      const version = versionRead(checkpoint, table);
      if (version === undefined) return `"${name}" was made anew`;
      if (version < table.oldestVersion) return `the changes of "${name}" have expired`;
      inputs.set(nameKey(name), { version, rowCount: table.rowCount, ...(await batch.changesAfter(name, version)) });
    }
    return inputs;
  }

  #context(inputs: ReadonlyMap<string, InputChange>): RefreshContext {
    return {
      ...stateContext(this.#flow),
      indexed: this.#engine.capabilities.indexes,
      input: (name) => present(inputs.get(nameKey(name)), `change of ${name}`),
    };
  }

  async #applyChanges(
    work: BatchWork,
    reason: string,
    maintenance: Maintenance,
    inputs: ReadonlyMap<string, InputChange>,
  ): Promise<Refreshed | Restart> {
    const { batch, evaluation } = work;
    const { delta, state, indexes } = maintenance.refresh(this.#context(inputs));
    const first = missingIndexes(this.#engine, batch, indexes);
    if (first.length > 0) return { first };
    const table = tableOf(this.#dataset);
    const written = await batch.write({
      kind: "change",
      table,
      delta: await evaluation.run(delta),
      key: maintenance.key,
    });
    await writeState(work, state);
    const rowsRead = [...inputs.values()].reduce((sum, { added, removed }) => sum + added + removed, 0);
    return { technique: "incremental", reason, rowsRead, written, signature: maintenance.signature };
  }

  async #recompute(work: BatchWork, reason: string, maintenance: Maintenance | undefined): Promise<Refreshed> {
    const { batch, evaluation } = work;
    const { rows, state, indexes } = maintenance?.rebuild(stateContext(this.#flow)) ?? {
      rows: work.plan,
      state: [],
      indexes: [],
    };
    const written = await batch.write({
      kind: "replace",
      table: tableOf(this.#dataset),
      rows: await evaluation.run(rows),
    });
    await writeState(work, state);
    const rebuilt = new Set(state.map(({ table }) => nameKey(table.name)));
    const stored =
      work.checkpoint?.signature === undefined ? [] : stateTablesOf(await this.#engine.catalog(), this.#flow.name);
    const leftOver = stored.filter((name) => !rebuilt.has(nameKey(name)));
    return {
      technique: "recompute",
      reason,
      rowsRead: this.#flow.tables.reduce((sum, name) => sum + (batch.table(name)?.rowCount ?? 0), 0),
      written,
      signature: maintenance?.signature,
      changes: [
        ...leftOver.map((name): CatalogChange => ({ kind: "dropTable", name })),
        ...indexes.map((index): CatalogChange => ({ kind: "ensureIndex", index })),
      ],
    };
  }
}
