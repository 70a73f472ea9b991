import { type Diagnostic, MillraceError } from "@millrace/plan";
import { cellText } from "./cells.ts";
import { allRows, type Cell, type Database, type TableColumn, type TableName } from "./database.ts";
import { quoted, quotedTable } from "./names.ts";

/** The two ways in which a SQLite column that seems only to grow doesn't. */
export async function checkSqliteCursor(
  database: Database,
  table: TableName,
  column: TableColumn,
  value: Cell,
): Promise<Diagnostic[]> {
  if (column.type.kind === "timestamp" && value !== null) await refuseMixedTimes(database, table, column.name, value);
  const statement = `
    SELECT 1 FROM pragma_table_info($1) AS info, sqlite_schema AS stored
    WHERE info.pk > 0 AND stored.name = $1 COLLATE NOCASE AND stored.sql NOT LIKE '%AUTOINCREMENT%'
    GROUP BY stored.name HAVING count(*) = 1 AND min(info.name) = $2 AND upper(min(info.type)) = 'INTEGER'`;
  if ((await allRows(database, statement, [...table.slice(-1), column.name])).length === 0) return [];
  const message = `SQLite gives a new row of ${table.join(".")} the "${column.name}" of a deleted last row, and such a row is never read.`;
  const hint = "Declare the key AUTOINCREMENT, unless the table's latest rows are never deleted.";
  return [{ severity: "warning", code: "CURSOR_MAY_REPEAT", message, hint }];
}

/** Times compare as they are spelt. One that sorts too early is a number, or text within two days of the cursor. */
async function refuseMixedTimes(database: Database, table: TableName, name: string, value: Cell): Promise<void> {
  const [cursor, from] = [quoted(name), quotedTable(table)];
  const statement = `
    SELECT time FROM (
      SELECT max(${cursor}) AS time FROM ${from} WHERE ${cursor} < '' AND ${cursor} < $1
      UNION ALL
      SELECT ${cursor} FROM ${from} WHERE ${cursor} >= date($1, 'auto', '-2 days') AND ${cursor} < $1
    ) WHERE julianday(time, 'auto') > julianday($1, 'auto') LIMIT 1`;
  const [[later = null] = []] = await allRows(database, statement, [value]);
  if (later === null) return;
  const message = `The time ${cellText(later)} in ${table.join(".")} is later than ${cellText(value)}, and sorts before it, so "${name}" can't be a cursor.`;
  throw new MillraceError("CURSOR_OUT_OF_ORDER", message, {
    hint: "Write all of the column's times in one spelling and zone.",
  });
}
