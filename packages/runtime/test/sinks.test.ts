import { readdirSync, readFileSync } from "node:fs";
import {
  appendFlow,
  continuous,
  createSink,
  foreachBatch,
  materializedView,
  read,
  readStream,
  type Sink,
  sql,
  table,
} from "millrace";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ENGINES } from "../../../test/engines.ts";
import { completed, open } from "../../../test/support/embedded.ts";
import { Folder } from "../../../test/support/folder.ts";

const configuration = { "pipelines.maxFlowRetryAttempts": 0 };

function sending(sink: Sink, options = {}) {
  const numbers = table(() => readStream.pushed({ schema: "n INT" }));
  return {
    numbers,
    sink,
    send: appendFlow({ target: sink, ...options }, () => sql`SELECT n, uuid() AS tag FROM STREAM ${numbers}`),
  };
}

/** A handler that notes what it is given, and fails while told to. */
function recorder() {
  const state = { failing: false, calls: [] as { batchId: number; rows: Record<string, unknown>[] }[] };
  const sink = foreachBatch((rows, batchId) => {
    state.calls.push({ batchId, rows });
    if (state.failing) throw new Error("the service is down");
  });
  const seen = () => state.calls.map(({ batchId, rows }) => [batchId, ...rows.map(({ n }) => n)]);
  return { state, sink, seen };
}

describe.each(ENGINES)("sinks on $name", ({ name: engine }) => {
  test("a retry has the same id and rows, in a later process too, and ids never repeat", async () => {
    const [folder, { state, sink, seen }] = [new Folder(), recorder()];
    const first = await open(folder, sending(sink), { engine, configuration });
    await first.push("numbers", [{ n: 10 }]);
    state.failing = true;
    expect((await first.update()).flows[1]?.error?.message).toBe("foreachBatch failed on batch 0: the service is down");
    expect((await first.status()).tables[1]?.state).toBe("FAILED");
    await first.close();

    state.failing = false;
    const pipeline = await open(folder, sending(sink), { engine });
    await pipeline.push("numbers", [{ n: 20 }]);
    completed(await pipeline.update());
    completed(await pipeline.update());
    completed(await pipeline.update({ fullRefreshAll: true }));
    expect(seen()).toEqual([
      [0, 10],
      [0, 10],
      [1, 20],
      [2, 10, 20],
    ]);
    expect(state.calls[1]).toEqual(state.calls[0]);
  });

  test("a checkpointLocation stands for its flow's checkpoint, and is no other's", async () => {
    const [folder, { sink, seen }] = [new Folder(), recorder()];
    const definitions = sending(sink, { checkpointLocation: "checkpoints/a" });
    const pipeline = await open(folder, definitions, { engine });
    await pipeline.push("numbers", [{ n: 10 }]);
    await pipeline.update();
    await pipeline.update();
    folder.remove("checkpoints/a");
    expect((await pipeline.update()).warnings.map(({ code }) => code)).toEqual(["CHECKPOINT_RESET"]);
    expect(seen()).toEqual([
      [0, 10],
      [1, 10],
    ]);

    const rival = appendFlow({ target: sink, checkpointLocation: "./checkpoints/a/" }, () =>
      readStream(definitions.numbers),
    );
    for (const other of [
      await open(folder, { ...definitions, rival }, { engine }),
      await open(folder, definitions, { engine, storage: "elsewhere" }),
    ]) {
      await expect(other.update()).rejects.toMatchObject({ code: "CHECKPOINT_SHARED" });
    }
  });

  test("a waiting batch is still delivered when its checkpointLocation is deleted", async () => {
    const [folder, { state, sink, seen }] = [new Folder(), recorder()];
    const pipeline = await open(folder, sending(sink, { checkpointLocation: "checkpoint" }), { engine, configuration });
    await pipeline.push("numbers", [{ n: 10 }]);
    state.failing = true;
    await pipeline.update();
    state.failing = false;
    folder.remove("checkpoint");
    completed(await pipeline.update());
    expect(seen()).toEqual([
      [0, 10],
      [0, 10],
      [1, 10],
    ]);
  });

  test.each(["csv", "json", "parquet"] as const)(
    "%s files hold each row once, and read back the same",
    async (format) => {
      const schema =
        "n BIGINT, price DECIMAL(18,2), day DATE, at TIMESTAMP, note STRING, ok BOOLEAN, tags ARRAY<STRING>".replace(
          format === "csv" ? /, tags.*/ : /$/,
          "",
        );
      const row = (n: number, note: string | null) => ({
        n,
        price: "1234567890123456.78",
        day: "2024-02-29",
        at: new Date(1500),
        note,
        ok: true,
        ...(format !== "csv" && { tags: ["é", null] }),
      });
      const [folder, sink] = [new Folder(), createSink({ format, path: "out" })];
      const rows = table(() => readStream.pushed({ schema }));
      const pipeline = await open(
        folder,
        { rows, sink, send: appendFlow({ target: sink }, () => readStream(rows)) },
        { engine },
      );
      for (const batch of [
        [row(1, 'a,"b"\nc'), row(2, null)],
        [],
        [row(3, format === "parquet" ? "\uFEFFé😀" : "é😀")],
      ]) {
        await pipeline.push(rows, batch);
        completed(await pipeline.update());
      }
      expect(readdirSync(folder.path("out")).map((name) => name.slice(0, 13))).toEqual([
        "part-00000000",
        "part-00000001",
      ]);
      expect(await pipeline.query(read.files("out", { format, schema }).orderBy("n"))).toEqual(
        await pipeline.query(read(rows).orderBy("n")),
      );
    },
  );

  test("in SQL, a sink is declared and written by a flow", async () => {
    const folder = new Folder({
      "in/1.csv": "note\n=1+1\n",
      "transformations/a.sql": `CREATE SINK out USING csv OPTIONS (path 'out', header false);
        CREATE FLOW send OPTIONS (checkpointLocation 'checkpoint') AS INSERT INTO out BY NAME
        SELECT * FROM STREAM read_files('in', format => 'csv', schema => 'note STRING')`,
    });
    completed(await (await open(folder, undefined, { engine })).update());
    expect(readdirSync(folder.path("out")).map((name) => readFileSync(folder.path("out", name), "utf8"))).toEqual([
      "'=1+1\n",
    ]);
  });
});

