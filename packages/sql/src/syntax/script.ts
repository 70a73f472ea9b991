import { MillraceError, type Origin } from "@millrace/plan";
import type { SqlText, SqlValue } from "../sql-text.ts";

/** Text to parse. Positions throughout the package are offsets into it. */
export interface Script {
  readonly text: string;
  /** Interpolated values, by the offset of the one character that stands for each. */
  readonly slots: ReadonlyMap<number, SqlValue>;
  locate(at: number): Origin | undefined;
}

/** Every position in a template is placed at the template itself. */
export function templateScript({ parts, values, origin }: SqlText): Script {
  const slots = new Map<number, SqlValue>();
  let offset = -1;
  for (const [index, value] of values.entries()) {
    offset += (parts[index]?.length ?? 0) + 1;
    slots.set(offset, value);
  }
  return { text: parts.join("?"), slots, locate: (): Origin | undefined => origin };
}

export function fileScript(file: string, text: string): Script {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  const locate = (at: number): Origin => {
    let [low, high] = [0, lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((lineStarts[middle] ?? 0) <= at) low = middle;
      else high = middle;
    }
    return { file, line: low + 1, column: at - (lineStarts[low] ?? 0) + 1 };
  };
  return { text, slots: new Map(), locate };
}

export function errorAt(script: Script, at: number, code: string, message: string, hint?: string): MillraceError {
  return new MillraceError(code, message, { hint, origin: script.locate(at) });
}

/** Runs `work`, and places at `at` any error of ours that has no place yet. */
export function placed<T>(script: Script, at: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof MillraceError) error.origin ??= script.locate(at);
    throw error;
  }
}

/** The refusal of valid Spark or DLT SQL that Millrace doesn't run. */
export function unsupported(script: Script, at: number, construct: string, hint: string): MillraceError {
  return errorAt(script, at, "UNSUPPORTED_SQL", `${construct} is not supported.`, hint);
}
