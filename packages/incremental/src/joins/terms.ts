import { type Column, canFail, conjunctsOf, type Expr, idsOf, type JoinKey, joinKeyOf, readsAny } from "@millrace/plan";

/** A join's condition, by what can be done with each of its terms. */
export interface JoinTerms {
  /** Filters of one side: those that can't fail, and those that guard a key that can. */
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
  const terms = conjunctsOf(condition).map((term) => ({ term, key: joinKeyOf(term, leftIds, rightIds) }));
  for (const [index, { term, key }] of terms.entries()) {
    const goesFirst = (side: "left" | "right"): boolean =>
      !canFail(term) || terms.slice(index).some((later) => later.key && canFail(later.key[side]));
    if (key) keys.push(key);
    else if (!readsAny(term, leftIds) && goesFirst("right")) right.push(term);
    else if (!readsAny(term, rightIds) && goesFirst("left")) left.push(term);
    else (canFail(term) ? fallible : residual).push(term);
  }
  return { left, right, keys, residual, fallible };
}
