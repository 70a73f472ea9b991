import { type Field, jsonWriter, type Row, structType, valueToText } from "@millrace/plan";

/** Rows and their columns. */
export interface RowStream {
  readonly fields: readonly Field[];
  readonly rows: AsyncIterable<readonly Row[]>;
}

export interface CsvStyle {
  readonly header?: boolean | undefined;
  readonly sep?: string | undefined;
  /** Whether text that a spreadsheet would run as a formula gets an apostrophe before it. */
  readonly escapeFormulas?: boolean | undefined;
}

/** CSV, in pieces. NULL is an empty field, and empty text is quoted. */
export async function* csvText({ fields, rows }: RowStream, style: CsvStyle = {}): AsyncGenerator<string> {
  const { header = true, sep = ",", escapeFormulas = true } = style;
  const field = (text: string): string =>
    text === "" || text.includes(sep) || /["\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const textField = (text: string): string =>
    field(escapeFormulas && /^[=+\-@\t\r]/.test(text) && !/^[+-][\d.]*$/.test(text) ? `'${text}` : text);
  const line = (row: Row): string => {
    const cells = fields.map(({ type }, index) => {
      const value = row[index] ?? null;
      if (value === null) return "";
      return type.kind === "string" ? textField(String(value)) : field(valueToText(value, type));
    });
    return `${cells.join(sep)}\n`;
  };
  if (header) yield `${fields.map(({ name }) => textField(name)).join(sep)}\n`;
  for await (const piece of rows) yield piece.map(line).join("");
}

/** JSON Lines, in pieces. */
export async function* jsonLines({ fields, rows }: RowStream): AsyncGenerator<string> {
  const write = jsonWriter(structType(fields));
  for await (const piece of rows) yield piece.map((row) => `${write(row)}\n`).join("");
}
