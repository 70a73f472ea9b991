import type { Plan } from "../node.ts";
import { inputsOf, subqueriesOf } from "../plan-tree.ts";

const sizes = new WeakMap<Plan, number>();

/** How many nodes the plan has when each shared one is written out at each of its uses, as SQL would have it. */
export function writtenSize(plan: Plan): number {
  const size =
    sizes.get(plan) ?? [...inputsOf(plan), ...subqueriesOf(plan)].reduce((sum, child) => sum + writtenSize(child), 1);
  sizes.set(plan, size);
  return size;
}
