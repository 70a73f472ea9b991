import { columnKey, quoted, type Scan, type TextSheet } from "../sheet.ts";
import type { FileSlice } from "../slice.ts";
import { isCode, plainNumber } from "../values/numbers.ts";
import { isNoValue } from "../values/text-reader.ts";

/** More text than this in one sheet is no accident. */
const MOST_STRAYS = 3;

/** Warns of a column of numbers that was inferred as STRING for the sake of a total, a unit or a spreadsheet's error. */
export function warnOfSpoiltNumbers(sheet: TextSheet, { fields, inferred, options }: FileSlice, scan: Scan): void {
  if (!inferred || options.inferColumnTypes === false) return;
  const guessed = new Set(inferred);
  const texts = new Set(
    fields.flatMap(({ name, type }) => (type.kind === "string" && guessed.has(name) ? columnKey(name) : [])),
  );
  for (const [column, name] of sheet.names.entries()) {
    const stray = texts.has(columnKey(name)) ? firstStray(sheet, column) : undefined;
    if (!stray) continue;
    const what = `has ${quoted(stray.text)} on line ${stray.line} among the numbers of ${quoted(name)}, which is inferred as STRING.`;
    scan.warn(
      "INFERRED_AS_TEXT",
      what,
      "Give the column a type in schemaHints. Records that don't fit it are set aside.",
    );
  }
}

function firstStray({ records }: TextSheet, column: number): { text: string; line: number } | undefined {
  const strays: { text: string; line: number }[] = [];
  let numbers = 0;
  for (const { cells, line, fault } of records) {
    const text = cells[column];
    if (fault || typeof text !== "string" || isNoValue(text)) continue;
    if (isCode(text) || strays.length > MOST_STRAYS) return undefined;
    if ((plainNumber(text, ".") ?? plainNumber(text, ",")) === undefined) strays.push({ text, line });
    else numbers++;
  }
  return strays.length <= MOST_STRAYS && numbers >= strays.length * 2 ? strays[0] : undefined;
}
