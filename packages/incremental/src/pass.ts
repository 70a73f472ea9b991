import type { IndexRequest } from "@millrace/plan";
import { type Change, settle } from "./change.ts";
import type { RefreshContext } from "./maintenance.ts";
import type { Operator } from "./operator.ts";

/** One change on its way through the operators. Each builds its plans once, so that they run once. */
export class Pass {
  readonly context: Omit<RefreshContext, "view">;
  readonly #changes = new Map<Operator, Change | undefined>();
  readonly #indexes = new Map<string, IndexRequest>();

  constructor(context: Omit<RefreshContext, "view">) {
    this.context = context;
  }

  /** Those that the plans built so far look rows up in. The widest come first, as each may serve a narrower. */
  get indexes(): IndexRequest[] {
    return [...this.#indexes.values()].sort((a, b) => b.columns.length - a.columns.length);
  }

  useIndex(index: IndexRequest): void {
    if (index.columns.length > 0) this.#indexes.set(JSON.stringify([index.table, index.columns]), index);
  }

  changeOf(operator: Operator): Change | undefined {
    if (!this.#changes.has(operator)) this.#changes.set(operator, operator.change(this));
    return this.#changes.get(operator);
  }

  /** For an operator that reads the change more than once, or must not see a row leave and come back. */
  settledChangeOf(operator: Operator): Change | undefined {
    const change = this.changeOf(operator);
    const settled = change && settle(change);
    this.#changes.set(operator, settled);
    return settled;
  }
}
