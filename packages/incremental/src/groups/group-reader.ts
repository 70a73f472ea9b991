import { type Column, keepColumns, materialize, type Plan } from "@millrace/plan";
import { applied, type Change } from "../change.ts";
import type { Circuit } from "../circuit.ts";
import { lookUp, sameAs } from "../lookup.ts";
import type { Operator } from "../operator.ts";
import { requireLookup } from "../operators/stored.ts";
import type { Pass } from "../pass.ts";
import { keysOf, within } from "./by-group.ts";

/** Gives the input's rows in some groups, as they are after the change. */
export type GroupReader = (pass: Pass, groups: Plan, change: Change) => Plan;

/** State: a copy of the input, if it can't be looked up by the keys. */
export function groupReader(circuit: Circuit, input: Operator, keys: readonly Column[]): GroupReader {
  const index = input.indexOn?.(keys);
  if (index) {
    return (pass, groups) => {
      pass.useIndex(index);
      return within(groups, input.rows, keys);
    };
  }
  const lookup = requireLookup(circuit, input, keys);
  return (pass, groups, change) => {
    const before = keepColumns(lookUp(pass, lookup, groups, sameAs(keysOf(groups, keys))), input.rows.columns);
    return applied(before, { ...change, rows: materialize(within(groups, change.rows, keys)) });
  };
}
