import type { Plan } from "@millrace/plan";
import type { Draft } from "./draft.ts";
import type { Scope } from "./scope.ts";
import type { Select } from "./select.ts";

/** Turns the nodes of one query, or of one subquery, into SELECTs. */
export interface Builder {
  readonly draft: Draft;
  /** Whether the rows will be looked up by key, which a fence over a table would prevent. */
  readonly probed: boolean;
  build(plan: Plan, probed?: boolean): Select;
  /** Has this node computed once, however often it is built. */
  share(plan: Plan): void;
  isShared(plan: Plan): boolean;
  scope(columns: Select["columns"]): Scope;
}
