import { autoCdc, count, createStreamingTable, materializedView, read, readStream, sql, table, z } from "millrace";

const Change = z.object({
  op: z.enum(["c", "u", "d"]),
  id: z.int(),
  name: z.string().nullable(),
  plan: z.string().nullable(),
  email: z.string().nullable(),
  changed_at: z.date(),
});

/** A database's change feed, as it arrived: not always in order. */
export const changes = table(() => readStream.files("data/changes", { format: "json", schema: Change }));

/** Each plan that a customer has had. A new name or address only overwrites. */
export const history = createStreamingTable({
  schema: Change.omit({ op: true, changed_at: true }).extend({ __START_AT: z.date(), __END_AT: z.date().nullable() }),
});

export const keep_history = autoCdc({
  target: history,
  source: changes,
  keys: "id",
  sequenceBy: "changed_at",
  applyAsDeletes: (change) => change.op.eq("d"),
  exceptColumns: ["op", "changed_at"],
  storedAsScdType: 2,
  trackHistory: "plan",
});

export const customers_by_plan = materializedView({ refreshPolicy: "incremental" }, () =>
  read(history)
    .filter((version) => version.__END_AT.isNull())
    .groupBy("plan")
    .agg(() => ({ customers: count() })),
);

export const plan_moves = materializedView(
  { refreshPolicy: "incremental" },
  () => sql`
    SELECT name, lag(plan) OVER (PARTITION BY id ORDER BY __START_AT) AS from_plan, plan AS to_plan, date(__START_AT) AS day
    FROM ${history}
    QUALIFY from_plan IS NOT NULL`,
);
