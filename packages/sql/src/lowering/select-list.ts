import {
  type Assignment,
  type Column,
  type Expr,
  expressionKey,
  freeColumns,
  idsOf,
  newColumn,
  type Plan,
  passThrough,
  replaceInExpr,
  select,
  substituteColumns,
} from "@millrace/plan";
import type { SelectItem } from "../syntax/ast.ts";
import { MAX_NESTING } from "../syntax/cursor.ts";
import { errorAt } from "../syntax/script.ts";
import { lowerExpr } from "./expressions.ts";
import { type Generator, isGenerator, lowerGenerator } from "./generators.ts";
import { withinSizeLimit } from "./limits.ts";
import { impliedName } from "./naming.ts";
import { type Binding, bindingsOf, type Scope } from "./scope.ts";
import { expandStar } from "./stars.ts";

/** A value that a select list computes: one of its columns, or a generator's array. */
export interface Entry extends Assignment {
  readonly at: number;
  /** One more than the greatest among the entries that it reads by their aliases. */
  readonly depth: number;
  readonly generator?: Generator | undefined;
}

export interface SelectList {
  readonly entries: readonly Entry[];
  readonly columns: readonly Column[];
  /** One for each column. That of a column which only passes through reads the input. */
  readonly bindings: readonly Binding[];
  /** The expression with each alias replaced by what it stands for. */
  inlined(expr: Expr): Expr;
}

export function lowerSelectList(items: readonly SelectItem[], input: Plan, scope: Scope): SelectList {
  const entries = new Map<number, Entry>();
  const [columns, bindings, aliases]: [Column[], Binding[], Binding[]] = [[], [], []];
  const inputIds = idsOf(input.columns);
  const lateral: Scope = { ...scope, names: [...scope.input, aliases] };

  const enter = (column: Column, expr: Expr, at: number, generator?: Generator): void => {
    const read = expr === column ? [] : freeColumns(expr).flatMap(({ id }) => (inputIds.has(id) ? [] : [id]));
    const depth = read.reduce((deepest, id) => Math.max(deepest, (entries.get(id)?.depth ?? -1) + 1), 0);
    if (depth >= MAX_NESTING) {
      const message = `This column builds on a chain of more than ${MAX_NESTING} aliases.`;
      throw errorAt(scope.script, at, "SQL_TOO_DEEP", message, "Move a part of it into a view of its own.");
    }
    entries.set(column.id, { column, expr, at, depth, generator });
  };
  const add = (name: string, expr: Expr, at: number): Binding => {
    const source = expr.kind === "column" && inputIds.has(expr.id) ? expr : undefined;
    const kept = source?.name === name && !source.hidden && !entries.has(source.id) && !scope.hasGroupingSets;
    const column = kept ? source : newColumn(name, expr.type);
    enter(column, expr, at);
    columns.push(column);
    const binding = { name, qualifier: [], column: source ?? column };
    bindings.push(binding);
    return binding;
  };

  for (const item of items) {
    const { expression } = item;
    const [alias, another] = item.aliases;
    if (expression.kind === "call" && isGenerator(expression.name)) {
      const generator = lowerGenerator(expression, item.aliases, false, lateral);
      enter(newColumn("array", generator.array.type), generator.array, expression.at, generator);
      columns.push(...generator.columns);
      bindings.push(...bindingsOf(generator.columns));
    } else if (another) {
      const message = "Only a generator such as explode takes several aliases.";
      throw errorAt(scope.script, another.at, "SQL_SYNTAX", message, "Give it one alias.");
    } else if (expression.kind === "star") {
      if (alias) throw errorAt(scope.script, alias.at, "SQL_SYNTAX", "A * takes no alias.", "Write struct(*) AS name.");
      for (const { name, expr } of expandStar(expression, scope)) add(name, expr, expression.at);
    } else {
      const expr = lowerExpr(expression, lateral);
      const binding = add(alias?.text ?? impliedName(item, expr.type), expr, expression.at);
      if (alias) aliases.push(binding);
    }
  }
  return { entries: [...entries.values()], columns, bindings, inlined: inliner(entries) };
}

function inliner(entries: ReadonlyMap<number, Entry>): (expr: Expr) => Expr {
  const done = new Map<number, Expr>();
  const inlined = (expr: Expr): Expr => {
    for (const { id } of freeColumns(expr)) {
      const entry = entries.get(id);
      if (entry && entry.expr !== entry.column && !done.has(id)) done.set(id, inlined(entry.expr));
    }
    return withinSizeLimit(substituteColumns(expr, done));
  };
  return inlined;
}

/** The input's columns and the list's. An entry that reads another's alias is computed after it. */
export function computeEntries(input: Plan, entries: readonly Entry[]): Plan {
  let plan = input;
  let pending = entries.filter(({ column, expr }) => expr.kind !== "column" || expr.id !== column.id);
  for (let depth = 0; pending.length > 0; depth++) {
    const ready = pending.filter((entry) => entry.depth === depth);
    pending = pending.filter((entry) => entry.depth > depth);
    plan = select(plan, [...plan.columns.map(passThrough), ...ready]);
  }
  return entries.reduce((rows, { generator, column }) => generator?.apply(rows, column) ?? rows, plan);
}

/** The expression over the list's own columns, wherever it repeats one of their expressions. */
export function overEntries(expr: Expr, entries: readonly Entry[]): Expr {
  const known = new Map(entries.map((entry) => [expressionKey(entry.expr), entry.column]));
  return replaceInExpr(expr, (part) => (part.kind === "literal" ? part : known.get(expressionKey(part))));
}
