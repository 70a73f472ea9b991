import { matchAt, spanAt } from "../syntax/spans.ts";

/** A run of a file's text. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface FileOutline {
  /** Each starts at its first token, and ends before its semicolon. */
  readonly statements: readonly Extent[];
  /** The notebook cells that hold code in another language, or a command such as `%run`. */
  readonly magicCells: readonly { readonly command: string; readonly at: number }[];
}

const CELL_BREAK = /-- COMMAND -{4,}[ \t]*(?=[\r\n]|$)/y;
const MAGIC = /-- MAGIC[ \t]+(%[\w-]+)/y;

/** Statements end at a semicolon, or with their cell in an exported notebook. */
export function outlineOf(text: string): FileOutline {
  const statements: Extent[] = [];
  const magicCells: FileOutline["magicCells"][number][] = [];
  let start: number | undefined;
  let inMagicCell = false;
  const endStatement = (end: number): void => {
    if (start !== undefined) statements.push({ start, end });
    start = undefined;
  };
  for (let at = 0; at < text.length; ) {
    const span = spanAt(text, at);
    if (span?.kind === "comment" && span.closed) {
      const command: string | undefined = inMagicCell ? undefined : matchAt(MAGIC, text, at)?.[1];
      if (command && !command.startsWith("%md")) magicCells.push({ command, at });
      inMagicCell ||= command !== undefined;
      if (matchAt(CELL_BREAK, text, at)) {
        endStatement(at);
        inMagicCell = false;
      }
    } else if (text[at] === ";") endStatement(at);
    else if (start === undefined && /\S/.test(text.charAt(at))) start = at;
    at = span?.end ?? at + 1;
  }
  endStatement(text.length);
  return { statements, magicCells };
}
