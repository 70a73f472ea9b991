import { type Column, materialize } from "@millrace/plan";
import { combined } from "../change.ts";
import type { Operator } from "../operator.ts";
import { united } from "../plans.ts";
import { relabelled } from "./project.ts";

/** Δ(R ∪ S) = ΔR + ΔS, for UNION ALL. The inputs match `columns` by position. No state. */
export function unionOf(columns: readonly Column[], inputs: readonly Operator[]): Operator {
  const arms = inputs.map((input) => relabelled(input, columns));
  return {
    rows: united(
      columns,
      inputs.map(({ rows }) => rows),
    ),
    change: (pass) =>
      combined(
        columns,
        inputs.map((input) => pass.changeOf(input)),
      ),
    lookup(keys) {
      const lookups = arms.map((arm) => arm.lookup(keys));
      if (!lookups.every((lookup) => lookup !== undefined)) return undefined;
      return (pass, probe, sought) => {
        const shared = materialize(probe);
        const found = lookups.map((lookup) => lookup(pass, shared, sought));
        return united([...probe.columns, ...columns], found);
      };
    },
  };
}
