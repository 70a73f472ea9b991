import {
  type Assignment,
  asCondition,
  assign,
  captureCallSite,
  type Expr,
  MillraceError,
  nameKey,
  type Origin,
  type Column as PlanColumn,
  sameName,
  unknownName,
} from "@millrace/plan";
import { lowerExpression, plainSql } from "@millrace/sql";
import { asText, invalidArgument, isCallback, isPlainObject } from "../arguments.ts";
import { Column } from "./column.ts";
import { bindOperand, isBindable, type Scope } from "./operand.ts";
import type { ExpressionOf } from "./types.ts";

/** What a callback gets: an expression for each column of a row. */
export type Columns<Row> = { readonly [Name in keyof Row]-?: Column<Row[Name]> };

export type Condition = ExpressionOf<boolean>;

/** A condition on a row: a callback, SQL text, or a `sql` template. */
export type Predicate<Row, Hidden = unknown> = string | Condition | ((row: Columns<Row> & Hidden) => Condition);

export function findColumn(columns: readonly PlanColumn[], name: unknown): PlanColumn {
  const wanted = asText(name, "A column's name");
  const [found, rival] = columns.filter((column) => sameName(column.name, wanted));
  const names = (): string[] => columns.map((column) => column.name);
  if (!found) throw unknownName("UNKNOWN_COLUMN", "column", wanted, names());
  if (!rival) return found;
  throw new MillraceError("AMBIGUOUS_COLUMN", `More than one column is named "${wanted}".`, {
    hint: "Give them different names where they are made.",
  });
}

export function refuseDuplicates(names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(nameKey(name))) {
      throw new MillraceError("DUPLICATE_COLUMN", `There would be two columns named "${name}".`, {
        hint: "Give one of them another name. Names are case-insensitive.",
      });
    }
    seen.add(nameKey(name));
  }
}

/** The argument of a callback. Spreading it gives the visible columns. */
export function columnsObject(columns: readonly PlanColumn[]): object {
  const reference = (name: string): Column<unknown> =>
    new Column((scope) => {
      const column = findColumn(columns, name);
      if (scope.columns.some(({ id }) => id === column.id)) return column;
      throw new MillraceError("FOREIGN_COLUMN", `Column "${name}" belongs to another step or query.`, {
        hint: "Use the argument of this step's own callback, or join the two queries.",
      });
    });
  const visible = Object.fromEntries(
    columns.filter(({ hidden }) => !hidden).map(({ name }) => [name, reference(name)]),
  );
  return new Proxy(visible, {
    get(target, name): unknown {
      if (typeof name === "symbol" || Object.hasOwn(target, name)) return Reflect.get(target, name);
      if (columns.some((column) => sameName(column.name, name))) return reference(name);
      throw unknownName("UNKNOWN_COLUMN", "column", name, Object.keys(target), captureCallSite());
    },
  });
}

/** What a callback gave for a condition. A plain boolean means that JavaScript compared the columns themselves. */
export function bindCondition(condition: unknown, scope: Scope): Expr {
  if (isBindable(condition)) return asCondition(bindOperand(condition, scope));
  const hint = "Write .eq(…), .and(…) and .not() in place of ===, && and !. For a constant, write lit(true).";
  throw invalidArgument("A condition", "a column expression", condition, hint);
}

export function bindPredicate(predicate: unknown, scope: Scope, origin: Origin): Expr {
  if (typeof predicate === "string") {
    return asCondition(lowerExpression(plainSql(predicate, origin), scope.columns, scope.binder));
  }
  return bindCondition(isCallback(predicate) ? predicate(columnsObject(scope.columns)) : predicate, scope);
}

/** What a callback gave for named columns. */
export function bindSelection(selection: unknown, scope: Scope): Assignment[] {
  if (!isPlainObject(selection)) {
    const hint = "Put the object in parentheses: (row) => ({ id: row.id }).";
    throw invalidArgument("The callback's result", "an object of columns", selection, hint);
  }
  refuseDuplicates(Object.keys(selection));
  return Object.entries(selection).map(([name, value]) => {
    if (value === undefined) throw invalidArgument(`Column "${name}"`, "an expression or a constant", value);
    return assign(asText(name, "A column's name"), bindOperand(value, scope));
  });
}
