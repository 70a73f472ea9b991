import type { Column } from "@millrace/plan";
import type { Circuit } from "../circuit.ts";
import type { Operator } from "../operator.ts";

/** An aggregate call over columns, with neither DISTINCT nor FILTER. It passes over rows with a NULL argument. */
export interface Measure {
  /** Its result. */
  readonly column: Column;
  readonly name: string;
  readonly args: readonly Column[];
}

/** Maintains some measures. Gives one row for each group of the input: the keys, then the measures' columns. */
export type MeasureRule = (
  circuit: Circuit,
  input: Operator,
  keys: readonly Column[],
  measures: readonly Measure[],
) => Operator;
