import type { PlainReader, PlainShape } from "@millrace/connectors";
import type { Connection, Destination } from "@millrace/engine";
import { BIGINT, type DataType, type Field, isNested, present, STRING } from "@millrace/plan";
import { daysOf } from "../dialect/datetimes.ts";
import { literal, textLiteral } from "../dialect/literals.ts";
import { castTo, columnType, quote } from "../dialect/storage.ts";

/** Has DuckDB read the files that the connector has proved plain, into a temporary table. */
export class PlainFiles implements PlainReader {
  /** How many rows it has added. */
  rowCount = 0;
  readonly #connection: Connection;
  readonly #into: Destination;
  readonly #fields: readonly Field[];
  #lastAdded = 0;

  constructor(connection: Connection, into: Destination, fields: readonly Field[]) {
    this.#connection = connection;
    this.#into = into;
    this.#fields = fields;
  }

  async load(shape: PlainShape, paths: readonly string[]): Promise<number | undefined> {
    // DuckDB takes these characters for a pattern, and these names for a compressed file's.
    if (paths.some((path) => /[*?[]|\.(gz|zst)$/i.test(path))) return undefined;
    const fields = shape.names.map((_, column) => {
      return this.#fields[shape.sources.findIndex((source) => "column" in source && source.column === column)];
    });
    const files = `[${paths.map(textLiteral)}], hive_partitioning = false`;
    const relation = shape.format === "parquet" ? `read_parquet(${files})` : textRelation(shape, fields, files);
    if (shape.format === "parquet" && !(await this.#holdsJust(relation, shape.names, fields))) return undefined;
    const items = shape.sources.map((source, index) => {
      const type = present(this.#into.types[index], "column");
      return "value" in source ? literal(source.value, type) : stored(`f${source.column}`, type);
    });
    const aliases = shape.names.map((_, column) => `f${column}`);
    const query = `SELECT ${items} FROM ${relation} AS files(${aliases})`;
    this.#lastAdded = await this.#connection.run([`INSERT INTO ${this.#into.relation} ${query}`]);
    this.rowCount += this.#lastAdded;
    return this.#lastAdded;
  }

  /** The table is made again, because deleting would leave a gap in its row ids. */
  async undo(): Promise<void> {
    const { relation } = this.#into;
    const kept = (await this.#count(relation)) - this.#lastAdded;
    await this.#connection.run([`CREATE OR REPLACE TEMP TABLE ${relation} AS FROM ${relation} LIMIT ${kept}`]);
    this.rowCount -= this.#lastAdded;
  }

  /** Whether a Parquet file's columns have the fields' own types, and no value that needs a closer look. */
  async #holdsJust(
    relation: string,
    names: readonly string[],
    fields: readonly (Field | undefined)[],
  ): Promise<boolean> {
    const described = await this.#connection.rows(`DESCRIBE FROM ${relation}`, [STRING, STRING]);
    const doubts: string[] = [];
    for (const [column, field] of fields.entries()) {
      if (!field) continue;
      const { type, required } = field;
      const found = String(described[column]?.[1]).replace(" WITH TIME ZONE", "");
      if (isNested(type) || /void|Interval/.test(type.kind) || found !== ownType(type)) return false;
      const name = quote(present(names[column], "name"));
      if (required) doubts.push(`${name} IS NULL`);
      if (type.kind === "date" || type.kind === "timestamp") doubts.push(`isinf(${name})`);
    }
    return doubts.length === 0 || (await this.#count(`${relation} WHERE ${doubts.join(" OR ")}`)) === 0;
  }

  async #count(rows: string): Promise<number> {
    const [row] = await this.#connection.rows(`SELECT count(*) FROM ${rows}`, [BIGINT]);
    return Number(row?.[0]);
  }
}

function ownType(type: DataType): string {
  return type.kind === "date" || type.kind === "timestamp" ? type.kind.toUpperCase() : columnType(type);
}

function stored(column: string, type: DataType): string {
  if (type.kind === "date") return daysOf(column);
  return type.kind === "timestamp" ? `epoch_us(${column})` : castTo(column, type);
}

/**
 * An error would end the batch's transaction. So a line that was written after the proof is passed
 * over if it is faulty, and the connector finds that the file has changed.
 */
function textRelation(shape: PlainShape, fields: readonly (Field | undefined)[], files: string): string {
  const columns = shape.names.map((name, column) => {
    const type = fields[column]?.type ?? STRING;
    // The usual reader rounds to a double first.
    const read = type.kind === "float" ? "DOUBLE" : ownType(type);
    return `${textLiteral(shape.format === "json" ? name : `f${column}`)}: '${read}'`;
  });
  const common = `${files}, auto_detect = false, ignore_errors = true, columns = {${columns}}`;
  if (shape.format === "json") return `read_json(${common}, format = 'newline_delimited', records = true)`;
  const dialect = `delim = ${textLiteral(shape.separator ?? ",")}, quote = '"', escape = '"', comment = ''`;
  return `read_csv(${common}, header = true, ${dialect}, allow_quoted_nulls = false)`;
}
