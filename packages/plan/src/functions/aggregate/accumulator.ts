import { type OverForms, overValues } from "../../values/form.ts";
import type { Value } from "../../values/value.ts";
import type { Accumulator } from "../definition.ts";

/** An accumulator of one argument that skips NULLs. */
export function ofPresent(add: OverForms<unknown>, result: () => Value): Accumulator {
  const take = overValues(add);
  return {
    add(args: readonly Value[]): void {
      const value = args[0] ?? null;
      if (value !== null) take(value);
    },
    result,
  };
}

/** Combines the values that aren't NULL, two at a time. Gives NULL for none. */
export function reducing(combine: OverForms): Accumulator {
  const step = overValues(combine);
  let state: Value = null;
  return ofPresent(
    (value: Value) => {
      state = state === null ? value : step(state, value);
    },
    () => state,
  );
}

/** Keeps every value that isn't NULL. `finish` may reorder them, but must not give the list itself away. */
export function gathering(finish: (values: never[]) => Value): Accumulator {
  const values: Value[] = [];
  const run = overValues(finish);
  return ofPresent(
    (value: Value) => values.push(value),
    () => run(values),
  );
}
