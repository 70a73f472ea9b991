import type { Column, Plan } from "@millrace/plan";
import type { Circuit } from "../circuit.ts";
import type { Operator } from "../operator.ts";
import { byGroup, type Grouped } from "./by-group.ts";
import { groupReader } from "./group-reader.ts";

/** Any aggregate: each touched group is computed again from its rows. State: each group's result. */
export function regrouped(
  circuit: Circuit,
  input: Operator,
  keys: readonly Column[],
  compute: (rows: Plan) => Plan,
): Grouped {
  const read = groupReader(circuit, input, keys);
  return byGroup(circuit, {
    kind: "groups",
    input,
    keys,
    severalRows: false,
    rows: compute(input.rows),
    update: ({ pass, groups, change }) => compute(read(pass, groups, change)),
  });
}
