import { MillraceError, nearestName, type Origin } from "@millrace/plan";
import type { Script } from "../syntax/script.ts";
import { matchAt, spanAt } from "../syntax/spans.ts";
import type { Extent } from "./split.ts";

/** SET can build a value from itself, and so double it at each statement. */
const MAX_SUBSTITUTED_LENGTH = 1_000_000;

const VARIABLE = /\$\{([^{}\s]{1,256})\}/y;

/** Where a part of the statement's text starts, in it and in the file. */
interface Piece {
  readonly at: number;
  readonly source: number;
  readonly substituted: boolean;
}

/**
 * One statement of a file, with each `${key}` outside a comment replaced by its value as text, as Spark does.
 * A position within a value is placed at its `${`.
 */
export function statementScript(file: Script, { start, end }: Extent, values: ReadonlyMap<string, string>): Script {
  const pieces: Piece[] = [{ at: 0, source: start, substituted: false }];
  let [text, copied, quotedUntil, added] = ["", start, start, 0];
  for (let at = start; at < end; ) {
    const span = at < quotedUntil ? undefined : spanAt(file.text, at);
    const [variable, key] = (file.text[at] === "$" && matchAt(VARIABLE, file.text, at)) || [];
    if (variable === undefined || key === undefined) {
      if (span) quotedUntil = span.end;
      at = span?.kind === "comment" ? span.end : at + 1;
      continue;
    }
    const value = valueFor(key, values, file.locate(at));
    added += value.length;
    if (added > MAX_SUBSTITUTED_LENGTH) throw tooLong(file.locate(at));
    text += file.text.slice(copied, at);
    pieces.push({ at: text.length, source: at, substituted: true });
    text += value;
    at += variable.length;
    copied = at;
    pieces.push({ at: text.length, source: at, substituted: false });
  }
  const locate = (at: number): Origin | undefined => {
    const piece = pieces.findLast((candidate) => candidate.at <= at);
    return piece && file.locate(piece.source + (piece.substituted ? 0 : at - piece.at));
  };
  return { text: text + file.text.slice(copied, end), slots: new Map(), locate };
}

function valueFor(key: string, values: ReadonlyMap<string, string>, origin: Origin | undefined): string {
  const value = values.get(key);
  if (value !== undefined) return value;
  const nearest = nearestName(key, values.keys());
  const suggestion = nearest === undefined ? "" : `Did you mean "${nearest}"? `;
  throw new MillraceError("MISSING_CONFIGURATION", `The configuration has no "${key}".`, {
    hint: `${suggestion}Add it to "configuration" in the project's settings, pass --conf ${key}=…, or SET it above.`,
    origin,
  });
}

function tooLong(origin: Origin | undefined): MillraceError {
  const message = `The configuration adds more than ${MAX_SUBSTITUTED_LENGTH} characters to this statement.`;
  return new MillraceError("SQL_TOO_LARGE", message, { hint: "Keep large values in a table.", origin });
}
