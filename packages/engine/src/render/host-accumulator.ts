import { type Accumulator, type AggregateCall, equalityKey, findFunction, type Value } from "@millrace/plan";

/** Starts the registry's accumulator for each group of a call, with the call's DISTINCT applied. */
export function accumulatorFor(call: AggregateCall): () => Accumulator {
  const definition = findFunction(call.name);
  if (definition?.kind !== "aggregate") throw new Error(`Internal error: ${call.name} is not an aggregate`);
  return () => (call.distinct ? onceEach(definition.accumulator(call)) : definition.accumulator(call));
}

function onceEach(accumulator: Accumulator): Accumulator {
  const seen = new Set<Value>();
  return {
    add(args: readonly Value[]): void {
      const before = seen.size;
      if (seen.add(equalityKey(args.length === 1 ? (args[0] ?? null) : args)).size > before) accumulator.add(args);
    },
    result: () => accumulator.result(),
  };
}
