import { renderQuery } from "@millrace/engine";
import type { Column, Expr, Plan, Row, Value } from "@millrace/plan";
import { eventualOutcome, isFailure, type Subject, select } from "../../engine/test/rendering/subject.ts";
import { Database } from "../src/database/database.ts";
import type { Session } from "../src/database/session.ts";
import { duckdbDialect } from "../src/dialect/duckdb-dialect.ts";

/** A database in memory that runs plans. */
export class Sandbox implements Subject {
  readonly mostFailures = Number(process.env.MILLRACE_RUNS ?? 2);
  #tables = 0;

  static async open() {
    return new Sandbox(await (await Database.open(undefined, "write")).connect());
  }

  constructor(readonly session: Session) {}

  async table(columns: readonly Column[], rows: readonly Row[], relation = `table${++this.#tables}`): Promise<Plan> {
    const [names, types] = [columns.map(({ name }) => name), columns.map(({ type }) => type)];
    const definitions = columns.map(({ name, type }) => `${name} ${duckdbDialect.columnType(type)}`);
    await this.session.run([
      `CREATE OR REPLACE TEMP TABLE ${relation} (${definitions})`,
      { into: { relation, columns: names, types, temporary: true }, rows },
    ]);
    return { kind: "scan", relation, names, columns };
  }

  row(columns: readonly Column[], row: Row): Plan {
    const cells = columns.map(({ name, type }, at) => `${duckdbDialect.literal(row[at] ?? null, type)} AS ${name}`);
    return { kind: "scan", relation: `(SELECT ${cells})`, names: columns.map(({ name }) => name), columns };
  }

  rows(plan: Plan) {
    const types = plan.columns.map(({ type }) => type);
    return this.session.rows(structuredClone(renderQuery(plan, duckdbDialect)), types);
  }

  async answers(expr: Expr, columns: readonly Column[], rows: readonly Row[]) {
    const [only, other] = rows;
    const input = only && !other ? this.row(columns, only) : await this.table(columns, rows, "operands");
    const result = await eventualOutcome(() => this.rows(select(input, expr)));
    return isFailure(result) ? rows.map(() => result) : result.map(([value]) => value);
  }

  comparable = () => (value: Value) => value;
}
