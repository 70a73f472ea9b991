import type { Batch } from "@millrace/engine";
import {
  arrayType,
  assign,
  BIGINT,
  type Column,
  call,
  type Expr,
  FALSE,
  literal,
  type Plan,
  present,
  project,
  STRING,
  stringLiteral,
  type TableDefinition,
  TIMESTAMP,
  unionAll,
} from "@millrace/plan";
import type { Checked } from "../evaluation/check-rows.ts";

/**
 * Rows that a flow set aside. A stream's stay until they expire. A view's are those that its present
 * inputs give, so they have no time, and leave when their cause does.
 */
export const QUARANTINE: TableDefinition = {
  name: "quarantine",
  role: "internal",
  fields: [
    { name: "timestamp", type: TIMESTAMP },
    { name: "dataset", type: STRING },
    { name: "flow", type: STRING },
    { name: "reason", type: STRING },
    { name: "rules", type: arrayType(STRING) },
    { name: "cause", type: STRING },
    { name: "record", type: STRING },
    { name: "file", type: STRING },
    { name: "line", type: BIGINT },
  ],
};

/** Rows for the quarantine, with the expressions that give its columns. Those left out are NULL. */
export interface SetAside {
  readonly rows: Plan;
  readonly columns: Readonly<Record<string, Expr | undefined>>;
  /** The signed count, where the rows are a change. */
  readonly count?: Expr | undefined;
}

export function droppedRows({ dataset, dropped }: Checked): SetAside[] {
  if (!dropped) return [];
  const [rules, record, count] = dropped.columns;
  const reason = stringLiteral("expectation");
  return [{ rows: dropped, columns: { dataset: stringLiteral(dataset), reason, rules, record }, count }];
}

/** `rejected` has the columns of `REJECTED_FIELDS`. */
export function rejectedRecords(dataset: string, rejected: Plan): SetAside {
  const columns = Object.fromEntries(rejected.columns.map((column) => [column.name, column]));
  return {
    rows: rejected,
    columns: { ...columns, dataset: stringLiteral(dataset), reason: stringLiteral("malformed") },
  };
}

export type QuarantineUpdate =
  | { readonly kind: "append"; readonly time: number }
  /** `stored` says whether the flow has rows there. */
  | { readonly kind: "replace"; readonly stored: boolean }
  | { readonly kind: "change" };

export async function writeQuarantine(
  batch: Batch,
  flow: string,
  parts: readonly SetAside[],
  update: QuarantineUpdate,
): Promise<void> {
  if (update.kind === "replace" && update.stored) await clearQuarantine(batch, [flow]);
  if (parts.length === 0) return;
  const timestamp = update.kind === "append" ? timestampLiteral(update.time) : undefined;
  const plans = parts.map(({ rows, columns, count }) => {
    const given: SetAside["columns"] = { ...columns, timestamp, flow: stringLiteral(flow) };
    const items = QUARANTINE.fields.map(({ name, type }) => assign(name, given[name] ?? literal(null, type)));
    return project(rows, update.kind === "change" ? [...items, assign("count", present(count, "count"))] : items);
  });
  const rows = unionAll(plans);
  await batch.write(
    update.kind === "change"
      ? { kind: "change", table: QUARANTINE, delta: rows, key: ["record"] }
      : { kind: "append", table: QUARANTINE, rows },
  );
}

export async function clearQuarantine(batch: Batch, flows: readonly string[]): Promise<void> {
  if (!batch.table(QUARANTINE.name)) return;
  await batch.write({ kind: "delete", table: QUARANTINE, where: (columns) => isAmong(named(columns, "flow"), flows) });
}

/** Whether a column holds one of these names, in any case. */
export function isAmong(column: Expr, names: readonly string[]): Expr {
  if (names.length === 0) return FALSE;
  return call("in", [call("lower", [column]), ...names.map((name) => call("lower", [stringLiteral(name)]))]);
}

export function named(columns: readonly Column[], name: string): Column {
  return present(
    columns.find((column) => column.name === name),
    `column ${name}`,
  );
}

export function timestampLiteral(time: number): Expr {
  return literal(BigInt(Math.round(time * 1000)), TIMESTAMP);
}
