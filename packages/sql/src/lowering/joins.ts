import {
  type Assignment,
  allOf,
  asCondition,
  call,
  type Expr,
  extend,
  filter,
  idsOf,
  type JoinType,
  join,
  lateralJoin,
  newColumn,
  outerColumns,
  type Plan,
  sameName,
  TRUE,
  unknownName,
} from "@millrace/plan";
import type { Join, Name } from "../syntax/ast.ts";
import { placed, unsupported } from "../syntax/script.ts";
import { lowerPerRow } from "./expressions.ts";
import { isGenerator } from "./generators.ts";
import { lowerRelation, withGenerated } from "./relations.ts";
import { ambiguous, type Binding, type Context, type Rows, scopeOver, shown } from "./scope.ts";

export function lowerJoin(written: Join, context: Context): Rows {
  const { type, using } = written;
  const left = lowerRelation(written.left, context);
  const generated = joinGenerator(left, written, context);
  if (generated) return generated;
  const outer = written.lateral ? [left.bindings, ...context.outer] : context.outer;
  const right = lowerRelation(written.right, { ...context, outer });
  const joinOn = (condition: Expr): Plan => joinPlans(written, left.plan, right.plan, condition, context);
  if (using) {
    const names = using === "natural" ? sharedNames(left, right, written.at) : using;
    const keys = names.map((name): KeyPair => [keyOf(left, name, context), keyOf(right, name, context)]);
    const plan = joinOn(allOf(keys.map(([one, other]) => call("=", [one.column, other.column]))));
    return mergeKeys(type, plan, keys, left, right);
  }
  const bindings = [...left.bindings, ...right.bindings];
  return {
    plan: joinOn(conditionOf(written, bindings, context)),
    bindings: isOneSided(type) ? left.bindings : bindings,
  };
}

function isOneSided(type: JoinType): boolean {
  return type === "semi" || type === "anti";
}

function conditionOf({ on }: Join, bindings: readonly Binding[], context: Context): Expr {
  if (!on) return TRUE;
  return placed(context.script, on.at, () => asCondition(lowerPerRow(on, scopeOver(context, bindings), "in ON")));
}

function joinPlans({ type, lateral, at }: Join, left: Plan, right: Plan, condition: Expr, context: Context): Plan {
  const leftIds = idsOf(left.columns);
  if (!lateral || !outerColumns(right).some(({ id }) => leftIds.has(id))) return join(type, left, right, condition);
  const plan = type === "inner" || type === "left" ? lateralJoin(type, left, right, condition) : undefined;
  if (plan) return plan;
  const hint = "Use an inner or left join, and tie the subquery to the left side by equalities in its WHERE.";
  throw unsupported(context.script, at, "This LATERAL join", hint);
}

/** A join with a generator is a LATERAL VIEW, unless it has to pad the rows that a condition leaves unmatched. */
function joinGenerator(left: Rows, written: Join, context: Context): Rows | undefined {
  const { type, right, on, using } = written;
  const [read, alias] = right.kind === "aliased" ? [right.input, right.alias] : [right, undefined];
  if (read.kind !== "read" || read.target.kind !== "call" || !isGenerator(read.target.name)) return undefined;
  const unconditional = !on || (on.kind === "literal" && on.literal.value === true);
  if (using || read.stream || read.options.length > 0) return undefined;
  if (type !== "inner" && !(type === "left" && unconditional)) return undefined;
  const [qualifier, columns] = [alias ? [alias.name.text] : [], alias?.columns ?? []];
  const rows = withGenerated(left, { generator: read.target, outer: type === "left", qualifier, columns }, context);
  return unconditional ? rows : { ...rows, plan: filter(rows.plan, conditionOf(written, rows.bindings, context)) };
}

type KeyPair = readonly [left: Binding, right: Binding];

function sharedNames(left: Rows, right: Rows, at: number): Name[] {
  const others = shown(right.bindings);
  return shown(left.bindings)
    .filter(({ name }) => others.some((other) => sameName(name, other.name)))
    .map(({ name }) => ({ text: name, at }));
}

function keyOf({ bindings }: Rows, { text, at }: Name, { script }: Context): Binding {
  return placed(script, at, () => {
    const [found, rival] = shown(bindings).filter(({ name }) => sameName(name, text));
    if (found && rival) throw ambiguous(found, rival);
    if (found) return found;
    const names = shown(bindings).map(({ name }) => name);
    throw unknownName("UNKNOWN_COLUMN", "column on both sides", text, names);
  });
}

/** Each pair of keys becomes one column, and those come first. */
function mergeKeys(type: JoinType, plan: Plan, keys: readonly KeyPair[], left: Rows, right: Rows): Rows {
  const added: Assignment[] = [];
  const merged = keys.map(([one, other]): Binding => {
    if (type !== "full") return type === "right" ? other : one;
    const expr = call("coalesce", [one.column, other.column]);
    const column = newColumn(one.name, expr.type);
    added.push({ column, expr });
    return { name: one.name, qualifier: [], column };
  });
  const paired = new Set(keys.flat());
  const all = isOneSided(type) ? left.bindings : [...left.bindings, ...right.bindings];
  const replaced = all.filter((binding) => paired.has(binding) && !merged.includes(binding));
  return {
    plan: added.length > 0 ? extend(plan, added) : plan,
    bindings: [
      ...merged,
      ...replaced.map((binding): Binding => ({ ...binding, merged: true })),
      ...all.filter((binding) => !paired.has(binding)),
    ],
  };
}
