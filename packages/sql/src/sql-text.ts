import type { ChangeHandling, Literal, Origin, Plan } from "@millrace/plan";

/** SQL as a template tag has it: `values[i]` stands between `parts[i]` and `parts[i + 1]`. */
export interface SqlText {
  readonly parts: readonly string[];
  readonly values: readonly SqlValue[];
  readonly origin: Origin | undefined;
}

/** An interpolated dataset is a table reference, and anything else is a parameter. Neither becomes text. */
export type SqlValue =
  | {
      readonly kind: "dataset";
      /** Gives columns of its own at each call. */
      bind(stream: ChangeHandling | undefined): Plan;
      /** What qualifies its columns when the query gives it no alias. */
      readonly name: string | undefined;
    }
  | { readonly kind: "value"; readonly literal: Literal };

/** SQL with nothing interpolated. */
export function plainSql(text: string, origin?: Origin): SqlText {
  return { parts: [text], values: [], origin };
}
