import { type Column, canFail, conjunctsOf, type Expr, idsOf, type JoinKey, joinKeyOf, readsAny } from "@millrace/plan";

/** A join's condition, by what can be done with each of its terms. */
export interface JoinTerms {
  /** Filters of one side, which can't fail. */
  readonly left: readonly Expr[];
  readonly right: readonly Expr[];
  readonly keys: readonly JoinKey[];
  /** Other tests of a pair that can't fail. */
  readonly residual: readonly Expr[];
  /** Those that can: they may see only pairs that the query really has. */
  readonly fallible: readonly Expr[];
}

export function joinTerms(condition: Expr, leftColumns: readonly Column[], rightColumns: readonly Column[]): JoinTerms {
  const [leftIds, rightIds] = [idsOf(leftColumns), idsOf(rightColumns)];
  const [left, right, residual, fallible]: [Expr[], Expr[], Expr[], Expr[]] = [[], [], [], []];
  const keys: JoinKey[] = [];
  for (const term of conjunctsOf(condition)) {
    const key = joinKeyOf(term, leftIds, rightIds);
    if (key) keys.push(key);
    else if (canFail(term)) fallible.push(term);
    else if (!readsAny(term, leftIds)) right.push(term);
    else if (!readsAny(term, rightIds)) left.push(term);
    else residual.push(term);
  }
  return { left, right, keys, residual, fallible };
}
