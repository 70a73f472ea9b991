import type { ReadOptions } from "../options.ts";

export type DecimalMark = "." | ",";

/** How one file writes what could be read in two ways. Each is found out when it is first needed. */
export interface Habits {
  decimal: DecimalMark | undefined;
  dayFirst: boolean | undefined;
}

export function statedHabits({ decimalSeparator, dateFormat, timestampFormat }: ReadOptions): Habits {
  const order = [dateFormat, timestampFormat]
    .map((pattern) => /^(?:d+\W+M|M+\W+d)/.exec(pattern ?? "")?.[0])
    .find(Boolean);
  return { decimal: decimalSeparator, dayFirst: order?.startsWith("d") };
}

/**
 * Thrown by a reader of values that needs a habit. Its caller looks for evidence, and tries again.
 * It is no `Error`, because a stack trace would cost as much as reading a small file.
 */
export class Undecided {
  readonly habit: keyof Habits;
  readonly text: string;
  /** Set on its way out. */
  place: { readonly line: number; readonly column: string; readonly integral: boolean } | undefined;

  constructor(habit: keyof Habits, text: string) {
    this.habit = habit;
    this.text = text;
  }
}