test("the console shows a batch's first rows", async () => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const pipeline = await open(new Folder(), sending(createSink({ format: "console", numRows: 2 })));
  await pipeline.push("numbers", [{ n: 1 }, { n: 2 }, { n: 3 }]);
  await pipeline.update();
  expect(printed.mock.calls).toEqual([
    [expect.stringMatching(/^Batch 0 of send\nn {2}tag\n.*\n1 {2}.{19}…\n2 .*\n… and 1 more\n$/)],
  ]);
});

test.each([
  ["UNKNOWN_SINK", () => sending(createSink({ format: "avro" } as never))],
  ["UNKNOWN_OPTION", () => sending(createSink({ format: "parquet", path: "out", header: true } as never))],
  ["INVALID_OPTION", () => sending(createSink({ format: "csv" } as never))],
  ["CONTINUOUS_TRIGGER_LIMIT", () => sending(recorder().sink, { trigger: continuous("1s") })],
  ["SINK_READ", () => ({ ...sending(recorder().sink), copy: materializedView(() => read("sink")) })],
])("%s is refused at validation", async (code, definitions) => {
  await expect((await open(new Folder(), definitions())).validate()).rejects.toMatchObject({ code });
});

test.each([
  ["in/out", ["SINK_FEEDS_SOURCE"]],
  ["in/_out", []],
  ["out", []],
])("a sink in %s gives the warnings %j", async (path, codes) => {
  const sink = createSink({ format: "csv", path });
  const send = appendFlow({ target: sink }, () => readStream.files("in", { format: "csv", schema: "n INT" }));
  const pipeline = await open(new Folder({ "in/1.csv": "n\n1\n" }), { sink, send });
  expect((await pipeline.validate()).map(({ code }) => code)).toEqual(codes);
});
