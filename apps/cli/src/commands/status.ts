import { aligned, inert } from "@millrace/plan";
import { counted, type FlowStatus, type PipelineStatus, type TableStatus } from "@millrace/runtime";
import { formatDiagnostic } from "../display/diagnostics.ts";
import { digits, note, painterFor, printJson, printLines, roughly, type Style } from "../display/terminal.ts";
import { EXIT } from "../exit-code.ts";
import type { AddCommand } from "../invocation.ts";

const STYLES: Readonly<Record<TableStatus["state"], Style>> = {
  UP_TO_DATE: "green",
  RUNNING: "cyan",
  BEHIND: "yellow",
  NOT_BUILT: "yellow",
  FAILED: "red",
  INACTIVE: "dim",
};

export function addStatusCommand(add: AddCommand): void {
  add("status", "show each table's freshness, lag and next run", async (runtime, { json }) => {
    const status = await runtime.reader.status();
    await (json ? printJson(status) : printLines(statusLines(status, Date.now())));
    for (const { name, error } of json ? [] : status.tables.flatMap(({ flows }) => flows)) {
      if (error) note(`\n${formatDiagnostic(error, name)}`);
    }
    return EXIT.done;
  });
}

function statusLines({ name, engine, holder, tables }: PipelineStatus, now: number): string[] {
  const paint = painterFor(process.stdout);
  const running = holder
    ? `a ${holder.activity} has been running for ${roughly(now - holder.since.getTime())} (process ${holder.pid})`
    : "nothing is running";
  const stateful = tables.some(({ flows }) => flows.some((flow) => flow.watermark || flow.stateRows !== null));
  const timing = (flow: FlowStatus): string[] => [
    flow.refreshedAt ? `${roughly(Math.max(0, now - flow.refreshedAt.getTime()))} ago` : "never",
    lagOf(flow),
    flow.nextRunAt
      ? `in ${roughly(Math.max(0, flow.nextRunAt.getTime() - now))}`
      : holder && flow.state !== "FAILED"
        ? "on new input"
        : "-",
    flow.pace,
    ...(stateful ? [flow.watermark?.toISOString() ?? "-", flow.stateRows === null ? "-" : digits(flow.stateRows)] : []),
  ];
  const rows = tables.flatMap((table) => {
    const own = [inert(table.name), paint(STYLES[table.state], table.state), digits(table.rows)];
    const [only] = table.flows.length === 1 && table.flows[0]?.name === table.name ? table.flows : [];
    if (only) return [[...own, ...timing(only)]];
    return [
      own,
      ...table.flows.map((flow) => [
        `  ${inert(flow.name)}`,
        paint(STYLES[flow.state], flow.state),
        "",
        ...timing(flow),
      ]),
    ];
  });
  const titles = ["table", "state", "rows", "refreshed", "lag", "next run", "pace"];
  const heading = [...titles, ...(stateful ? ["watermark", "state rows"] : [])].map((text) => paint("bold", text));
  return [`${inert(name)} on ${engine}: ${running}.`, "", ...aligned([heading, ...rows], (column) => column === 2)];
}

function lagOf({ lagMs, backlog: { files, rows } }: FlowStatus): string {
  const parts = [lagMs ? roughly(lagMs) : "", files ? counted(files, "file") : "", rows ? counted(rows, "row") : ""];
  return parts.filter(Boolean).join(", ") || "-";
}
