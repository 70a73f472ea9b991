import { appendFlow, createStreamingTable, foreachBatch, readStream, sql, view } from "millrace";
import type { Rows, Scenario } from "./scenario.ts";

const text = (query: string) => sql(Object.assign([query], { raw: [query] }));

/** The columns that the array `cells` holds, as a select list. */
function typed(columns: string) {
  const fields = columns.split(", ").map((column) => column.split(" "));
  return fields.map(([name, type], index) => `CAST(cells[${index}] AS ${type}) AS ${name}`).join(", ");
}

const asText = (row: Rows[number]) => row.map((cell) => (cell === null ? null : String(cell)));

/** One file for a step. A line of no stream makes a batch of a step with no rows. */
export function fileOf(scenario: Scenario, index: number) {
  const rows = Object.entries(scenario.steps[index] ?? {}).flatMap(([stream, own]) =>
    own.map((row) => ({ stream, cells: asText(row) })),
  );
  const lines = [...rows, { stream: "", cells: [] }].map((line) => `${JSON.stringify(line)}\n`);
  return { [`inbox/${index}.jsonl`]: lines.join("") };
}

/**
 * A scenario as a pipeline, cut from one source as record.py does it. The flow `emit` gives its batches to
 * `onBatch`. Outside append mode, `keep` also writes the table `result`.
 */
export function definitionsOf(scenario: Scenario, onBatch: (rows: Record<string, unknown>[]) => void) {
  const { streams, tables = {}, deduplicated, outputMode } = scenario;
  const schema = "stream STRING, cells ARRAY<STRING>";
  const definitions: Record<string, unknown> = {
    inbox: view(() => readStream.files("inbox", { format: "json", schema, maxFilesPerTrigger: 1 })),
  };
  for (const [name, columns] of Object.entries(streams)) {
    definitions[name] = view(() => text(`SELECT ${typed(columns)} FROM STREAM inbox WHERE stream = '${name}'`));
  }
  for (const [name, { columns, rows }] of Object.entries(tables)) {
    const cells = `from_json('${JSON.stringify(rows.map(asText))}', 'ARRAY<ARRAY<STRING>>')`;
    definitions[name] = view(() => text(`SELECT ${typed(columns)} FROM (SELECT explode(${cells}) AS cells)`));
  }
  if (deduplicated) {
    const { method, columns = [] } = deduplicated;
    definitions.candidates = view(() => text(deduplicated.sql));
    definitions.deduplicated = view(() => readStream("candidates")[method](...columns));
  }
  const sink = foreachBatch(onBatch);
  const emit = appendFlow({ target: sink, outputMode }, () => text(scenario.sql));
  if (outputMode === "append") return { ...definitions, sink, emit };
  const result = createStreamingTable();
  return {
    ...definitions,
    sink,
    emit,
    result,
    keep: appendFlow({ target: result, outputMode }, () => text(scenario.sql)),
  };
}
