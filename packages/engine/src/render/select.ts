import type { Expr, SortKey } from "@millrace/plan";
import { canFail } from "./expression-traits.ts";
import type { SqlWriter } from "./expression-writer.ts";
import { chain, outputName } from "./standard-sql.ts";
import { orderBy } from "./window-clause.ts";

/** A query with a name, in the statement's WITH clause. */
export interface Step {
  readonly name: string;
  readonly sql: string;
  readonly width: number;
  /** Whether it must be computed once and kept. */
  materialized: boolean;
}

export interface Source {
  /** With its alias. */
  readonly relation: string;
  readonly join: "JOIN" | "CROSS JOIN" | "LEFT JOIN";
  readonly on: readonly Term[];
  /** The SQL of the columns by which its rows can be looked up. */
  readonly indexable: readonly string[];
  readonly step?: Step | undefined;
}

/** One of the conditions that a row must meet. */
export interface Term {
  readonly expr: Expr;
  /** An equality that the engine must see as it is, to look rows up by it. */
  readonly key?: boolean;
}

/** The last clause that a SELECT has so far, in the order in which SQL applies them. */
export const Stage = { rows: 0, grouped: 1, windowed: 2, distinct: 3, limited: 4, closed: 5 } as const;
export type Stage = (typeof Stage)[keyof typeof Stage];

/** A SELECT that later operators may still add to. Its expressions are bound. */
export interface Select {
  readonly from: readonly Source[];
  readonly where: readonly Term[];
  readonly groupBy: readonly string[];
  readonly having: readonly Term[];
  readonly distinct: boolean;
  readonly order: readonly SortKey[];
  readonly limit: string;
  readonly stage: Stage;
  /** What each of the plan's columns is, by id. */
  readonly columns: ReadonlyMap<number, Expr>;
  /** Whether it reads columns of an enclosing query. */
  readonly correlated: boolean;
}

export const EMPTY_SELECT: Select = {
  from: [],
  where: [],
  groupBy: [],
  having: [],
  distinct: false,
  order: [],
  limit: "",
  stage: Stage.rows,
  columns: new Map(),
  correlated: false,
};

export function printSelect(select: Select, outputs: readonly Expr[], writer: SqlWriter): string {
  const items = outputs.map((expr, index) => `${writer.value(expr)} AS ${outputName(index)}`);
  const clauses = [
    // A relation with no columns still has rows.
    `SELECT ${select.distinct ? "DISTINCT " : ""}${items.join(", ") || `NULL AS ${outputName(0)}`}`,
    ...select.from.map((source, index) => (index === 0 ? `FROM ${source.relation}` : printJoin(source, writer))),
    select.where.length > 0 && `WHERE ${printTerms(select.where, writer)}`,
    select.groupBy.length > 0 && `GROUP BY ${select.groupBy.join(", ")}`,
    select.having.length > 0 && `HAVING ${printTerms(select.having, writer)}`,
    orderBy(select.order, writer),
    select.limit,
  ];
  return clauses.filter(Boolean).join("\n");
}

function printJoin({ join, relation, on }: Source, writer: SqlWriter): string {
  return `${join} ${relation}${on.length > 0 ? ` ON ${printTerms(on, writer)}` : ""}`;
}

/**
 * An engine tries a clause's terms in any order. So a term that can fail is tried only inside one
 * test that takes all before it in order, while the others also stand alone for the planner's sake.
 */
function printTerms(terms: readonly Term[], writer: SqlWriter): string {
  const atRisk = ({ expr, key }: Term): boolean => !key && canFail(expr);
  const guarded = terms.slice(0, terms.findLastIndex(atRisk) + 1);
  if (guarded.length < 2)
    return chain(
      terms.map(({ expr }) => writer.condition(expr)),
      "AND",
    );
  const alone = terms.filter(
    (term, index) => term.key || index >= guarded.length || !(atRisk(term) || writer.costly(term.expr)),
  );
  const inOrder = writer.inOrder(guarded.map(({ expr }) => expr));
  return chain([...alone.map(({ expr }) => writer.condition(expr)), inOrder], "AND");
}
