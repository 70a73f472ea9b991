import { renderQuery } from "@millrace/engine";
import {
  aggregateCall,
  assign,
  type Column,
  columnsFor,
  type Expr,
  keepColumns,
  liftAggregates,
  MillraceError,
  type Plan,
  parseFields,
  present,
  project,
  type Row,
  type ScanNode,
} from "@millrace/plan";
import Database from "better-sqlite3";
import {
  decoder,
  encoder,
  installHostFunctions,
  type SqliteValue,
  sqliteDialect,
  translateError,
} from "../../src/dialect/index.ts";

/** A database in memory that runs plans. */
export class Sandbox {
  readonly database = new Database(":memory:").defaultSafeIntegers(true);
  #tables = 0;

  /** A table of these columns, such as "a INT, b STRING", with an index on `indexed`. */
  table(schema: string | readonly Column[], rows: readonly Row[] = [], indexed?: string): ScanNode {
    const columns = typeof schema === "string" ? columnsFor(parseFields(schema)) : schema;
    const relation = `table${++this.#tables}`;
    const definitions = columns.map(
      ({ name, type }) => `${sqliteDialect.quote(name)} ${sqliteDialect.columnType(type)}`,
    );
    this.database.exec(`CREATE TABLE ${relation} (${definitions})`);
    if (indexed) this.database.exec(`CREATE INDEX ${relation}_index ON ${relation} (${indexed})`);
    const insert = this.database.prepare(`INSERT INTO ${relation} VALUES (${columns.map(() => "?")})`);
    const encoders = columns.map(({ type }) => encoder(type));
    for (const row of rows) insert.run(encoders.map((encode, index) => encode(row[index] ?? null)));
    return { kind: "scan", relation, names: columns.map(({ name }) => name), columns };
  }

  /** One row, which the renderer can't see into. */
  row(columns: readonly Column[], row: Row): ScanNode {
    const cells = columns.map(
      ({ name, type }, index) => `${sqliteDialect.literal(row[index] ?? null, type)} AS ${name}`,
    );
    return { kind: "scan", relation: `(SELECT ${cells})`, names: columns.map(({ name }) => name), columns };
  }

  rows(plan: Plan): Row[] {
    const decoders = plan.columns.map(({ type }) => decoder(type));
    return this.stored(plan).map((row) => decoders.map((decode, index) => decode(row[index] ?? null)));
  }

  stored(plan: Plan, prefix = ""): SqliteValue[][] {
    const { sql, hostFunctions } = structuredClone(renderQuery(plan, sqliteDialect));
    installHostFunctions(this.database, hostFunctions);
    try {
      return this.database
        .prepare<[], SqliteValue[]>(prefix + sql)
        .raw(true)
        .all();
    } catch (error) {
      throw translateError(error);
    }
  }

  /** The lines of EXPLAIN QUERY PLAN. */
  explain(plan: Plan): string[] {
    return this.stored(plan, "EXPLAIN QUERY PLAN ").map((row) => String(row[3]));
  }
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
