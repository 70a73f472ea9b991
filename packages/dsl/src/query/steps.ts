import {
  type Assignment,
  assign,
  type Binder,
  type Expr,
  explode,
  filter,
  keepColumns,
  liftAggregates,
  liftWindows,
  MillraceError,
  type Origin,
  type Plan,
  passThrough,
  present,
  project,
  refuseAggregates,
  type SetOperationNode,
  sameName,
  select,
  setOperation,
  sort,
  visibleColumns,
} from "@millrace/plan";
import { asCallback, asText, invalidArgument, isCallback, isPlainObject, listOf, Options } from "../arguments.ts";
import { Ordering } from "../expressions/column.ts";
import { bindPredicate, bindSelection, columnsObject, findColumn, refuseDuplicates } from "../expressions/columns.ts";
import { isBindable, type Scope } from "../expressions/operand.ts";
import { bindQuery } from "./relation.ts";

/** One builder method at work: its input, and the scope of its expressions. */
export interface Step extends Scope {
  readonly input: Plan;
  readonly origin: Origin;
}

export function stepOver(input: Plan, binder: Binder, origin: Origin): Step {
  return { input, binder, origin, columns: input.columns };
}

function computed(step: Step, callback: unknown): Assignment[] {
  return bindSelection(asCallback(callback, "The argument")(columnsObject(step.columns)), step);
}

/** Columns chosen by name, or by one callback. */
function chosen(step: Step, choice: readonly unknown[]): Assignment[] {
  if (choice.length === 1 && isCallback(choice[0])) return computed(step, choice[0]);
  return choice.map((name) => assign(asText(name, "A column's name"), findColumn(step.columns, name)));
}

/** The projection, once it is sure to give columns that can be told apart. */
export function selectItems(input: Plan, items: readonly Assignment[]): Plan {
  refuseDuplicates(items.map(({ column }) => column.name));
  if (items.some(({ column }) => !column.hidden)) return select(input, items);
  throw new MillraceError("NO_COLUMNS", "This step leaves no columns.", { hint: "Keep at least one." });
}

export function selectStep(step: Step, choice: readonly unknown[]): Plan {
  return selectItems(step.input, chosen(step, choice));
}

/** The input's columns, with each item in the place of its namesake, or at the end. */
function overlay(input: Plan, items: readonly Assignment[]): Assignment[] {
  const kept = input.columns.map(
    (column) => items.find((item) => sameName(item.column.name, column.name)) ?? passThrough(column),
  );
  return [...kept, ...items.filter((item) => !kept.includes(item))];
}

export function withColumnsStep(step: Step, callback: unknown): Plan {
  return selectItems(step.input, overlay(step.input, computed(step, callback)));
}

export function dropStep({ input }: Step, names: readonly unknown[]): Plan {
  const dropped = names.map((name) => findColumn(input.columns, name));
  return selectItems(input, input.columns.filter((column) => !dropped.includes(column)).map(passThrough));
}

export function renameStep({ input }: Step, names: unknown): Plan {
  if (!isPlainObject(names)) throw invalidArgument("The argument", 'an object such as { old: "new" }', names);
  const renamed = new Map(
    Object.entries(names).map(([from, to]) => [findColumn(input.columns, from), asText(to, "A column's name")]),
  );
  const items = input.columns.map((column) => {
    const name = renamed.get(column);
    return name === undefined ? passThrough(column) : assign(name, column);
  });
  return selectItems(input, items);
}

/** Computes the window functions in `exprs` for one node, and drops them after it. */
function overWindows(input: Plan, exprs: readonly Expr[], node: (input: Plan, exprs: readonly Expr[]) => Plan): Plan {
  const lifted = liftWindows(input, exprs);
  for (const expr of lifted.exprs) refuseAggregates(expr, "outside a grouping");
  return keepColumns(node(lifted.plan, lifted.exprs), input.columns);
}

export function filterStep(step: Step, predicate: unknown): Plan {
  const condition = bindPredicate(predicate, step, step.origin);
  return overWindows(step.input, [condition], (input, [lifted]) => filter(input, present(lifted, "condition")));
}

export function orderStep(step: Step, choice: readonly unknown[]): Plan {
  const columns = columnsObject(step.columns);
  const keys = choice
    .flatMap((item) => listOf(isCallback(item) ? item(columns) : Reflect.get(columns, asText(item, "A column's name"))))
    .map((key) => {
      if (isBindable(key) || key instanceof Ordering) return Ordering.bind(key, step);
      throw invalidArgument("A sort key", "a column, or its .asc() or .desc()", key);
    });
  if (keys.length === 0) throw invalidArgument("A sort key", "given", undefined);
  return overWindows(
    step.input,
    keys.map((key) => key.expr),
    (input, exprs) =>
      sort(
        input,
        keys.map((key, index) => ({ ...key, expr: present(exprs[index], "sort key") })),
      ),
  );
}

export function aggregateStep(step: Step, grouping: readonly unknown[], callback: unknown): Plan {
  const keys = chosen(step, grouping);
  const items = [...keys, ...computed(step, callback)];
  const exprsOf = (assignments: readonly Assignment[]): Expr[] => assignments.map((item) => item.expr);
  const { plan, exprs } = liftAggregates(step.input, exprsOf(keys), exprsOf(items));
  return selectItems(
    plan,
    items.map(({ column }, index) => assign(column.name, present(exprs[index], "aggregate"))),
  );
}

/** Matches the two sides' columns by name. */
export function setStep(step: Step, operator: SetOperationNode["operator"], all: boolean, other: unknown): Plan {
  const right = bindQuery(other, step.binder);
  const [ours, theirs] = [visibleColumns(step.input), visibleColumns(right)];
  const lone = [...ours, ...theirs].find(({ name }) =>
    [ours, theirs].some((side) => !side.some((column) => sameName(column.name, name))),
  );
  if (lone) {
    throw new MillraceError("COLUMN_MISMATCH", `Column "${lone.name}" is on only one side of ${operator}.`, {
      hint: "Columns are matched by name. Drop it, or add it to the other side with withColumns.",
    });
  }
  const aligned = keepColumns(
    right,
    ours.map(({ name }) => findColumn(theirs, name)),
  );
  return setOperation(operator, all, [step.input, aligned]);
}

export function explodeStep({ input }: Step, name: unknown, settings: unknown): Plan {
  const options = new Options("explode", settings, ["outer", "position"]);
  const array = findColumn(input.columns, name);
  const node = explode(input, array, options.flag("outer") ?? false);
  const position = options.text("position");
  const items = overlay(input, [assign(array.name, node.element)]);
  if (position === undefined) return project(node, items);
  return selectItems(node, [...items, assign(position, node.position)]);
}
