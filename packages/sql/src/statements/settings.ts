import { parseDuration } from "@millrace/plan";
import type { Cursor } from "../syntax/cursor.ts";
import { errorAt, placed, type Script } from "../syntax/script.ts";
import { spanAt } from "../syntax/spans.ts";

export const INTERVAL_KEY = "pipelines.trigger.interval";

export interface Setting {
  readonly kind: "setting";
  readonly key: string;
  /** Absent for RESET. */
  readonly value: string | undefined;
}

/** What follows SET: `key = value`, where the value may be unquoted. */
export function parseSet(cursor: Cursor): Setting {
  cursor.refuse({
    "TIME ZONE": "The session time zone is UTC. Convert with from_utc_timestamp.",
    VARIABLE: "Write SET key = value, and read it from the configuration.",
    VAR: "Write SET key = value, and read it from the configuration.",
    CATALOG: "Remove it: a pipeline has one set of tables.",
  });
  const key = parseKey(cursor);
  const { end: start } = cursor.peek();
  cursor.expect("=");
  const { at } = cursor;
  const value = parseSettingValue(cursor, start);
  if (key === INTERVAL_KEY) placed(cursor.script, at, () => parseDuration(value));
  return { kind: "setting", key, value };
}

/** What follows RESET. */
export function parseReset(cursor: Cursor): Setting {
  return { kind: "setting", key: parseKey(cursor), value: undefined };
}

/** A quoted key, or tokens with no blank between them, as in `my-team.source.2`. */
function parseKey(cursor: Cursor): string {
  const { kind, at } = cursor.peek();
  if (kind === "string" || kind === "name") return cursor.next().text;
  if (kind !== "word") throw cursor.unexpected("a key");
  let { end } = cursor.next();
  while (
    cursor.at === end &&
    cursor.peek().kind !== "end" &&
    /^[\p{L}\p{N}_.:-]/u.test(cursor.script.text.charAt(end))
  ) {
    end = cursor.next().end;
  }
  return cursor.script.text.slice(at, end);
}

function parseSettingValue(cursor: Cursor, start: number): string {
  const { script } = cursor;
  const first = cursor.peek();
  if ((first.kind === "string" || first.kind === "name") && cursor.peek(1).kind === "end") return cursor.next().text;
  let end = start;
  while (cursor.peek().kind !== "end") {
    const { key, at } = cursor.peek();
    // Without this, a forgotten semicolon would turn the next statement into a part of the value.
    const startsStatement = key === "CREATE" && end !== start && at > end;
    if (startsStatement || /[\r\n]/.test(end === start && key !== "CREATE" ? "" : script.text.slice(end, at))) {
      const hint = "End the SET with a semicolon, or put its value in quotes.";
      throw errorAt(script, at, "SQL_SYNTAX", "This SET runs on into what follows it.", hint);
    }
    end = cursor.next().end;
  }
  refuseAttachedComment(script, end);
  return end === start ? "" : script.text.slice(first.at, end);
}

/** In `SET path=a--b`, the comment is more likely meant as a part of the value. */
function refuseAttachedComment(script: Script, end: number): void {
  if (spanAt(script.text, end)?.kind !== "comment") return;
  const hint = "Put the value in quotes, or a blank before the comment.";
  throw errorAt(script, end, "SQL_SYNTAX", "A comment starts in the middle of this value.", hint);
}
