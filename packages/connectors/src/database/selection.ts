import { isNested, MillraceError, type Source, sameName } from "@millrace/plan";
import { SCHEMA_EVOLVED } from "../connector.ts";
import type { Database, TableColumn } from "./database.ts";
import { columnNamed, quoted } from "./names.ts";

/** The select list that gives the source's columns. Names are checked first, as SQLite may take a wrong one for text. */
export function selectList(database: Database, { fields }: Source, columns: readonly TableColumn[]): string {
  const expressions = fields.map(({ name, type }) => {
    const column = quoted(columnNamed(columns, name).name);
    return isNested(type) ? database.asJson(column) : column;
  });
  return expressions.join(", ");
}

/** Inferred columns follow the table's as it gains more. */
export function noteNewColumns({ fields, schemaKey, identity }: Source, columns: readonly TableColumn[]): void {
  const added = columns.filter(({ name }) => !fields.some((field) => sameName(field.name, name)));
  if (schemaKey === undefined || added.length === 0) return;
  const message = `${identity} has new columns: ${added.map(({ name }) => name).join(", ")}.`;
  throw new MillraceError(SCHEMA_EVOLVED, message, { cause: [...fields, ...added] });
}
