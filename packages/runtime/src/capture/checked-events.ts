import type { Flow } from "@millrace/compiler";
import type { Batch } from "@millrace/engine";
import { type Events, hasOperation } from "@millrace/incremental";
import {
  allOf,
  anyOf,
  call,
  type Expr,
  fieldAccess,
  filter,
  keepColumns,
  limit,
  MillraceError,
  type Plan,
  structType,
  valueToJson,
} from "@millrace/plan";
import { collect } from "../evaluation/collect.ts";

/** One of the plan's rows as JSON, if it has any. */
export async function someRow(
  batch: Batch,
  plan: Plan,
  names: readonly string[] = plan.columns.map(({ name }) => name),
): Promise<string | undefined> {
  const [row] = await collect(batch.read(limit(plan, 1)));
  return (
    row && valueToJson(row, structType(plan.columns.map(({ type }, index) => ({ type, name: names[index] ?? "" }))))
  );
}

/** An event with no key or no sequence value has no place in history. */
export async function refuseUnplaced(
  batch: Batch,
  flow: Flow,
  { plan, data, keys, sequence, operation }: Events,
): Promise<void> {
  const isNull = (expr: Expr): Expr => call("isnull", [expr]);
  const parts =
    sequence.type.kind === "struct" ? sequence.type.fields.map(({ name }) => fieldAccess(sequence, name)) : [sequence];
  const faults = [
    { code: "NULL_SEQUENCE", part: "sequence value", condition: anyOf(parts.map(isNull)) },
    {
      code: "NULL_KEY",
      part: "key",
      condition: allOf([anyOf(keys.map(isNull)), call("not", [hasOperation(operation, "truncate")])]),
    },
  ];
  for (const { code, part, condition } of faults) {
    const example = await someRow(batch, keepColumns(filter(plan, condition), data));
    if (example === undefined) continue;
    throw new MillraceError(code, `A change for "${flow.target}" has a NULL ${part}: ${example}`, {
      hint: "The batch wrote nothing. Filter such rows out of the flow's source, or fill the value in.",
      origin: flow.location,
    });
  }
}
