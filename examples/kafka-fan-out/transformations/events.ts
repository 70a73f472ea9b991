import { mkdir, rename, writeFile } from "node:fs/promises";
import { appendFlow, foreachBatch, readStream } from "millrace";

/** A file is named after its batch and appears whole, so a batch that is offered again changes nothing. */
async function save(folder: string, batchId: number, records: readonly object[]): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeFile(`${folder}/.draft`, records.map((record) => `${JSON.stringify(record)}\n`).join(""));
  await rename(`${folder}/.draft`, `${folder}/batch-${batchId}.jsonl`);
}

export const twoPlaces = foreachBatch<{ key: string | null; value: string | null }>(async (rows, batchId) => {
  const keys = [...new Set(rows.map(({ key }) => key))];
  await save("out/archive", batchId, rows);
  await save("out/summaries", batchId, [{ batchId, records: rows.length, keys }]);
});

export const fanOut = appendFlow({ target: twoPlaces }, () =>
  readStream
    .kafka({ "kafka.bootstrap.servers": "env:KAFKA_BROKERS", subscribe: "events", startingOffsets: "earliest" })
    .select((record) => ({ key: record.key.cast("string"), value: record.value.cast("string") })),
);
