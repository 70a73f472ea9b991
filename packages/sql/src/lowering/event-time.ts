import { assign, type Expr, extend, MillraceError, newColumn, sameName, withWatermark } from "@millrace/plan";
import type { Expression, Grouping, WatermarkClause } from "../syntax/ast.ts";
import { placed } from "../syntax/script.ts";
import { lowerExpr, lowerPerRow } from "./expressions.ts";
import { type Binding, bindingsOf, type Context, type Rows, type Scope, scopeOver } from "./scope.ts";

/** A computed event time becomes one more column. */
export function lowerWatermark(rows: Rows, clause: WatermarkClause, context: Context): Rows {
  const scope = scopeOver(context, rows.bindings);
  const milliseconds = (written: Expression): number =>
    placed(context.script, written.at, () => {
      const interval = lowerExpr(written, scope);
      const micros = interval.kind === "literal" && interval.type.kind === "dayTimeInterval" ? interval.value : null;
      if (typeof micros === "bigint" && micros >= 0n && micros % 1000n === 0n) return Number(micros / 1000n);
      throw new MillraceError("INVALID_WATERMARK", "This must be a fixed number of milliseconds, from 0 up.", {
        hint: "Write an interval of days or less, such as INTERVAL 10 MINUTES.",
      });
    });
  const timing = {
    delayMs: milliseconds(clause.delay),
    idleTimeoutMs: clause.idleTimeout && milliseconds(clause.idleTimeout),
  };
  const time = lowerPerRow(clause.time, scope, "in WATERMARK");
  if (!clause.name) {
    if (time.kind === "column") return { ...rows, plan: withWatermark(rows.plan, { time, ...timing }) };
    throw new MillraceError("INVALID_WATERMARK", "A computed event time needs a name.", {
      hint: "Write WATERMARK expression AS name DELAY OF …, and use that name in the query.",
    });
  }
  const item = assign(clause.name.text, time);
  if (item.column === time) return { ...rows, plan: withWatermark(rows.plan, { time: item.column, ...timing }) };
  return {
    plan: withWatermark(extend(rows.plan, [item]), { time: item.column, ...timing }),
    bindings: [...rows.bindings, ...bindingsOf([item.column], rows.bindings[0]?.qualifier)],
  };
}

/** The columns `window` and `session_window` that a grouping by those functions gives. */
export interface WindowNames {
  readonly bindings: readonly Binding[];
  /** The call that each stands for, by column id. */
  readonly calls: ReadonlyMap<number, Expr>;
}

export function windowNames(grouping: Grouping | undefined, scope: Scope): WindowNames {
  const keys = grouping?.kind === "keys" ? grouping.keys : [];
  const named = keys.flatMap((key) => {
    const name = ["window", "session_window"].find((one) => key.kind === "call" && sameName(one, key.name));
    if (name === undefined) return [];
    const expr = lowerExpr(key, scope);
    return [{ column: newColumn(name, expr.type), expr }];
  });
  return {
    bindings: bindingsOf(named.map(({ column }) => column)),
    calls: new Map(named.map(({ column, expr }) => [column.id, expr])),
  };
}
