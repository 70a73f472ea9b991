import type { Checked, ExpectationCounts } from "../evaluation/check-rows.ts";
import type { StreamProgress, Technique } from "./refresher.ts";

/** What one committed batch did. It is also the `details` of a `flow_progress` event. */
export type BatchReport = {
  /** Counts from 0 for each flow. */
  readonly batchId: number;
  readonly technique: Technique;
  readonly reason: string;
  readonly rowsRead: number;
  readonly rowsWritten: number;
  readonly rowsRemoved: number;
  readonly rowsQuarantined: number;
  readonly durationMs: number;
  readonly expectations: readonly { readonly [K in keyof ExpectationCounts]: ExpectationCounts[K] }[];
} & Partial<StreamReport>;

/** What the report of a stream with state or a watermark also has. */
export type StreamReport = {
  /** The watermark that the batch ran under, in ISO 8601. */
  readonly watermark: string | null;
  /** The rows in its state after the batch. */
  readonly stateRows: number;
  /** They are among `rowsQuarantined`. */
  readonly rowsLate: number;
  /** What its sources held unread when the batch began. */
  readonly backlog: Backlog;
};

export type Backlog = { readonly files: number; readonly bytes: number; readonly rows: number };

export function streamReport(
  { eventTime: { applied }, stateRows, rowsLate }: StreamProgress,
  backlog: Backlog,
): StreamReport {
  return { watermark: applied === undefined ? null : new Date(applied).toISOString(), stateRows, rowsLate, backlog };
}

/** Adds up the counts of each name. */
export function sumExpectations(counts: readonly ExpectationCounts[]): ExpectationCounts[] {
  const totals = new Map<string, ExpectationCounts>();
  for (const { name, passed, failed } of counts) {
    const before = totals.get(name);
    totals.set(name, { name, passed: passed + (before?.passed ?? 0), failed: failed + (before?.failed ?? 0) });
  }
  return [...totals.values()];
}

/** A rule of a view that the flow reads goes by the view's name and its own. */
export function expectationsOf(target: string, checks: readonly Checked[]): ExpectationCounts[] {
  return sumExpectations(
    checks.flatMap(({ dataset, counts }) =>
      counts.map((count) => (dataset === target ? count : { ...count, name: `${dataset}.${count.name}` })),
    ),
  );
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

export function describeBatch(report: BatchReport): string {
  const { technique, rowsRead, rowsWritten, rowsRemoved, rowsQuarantined, rowsLate, watermark, stateRows } = report;
  const parts = [`read ${counted(rowsRead, "row")}`, `wrote ${rowsWritten}`];
  if (rowsRemoved > 0) parts.push(`removed ${rowsRemoved}`);
  if (rowsQuarantined > 0) parts.push(`quarantined ${rowsQuarantined}${rowsLate ? ` (${rowsLate} late)` : ""}`);
  if (watermark) parts.push(`watermark ${watermark}`);
  if (stateRows) parts.push(`${counted(stateRows, "row")} of state`);
  return `${technique}: ${parts.join(", ")}`;
}
