import {
  type AggregateCall,
  type Assignment,
  aggregateCall,
  bigintLiteral,
  type Column,
  call,
  caseWhen,
  type Expr,
  isNested,
  literal,
  newColumn,
  type Plan,
  present,
  project,
  relabel,
} from "@millrace/plan";

const MOST_IDENTIFYING_COLUMNS = 12;

/** UNION ALL under these columns, hidden ones too. The parts match them by position and type. */
export function united(columns: readonly Column[], parts: readonly Plan[]): Plan {
  if (parts.length === 1) return relabel(present(parts[0], "input"), columns);
  return { kind: "setOperation", operator: "union", all: true, inputs: parts, columns };
}

/** The expression as a column that no plan has yet. */
export function computed<E extends Expr>(expr: E, name = "value"): Assignment<E> {
  return { column: newColumn(name, expr.type), expr };
}

export function selected(rows: Plan, exprs: readonly Expr[]): Plan {
  return project(
    rows,
    exprs.map((expr) => computed(expr)),
  );
}

/** A call of an aggregate that is no macro, as a new column. */
export function aggregated(name: string, args: readonly Expr[], filter?: Expr): Assignment<AggregateCall> {
  const expr = aggregateCall(name, args, { filter });
  if (expr.kind !== "aggregate") throw new Error(`Internal error: ${name} is not a plain aggregate`);
  return computed(expr, name);
}

export function compared(expr: Expr, operator: "=" | "!=" | "<" | "<=" | ">" | ">=", value: number): Expr {
  return call(operator, [expr, bigintLiteral(value)]);
}

/** NULL where the condition doesn't hold, and there the expression is not computed. */
export function onlyIf(condition: Expr | undefined, expr: Expr): Expr {
  return condition ? caseWhen([{ when: condition, result: expr }], literal(null, expr.type)) : expr;
}

export function columnsOf(items: readonly Assignment[]): Column[] {
  return items.map(({ column }) => column);
}

/** Each column once, in the order of first mention. */
export function uniqueColumns(columns: readonly Column[]): Column[] {
  return [...new Map(columns.map((column) => [column.id, column])).values()];
}

/** Columns that are likely to tell rows apart, and worth their room in an index. */
export function identifying(columns: readonly Column[]): Column[] {
  const small = columns.filter(({ type }) => !isNested(type) && type.kind !== "binary");
  return (small.length > 0 ? small : columns).slice(0, MOST_IDENTIFYING_COLUMNS);
}

/** The names of the columns that the expressions are, for people to read. */
export function listed(exprs: readonly Expr[]): string {
  const nameOf = (expr: Expr): string => {
    if (expr.kind === "cast") return nameOf(expr.input);
    return expr.kind === "column" ? expr.name : "an expression";
  };
  return [...new Set(exprs.map(nameOf))].join(", ");
}
