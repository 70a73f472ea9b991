import { type Field, isNumeric, jsonWriter, type Row, structType, valueToText } from "@millrace/plan";
import { counted, type QueryResult } from "@millrace/runtime";
import { Option } from "commander";
import { aligned, inert, note, painterFor, print, printLines, widthOf } from "./terminal.ts";

const PRINTERS = { table: printTable, json: printJsonRows, csv: printCsv };

export interface FormatOptions {
  readonly format: keyof typeof PRINTERS;
  readonly json?: boolean;
}

export function formatOption(): Option {
  return new Option("--format <format>", "how to print the rows").choices(Object.keys(PRINTERS)).default("table");
}

/** Prints rows as they come, in bounded memory. */
export function printRows(result: QueryResult, { format, json }: FormatOptions): Promise<void> {
  return PRINTERS[json ? "json" : format](result);
}

async function printJsonRows({ fields, rows }: QueryResult): Promise<void> {
  const write = jsonWriter(structType(withDistinctNames(fields)));
  let separator = "[\n";
  for await (const piece of rows) {
    if (piece.length === 0) continue;
    await print(separator + piece.map((row) => `  ${write(row)}`).join(",\n"));
    separator = ",\n";
  }
  await print(separator === ",\n" ? "\n]\n" : "[]\n");
}

/** A reader of JSON would keep only one of two members of the same name. */
function withDistinctNames(fields: readonly Field[]): Field[] {
  const [written, used] = [new Set(fields.map(({ name }) => name)), new Set<string>()];
  return fields.map((field) => {
    let { name } = field;
    for (let copy = 2; used.has(name) || (name !== field.name && written.has(name)); copy++)
      name = `${field.name}_${copy}`;
    used.add(name);
    return { ...field, name };
  });
}

async function printCsv({ fields, rows }: QueryResult): Promise<void> {
  const line = (row: Row): string =>
    fields
      .map(({ type }, index) => {
        const value = row[index] ?? null;
        if (value === null) return "";
        return type.kind === "string" ? csvText(String(value)) : csvField(valueToText(value, type));
      })
      .join(",");
  await printLines([fields.map(({ name }) => csvText(name)).join(",")]);
  for await (const piece of rows) await printLines(piece.map(line));
}

/** An apostrophe keeps a spreadsheet from running text as a formula. */
function csvText(text: string): string {
  return csvField(/^[=+\-@\t\r]/.test(text) && !/^[+-]?[\d.]*$/.test(text) ? `'${text}` : text);
}

/** Empty text is quoted, which tells it from NULL. */
function csvField(text: string): string {
  return text === "" || /[",\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Each piece of a long result has its own heading, since widths can't be known ahead. */
async function printTable({ fields, rows }: QueryResult): Promise<void> {
  const paint = painterFor(process.stdout);
  const names = fields.map(({ name }) => inert(name));
  const show = (piece: readonly Row[]): Promise<void> => {
    const cells = piece.map((row) =>
      fields.map(({ type }, index) => {
        const value = row[index] ?? null;
        return value === null ? paint("dim", "NULL") : inert(valueToText(value, type));
      }),
    );
    const rules = names.map((name, index) =>
      "-".repeat(cells.reduce((most, row) => Math.max(most, widthOf(row[index] ?? "")), widthOf(name))),
    );
    const numeric = fields.map(({ type }) => isNumeric(type));
    return printLines(
      aligned([names.map((name) => paint("bold", name)), rules, ...cells], (column) => numeric[column] ?? false),
    );
  };
  let count = 0;
  for await (const piece of rows) {
    count += piece.length;
    await show(piece);
  }
  if (count === 0) await show([]);
  note(`(${counted(count, "row")})`);
}
