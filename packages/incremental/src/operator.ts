import type { Expr, IndexRequest, Plan } from "@millrace/plan";
import type { Change } from "./change.ts";
import type { Lookup } from "./lookup.ts";
import type { Pass } from "./pass.ts";

/** A relation that can follow its inputs' changes. An operator only builds plans: it holds no rows. */
export interface Operator {
  /** Computes all of its rows from the inputs as they are now. This plan's columns are the operator's. */
  readonly rows: Plan;
  /** Absent if none of its inputs changed. Ask through `Pass.changeOf`, which asks only once. */
  change(pass: Pass): Change | undefined;
  /** A way to find its rows by these expressions of its columns, if it has one that needs no more state. */
  lookup(keys: readonly Expr[]): Lookup | undefined;
  /** If `rows` only filters and projects one input table: the index there that orders them by these expressions. */
  indexOn?(keys: readonly Expr[]): IndexRequest | undefined;
}

/** The same operator, with a quicker way to compute all of its rows. */
export function computedBy(operator: Operator, rows: Plan): Operator {
  return { rows, change: (pass) => pass.changeOf(operator), lookup: (keys) => operator.lookup(keys) };
}
