import {
  type Binder,
  type Column,
  type Expr,
  fieldAccess,
  isNested,
  MillraceError,
  type Plan,
  sameName,
  unknownName,
} from "@millrace/plan";
import type { WindowSpecification } from "../syntax/ast.ts";
import type { Script } from "../syntax/script.ts";

/** A name under which a query can read a column. */
export interface Binding {
  readonly name: string;
  /** The table's name or alias, in parts. */
  readonly qualifier: readonly string[];
  readonly column: Column;
  /** A key that USING has merged with the other side's. It is reached only through its table. */
  readonly merged?: true;
}

/** Rows, with the names of their columns. */
export interface Rows {
  readonly plan: Plan;
  readonly bindings: readonly Binding[];
}

/** Names are looked up layer by layer, and the first layer that has a name hides the others. */
export type Layers = readonly (readonly Binding[])[];

export interface CommonTable {
  readonly plan: Plan;
  /** How many SELECTs each use of it stands for. */
  readonly selects: number;
}

/** What surrounds a query. */
export interface Context {
  readonly script: Script;
  readonly binder: Binder;
  /** The CTEs in reach, by `nameKey`. */
  readonly commonTables: ReadonlyMap<string, CommonTable>;
  /** The columns of enclosing queries. */
  readonly outer: Layers;
  /** Counts for the whole statement. */
  readonly tally: { selects: number };
}

/** What surrounds an expression. */
export interface Scope extends Context {
  /** The columns of the FROM clause, after the parameters of any enclosing lambdas. */
  readonly input: Layers;
  /** Set where the select list's aliases are in reach too. Aggregates and subqueries see `input` first. */
  readonly names?: Layers | undefined;
  readonly windows?: ReadonlyMap<string, WindowSpecification> | undefined;
  readonly hasGroupingSets?: boolean | undefined;
}

export function rootContext(script: Script, binder: Binder): Context {
  return { script, binder, commonTables: new Map(), outer: [], tally: { selects: 0 } };
}

export function scopeOver({ script, binder, commonTables, outer, tally }: Context, input: readonly Binding[]): Scope {
  return { script, binder, commonTables, outer, tally, input: [input] };
}

export function bindingsOf(columns: readonly Column[], qualifier: readonly string[] = []): Binding[] {
  return columns.map((column) => ({ name: column.name, qualifier, column }));
}

export function rowsOf(plan: Plan, qualifier: readonly string[] = []): Rows {
  return { plan, bindings: bindingsOf(plan.columns, qualifier) };
}

/** The bindings that a bare `*` stands for. */
export function shown(bindings: readonly Binding[]): Binding[] {
  return bindings.filter(({ merged, column }) => !merged && !column.hidden);
}

export function isQualifiedBy({ qualifier }: Binding, written: readonly string[]): boolean {
  const skipped = qualifier.length - written.length;
  return skipped >= 0 && written.every((part, index) => sameName(part, qualifier[skipped + index] ?? ""));
}

function layersOf(scope: Scope): Layers {
  return [...(scope.names ?? scope.input), ...scope.outer];
}

/** The column or field that a dotted name means, if any. */
export function findReference(parts: readonly string[], scope: Scope): Expr | undefined {
  const matches = layersOf(scope).flatMap((layer) => matchIn(layer, parts) ?? []);
  const match = matches.find(({ found, fields }) => fields.length === 0 || isNested(found.column.type)) ?? matches[0];
  if (!match) return undefined;
  if (match.rival) throw ambiguous(match.found, match.rival);
  return match.fields.reduce<Expr>((expr, field) => fieldAccess(expr, field), match.found.column);
}

export interface Match {
  readonly found: Binding;
  readonly rival: Binding | undefined;
  readonly fields: readonly string[];
}

/** The longest qualifier wins, so `a.b` is table a's column before it is column a's field. */
export function matchIn(layer: readonly Binding[], parts: readonly string[]): Match | undefined {
  for (let length = parts.length - 1; length >= 0; length--) {
    const [qualifier, name] = [parts.slice(0, length), parts[length] ?? ""];
    const named = layer.filter(
      (binding) => sameName(binding.name, name) && (length === 0 ? !binding.merged : isQualifiedBy(binding, qualifier)),
    );
    const visible = named.filter(({ column }) => !column.hidden);
    const [found, ...others] = visible.length > 0 ? visible : named;
    if (!found) continue;
    return {
      found,
      rival: others.find(({ column }) => column.id !== found.column.id),
      fields: parts.slice(length + 1),
    };
  }
  return undefined;
}

export function unknownColumn(parts: readonly string[], scope: Scope): MillraceError {
  const known = layersOf(scope)
    .flat()
    .map((binding) => (parts.length > 1 ? qualifiedName(binding) : binding.name));
  return unknownName("UNKNOWN_COLUMN", "column", parts.join("."), [...new Set(known)]);
}

export function ambiguous(one: Binding, other: Binding): MillraceError {
  const [first, second] = [qualifiedName(one), qualifiedName(other)];
  return new MillraceError("AMBIGUOUS_COLUMN", `More than one column is named "${one.name}".`, {
    hint: sameName(first, second) ? "Give them different names where they are made." : `Write ${first} or ${second}.`,
  });
}

function qualifiedName({ qualifier, name }: Binding): string {
  return [...qualifier.slice(-1), name].join(".");
}
