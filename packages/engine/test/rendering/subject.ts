import {
  aggregateCall,
  assign,
  type Column,
  type DataType,
  type Expr,
  keepColumns,
  liftAggregates,
  MillraceError,
  type Plan,
  present,
  project,
  type Row,
  type Value,
} from "@millrace/plan";

type Soon<T> = T | Promise<T>;

/** A database that runs rendered plans. */
export interface Subject {
  table(columns: readonly Column[], rows: readonly Row[]): Soon<Plan>;
  /** One row, which the renderer can't see into. */
  row(columns: readonly Column[], row: Row): Plan;
  rows(plan: Plan): Soon<Row[]>;
  /** For each row, the expression's value in the form of `comparable`, or its error's code. */
  answers(expr: Expr, columns: readonly Column[], rows: readonly Row[]): Soon<unknown[]>;
  comparable(type: DataType): (value: Value) => unknown;
  /** Where each costs a statement, how many of the rows that make an expression fail are tried. */
  readonly mostFailures?: number;
}

export function column(plan: Plan, name: string): Column {
  return present(
    plan.columns.find((candidate) => candidate.name === name),
    name,
  );
}

export function select(plan: Plan, ...exprs: Expr[]): Plan {
  return project(
    plan,
    exprs.map((expr, index) => assign(`x${index}`, expr)),
  );
}

export function pick(plan: Plan, ...names: string[]): Plan {
  return keepColumns(
    plan,
    names.map((name) => column(plan, name)),
  );
}

/** The groups, then one aggregate. */
export function summary(plan: Plan, groups: readonly Expr[], ...call: Parameters<typeof aggregateCall>): Plan {
  const lifted = liftAggregates(plan, groups, [...groups, aggregateCall(...call)]);
  return select(lifted.plan, ...lifted.exprs);
}

/** What the work gives, or the code of its error. */
export function outcome<T>(work: () => T): T | { readonly code: string } {
  try {
    return work();
  } catch (error) {
    if (error instanceof MillraceError) return { code: error.code };
    throw error;
  }
}

/** Rows as text in a fixed order, to compare them as multisets. */
export function multiset(rows: readonly Row[]): string[] {
  return rows.map((row) => row.map(String).join("|")).sort();
}

export async function eventualOutcome<T>(work: () => Promise<T>) {
  try {
    return await work();
  } catch (error) {
    return outcome(() => {
      throw error;
    });
  }
}

export function isFailure(result: unknown): result is { readonly code: string } {
  return typeof result === "object" && result !== null && "code" in result;
}

/** Inside a stored collection, zero has no sign. */
export function unsigned(value: Value): Value {
  return Array.isArray(value) ? value.map(unsigned) : value === 0 ? 0 : value;
}
