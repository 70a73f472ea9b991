import {
  type Column,
  containsKind,
  type Expr,
  freeColumns,
  idsOf,
  type Lifted,
  liftAggregates,
  MillraceError,
  type Plan,
  refuseAggregates,
  refuseWindows,
  subexpressions,
} from "@millrace/plan";
import type { Expression, Grouping } from "../syntax/ast.ts";
import { errorAt, placed, type Script, unsupported } from "../syntax/script.ts";
import { lowerExpr } from "./expressions.ts";
import { expandGroupingSets } from "./grouping-sets.ts";
import type { Scope } from "./scope.ts";
import type { SelectList } from "./select-list.ts";

export interface Keys {
  readonly exprs: readonly Expr[];
  /** Set for ROLLUP, CUBE and GROUPING SETS. */
  readonly sets?: readonly (readonly Expr[])[];
}

export interface PlacedExpr {
  readonly expr: Expr;
  readonly at: number;
}

/** A key is an expression over the input, an alias that no input column hides, or a position. */
export function lowerKeys(grouping: Grouping | undefined, list: SelectList, scope: Scope): Keys {
  if (!grouping) return { exprs: [] };
  if (grouping.kind === "all") return { exprs: impliedKeys(list) };
  const names = [...scope.input, list.bindings];
  const lower = (key: Expression): Expr =>
    placed(scope.script, key.at, () => {
      const selected = selectedAt(key, list.columns, "GROUP", scope.script);
      const expr = list.inlined(selected ?? lowerExpr(key, { ...scope, names, hasGroupingSets: false }));
      const generated = idsOf(list.entries.flatMap(({ generator }) => generator?.columns ?? []));
      if (freeColumns(expr).some(({ id }) => generated.has(id))) {
        throw new MillraceError("MISPLACED_GENERATOR", "A generator in the select list runs after GROUP BY.", {
          hint: "To group by its columns, move it to LATERAL VIEW.",
        });
      }
      refuseAggregates(expr, "in a grouping key");
      refuseWindows(expr, "in a grouping key");
      return expr;
    });
  const lowered = new Map(grouping.keys.map((key) => [key, lower(key)]));
  const exprs = [...lowered.values()];
  if (grouping.kind === "keys") return { exprs };
  return { exprs, sets: grouping.sets.map((set) => set.flatMap((key) => lowered.get(key) ?? [])) };
}

/** The column that a whole number in GROUP BY or ORDER BY stands for. An interpolated number is just a value. */
export function selectedAt(
  key: Expression,
  columns: readonly Column[],
  clause: "GROUP" | "ORDER",
  script: Script,
): Column | undefined {
  if (key.kind !== "literal" || key.literal.type.kind !== "int" || script.slots.has(key.at)) return undefined;
  const position = Number(key.literal.value);
  const column = columns[position - 1];
  if (column) return column;
  const message = `${clause} BY ${position} names no column of the select list.`;
  const hint = `Positions run from 1 to ${columns.length}.`;
  throw errorAt(script, key.at, `${clause}_BY_POS_OUT_OF_RANGE`, message, hint);
}

function impliedKeys(list: SelectList): Expr[] {
  return list.entries
    .map(({ expr }) => list.inlined(expr))
    .filter((expr) => !containsKind(expr, "aggregate") && !containsKind(expr, "window"));
}

/** Groups the input. A mistake is placed at the expression that has it. */
export function group(input: Plan, keys: Keys, placedExprs: readonly PlacedExpr[], scope: Scope): Lifted {
  for (const one of placedExprs) refuseOuterAggregates(one, input, scope.script);
  const sets = keys.sets && expandGroupingSets(input, keys.exprs, keys.sets);
  const lift = (some: readonly PlacedExpr[]): Lifted =>
    liftAggregates(
      sets?.plan ?? input,
      sets?.keys ?? keys.exprs,
      some.map(({ expr }) => sets?.rewrite(expr) ?? expr),
    );
  try {
    return lift(placedExprs);
  } catch (error) {
    for (const one of placedExprs) placed(scope.script, one.at, () => lift([one]));
    throw error;
  }
}

/** In standard SQL such an aggregate belongs to the enclosing query. */
function refuseOuterAggregates({ expr, at }: PlacedExpr, input: Plan, script: Script): void {
  const inputIds = idsOf(input.columns);
  for (const part of subexpressions(expr)) {
    const read = part.kind === "aggregate" ? freeColumns(part) : [];
    if (read.length === 0 || read.some(({ id }) => inputIds.has(id))) continue;
    throw unsupported(script, at, "An aggregate of an enclosing query's columns", "Compute it in that query.");
  }
}
