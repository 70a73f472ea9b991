import { TRUE } from "@millrace/plan";
import { settle } from "../change.ts";
import type { Circuit } from "../circuit.ts";
import type { Grouped } from "../groups/by-group.ts";
import { tallied } from "../groups/tally.ts";
import type { Operator } from "../operator.ts";
import { computed } from "../plans.ts";
import { extended, narrowed } from "./project.ts";

/** A row arrives with its first copy, and leaves with its last. State: how many copies each row has. */
export function distinctRows(circuit: Circuit, input: Operator): Grouped {
  const { columns } = input.rows;
  // With no keys at all, a tally would have a row even for no input.
  const keyed = extended(input, columns.length > 0 ? [] : [computed(TRUE)]);
  const tally = tallied(circuit, keyed, keyed.rows.columns, []);
  const rows = narrowed(tally, columns);
  return {
    rows: rows.rows,
    state: tally.state,
    lookup: (keys) => rows.lookup(keys),
    change(pass) {
      const change = pass.changeOf(rows);
      return change && { ...settle(change), retracts: pass.changeOf(input)?.retracts ?? false };
    },
  };
}
