import { parseTimestamp } from "@millrace/plan";
import type { ReadOptions } from "../options.ts";
import type { TextSheet } from "../sheet.ts";
import { microsOf, momentReader } from "../values/dates.ts";
import { majority } from "../values/evidence.ts";
import { type DecimalMark, statedHabits } from "../values/habits.ts";
import { isCode, plainNumber, provenMark, shortNumber } from "../values/numbers.ts";
import { isIsoDay, isNoValue, NOT_FINITE } from "../values/text-reader.ts";
import type { Classifier } from "./shape.ts";

const AS_TEXT: Classifier = (text) => (NOT_FINITE.test(text) ? undefined : "string");

/** How the texts of a sheet count towards their columns' types. A JSON string is text, unless it may be a time. */
export function classifierFor(sheet: TextSheet, options: ReadOptions): Classifier {
  if (sheet.kind === "csv") return textClassifier(options, options.decimalSeparator ?? likelyMark(sheet));
  const timed = options.inferTimestamp ?? (options.timestampFormat ?? options.dateFormat) !== undefined;
  return sheet.kind === "json" && timed ? momentClassifier(options) : AS_TEXT;
}

export function textClassifier(options: ReadOptions, mark: DecimalMark): Classifier {
  const asMoment = momentClassifier(options);
  const byPattern = (options.dateFormat ?? options.timestampFormat) !== undefined;
  return (text) => {
    if (byPattern && asMoment(text) !== "string") return asMoment(text);
    if (!Number.isNaN(shortNumber(text, mark === ".")) || NOT_FINITE.test(text)) return { plain: text };
    if (isIsoDay(text) && parseTimestamp(text) !== undefined) return text.length > 10 ? "timestamp" : "date";
    if (isNoValue(text)) return undefined;
    if (/^(true|false)$/i.test(text)) return "boolean";
    const plain = mayBeText(text) ? undefined : plainNumber(text, mark);
    return plain === undefined ? asMoment(text) : { plain };
  };
}

/** A declared number may be spelled so, but these could as well be codes, phone numbers, prices or notes. */
function mayBeText(text: string): boolean {
  return isCode(text) || /[$€£¥₹]|^[\d ]* \d+$|^\(\d+\)$|^\d+[-.]$|^\d+e\d{3,}$/i.test(text);
}

/** The order of day and month doesn't matter yet: reading settles it. */
function momentClassifier(options: ReadOptions): Classifier {
  const stated = statedHabits(options);
  const orders = stated.dayFirst === undefined ? [true, false] : [stated.dayFirst];
  const readers = orders.map((dayFirst) => momentReader(options, { ...stated, dayFirst }));
  return (text) => {
    for (const read of text.includes(".") && !text.includes(":") ? readers.slice(0, 1) : readers) {
      const moment = read(text);
      if (moment && microsOf(moment) !== undefined) return moment.time === undefined ? "date" : "timestamp";
    }
    return "string";
  };
}

/** Where commas separate the fields, "1,2" is as likely a list as a number, so only the option makes it one. */
function likelyMark({ names, records, separator }: TextSheet): DecimalMark {
  if (separator === ",") return ".";
  const isNumber = (text: string): boolean => (plainNumber(text, ",") ?? plainNumber(text, ".")) !== undefined;
  const texts = names.flatMap((_, index) => {
    const column = records.flatMap(({ cells: { [index]: cell }, fault }) =>
      typeof cell === "string" && !fault && !isNoValue(cell) ? [cell] : [],
    );
    return column.every(isNumber) ? column : [];
  });
  return majority(texts, provenMark, ".") ?? ".";
}
