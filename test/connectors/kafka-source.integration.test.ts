import { availableNow, continuous, materializedView, once, processingTime, read, readStream, table, z } from "millrace";
import { describe, expect, test } from "vitest";
import { ENGINES } from "../engines.ts";
import { json } from "../support/command.ts";
import { Folder } from "../support/folder.ts";
import { Broker } from "./broker.ts";
import { eventually, numbers, project } from "./project.ts";

const broker = new Broker();
const VALUES = "SELECT CAST(value AS STRING) FROM records ORDER BY topic, partition, offset";

function records(options: object, tableOptions = {}) {
  return {
    records: table(tableOptions, () => readStream.kafka({ ...broker.access, startingOffsets: "earliest", ...options })),
  };
}

describe.each(ENGINES)("on $name", ({ name }) => {
  const engine = name as "sqlite";

  test("a record has Spark's columns, and is read once", async () => {
    const subscribe = await broker.topic();
    const headers = new Map(["1", "2"].map((value) => [Buffer.from("h"), Buffer.from(value)]));
    const value = Buffer.from([0, 255]);
    await broker.send(subscribe, [
      { key: "é", value, timestamp: 1000n, headers },
      { key: "", timestamp: 2000n },
    ]);
    const { pipeline, update } = await project(records({ subscribe }), { engine });
    await update();
    const common = { topic: subscribe, partition: 0, timestampType: 0 };
    const written = [49, 50].map((byte) => ({ key: "h", value: new Uint8Array([byte]) }));
    expect(
      await pipeline.query("SELECT CAST(key AS STRING) AS key, * EXCEPT (key) FROM records ORDER BY offset"),
    ).toEqual([
      { ...common, key: "é", value: new Uint8Array(value), offset: 0, timestamp: new Date(1000), headers: written },
      { ...common, key: "", value: null, offset: 1, timestamp: new Date(2000), headers: null },
    ]);
    expect(await update()).toMatchObject([{ status: "UP_TO_DATE" }]);
    await broker.send(subscribe, ["more"]);
    expect(await update()).toMatchObject([{ rowsRead: 1 }]);
  });

  test("a schema decodes JSON values exactly, and misfits go to the quarantine", async () => {
    const subscribe = await broker.topic();
    const misfits = [
      "{",
      "[]",
      '{"id": "x", "n": 1}',
      '{"n": 1}',
      '{"id": 1, "n": -1}',
      {},
      { value: Buffer.from([255]) },
    ];
    await broker.send(subscribe, [...misfits, '{"id": 9007199254740993, "n": 2, "other": true}']);
    const schema = z.object({ id: z.bigint(), n: z.int().positive() });
    const orders = table(() =>
      readStream
        .kafka({ ...broker.access, subscribe, startingOffsets: "earliest", schema })
        .select((order) => ({ id: order.id, n: order.n, record: order._metadata })),
    );
    const { pipeline, update, folder } = await project({ orders }, { engine });
    await update();
    expect(await pipeline.query(read(orders))).toMatchObject([{ id: 9007199254740993n, n: 2, record: { offset: 7 } }]);
    await pipeline.close();
    const quarantine = JSON.stringify(await json(folder, "quarantine", "orders", "--engine", engine));
    for (const cause of [
      "Invalid JSON",
      "JSON object",
      "fit BIGINT",
      "is required",
      "tombstone",
      "UTF-8",
      `${subscribe}/0@4`,
    ]) {
      expect(quarantine).toContain(cause);
    }
  });

  test("read_kafka streams in SQL, and a batch read is a view that follows the topic", async () => {
    const topic = await broker.topic();
    await broker.send(topic, ["a", "b"]);
    const source = `read_kafka(bootstrapServers => '${broker.server.plain}', subscribe => '${topic}', startingOffsets => 'earliest')`;
    const folder = new Folder({
      "transformations/kafka.sql": `
        CREATE STREAMING TABLE records AS SELECT * FROM STREAM ${source};
        CREATE MATERIALIZED VIEW held AS SELECT count(*) AS n FROM ${source};`,
    });
    const { update, column } = await project(undefined, { engine }, folder);
    await update();
    expect(await update()).toMatchObject([{ status: "UP_TO_DATE" }, { status: "UP_TO_DATE" }]);
    await broker.expire(topic, 1);
    await update();
    expect([await column(VALUES), await column("SELECT n FROM held")]).toEqual([["a", "b"], [1]]);
  });
});

describe("where reading starts", () => {
  test("by default at the latest offsets, which the first run says and stores", async () => {
    const subscribe = await broker.topic();
    await broker.send(subscribe, ["old"]);
    const first = await project(records({ subscribe, startingOffsets: undefined }));
    expect(await first.update()).toMatchObject([{ rowsRead: 0 }]);
    expect(first.warnings()).toEqual(["KAFKA_STARTS_AT_LATEST"]);
    await first.pipeline.close();
    await broker.send(subscribe, ["new"]);
    const second = await project(records({ subscribe, startingOffsets: "earliest" }), {}, first.folder);
    await second.update();
    expect(await second.column(VALUES)).toEqual(["new"]);
  });

  test("at the offsets given for each assigned partition, even within a compressed batch", async () => {
    const topic = await broker.topic(4, { "compression.type": "gzip" });
    await broker.send(
      topic,
      numbers(12).map((n) => ({ value: String(n), partition: n % 4 })),
    );
    const assign = { [topic]: [0, 1, 2] };
    const { update, column } = await project(records({ assign, startingOffsets: { [topic]: { 0: 1, 1: -2, 2: -1 } } }));
    await update();
    expect(await column(VALUES)).toEqual(["4", "8", "1", "5", "9"]);
    const partial = await project(records({ assign, startingOffsets: { [topic]: { 0: 1 } } }));
    expect((await partial.failure())?.message).toContain("leaves out partition 1");
  });

  test("at the earliest offset of a new partition, and of a new topic that matches", async () => {
    const topic = await broker.topic(1, {}, "sales.a");
    const { update, column } = await project(records({ subscribePattern: "sales\\..", startingOffsets: "latest" }));
    await update();
    await broker.grow(topic, 2);
    await broker.send(topic, [{ value: "partition", partition: 1 }]);
    await broker.send(await broker.topic(1, {}, "sales.b"), ["topic"]);
    await broker.send(await broker.topic(1, {}, "sales.but.no"), ["other"]);
    await update();
    expect(await column(VALUES)).toEqual(["partition", "topic"]);
  });

  test("a batch read keeps between its offsets", async () => {
    const subscribe = await broker.topic();
    await broker.send(subscribe, ["a", "b", "c"]);
    const bounds = { startingOffsets: { [subscribe]: { 0: 1 } }, endingOffsets: { [subscribe]: { 0: 2 } } };
    const { update, column } = await project({
      records: materializedView(() => read.kafka({ ...broker.access, subscribe, ...bounds })),
    });
    await update();
    expect(await column(VALUES)).toEqual(["b"]);
  });

  test("a topic that doesn't exist is named", async () => {
    const { failure } = await project(records({ subscribe: "misspelt" }));
    expect(await failure()).toMatchObject({ code: "UNKNOWN_TOPIC", message: 'Kafka has no topic "misspelt".' });
  });
});

describe("what a partition holds", () => {
  test.each(["gzip", "snappy", "lz4", "zstd"])("batches that the broker compressed by %s", async (codec) => {
    const subscribe = await broker.topic(1, { "compression.type": codec, "message.timestamp.type": "LogAppendTime" });
    const values = numbers(3000).map((n) => `${n}`.padEnd(200, "x"));
    await broker.send(
      subscribe,
      values.map((value) => ({ value, timestamp: 1n })),
    );
    const { update, column } = await project(records({ subscribe }));
    await update();
    expect(await column(VALUES)).toEqual(values);
    expect(await column("SELECT DISTINCT timestampType FROM records WHERE year(timestamp) > 2000")).toEqual([1]);
  });

  test("aborted and open transactions are left out, and a read ends at a marker", async () => {
    const subscribe = await broker.topic();
    const [one, other] = [broker.transactions("one"), broker.transactions("other")];
    const [aborted, kept] = [await one(subscribe, ["aborted"]), await other(subscribe, ["kept"])];
    await aborted.abort();
    await kept.commit();
    await (await one(subscribe, ["kept too"])).commit();
    await broker.stableAt(subscribe, 6);
    const open = await one(subscribe, ["open"]);
    const whole = await project(records({ subscribe }));
    await whole.update();
    expect(await whole.column(VALUES)).toEqual(["kept", "kept too"]);
    await open.abort();
    await broker.stableAt(subscribe, 8);
    expect(await whole.update()).toMatchObject([{ rowsRead: 0 }]);
    expect(await whole.update()).toMatchObject([{ status: "UP_TO_DATE" }]);

    const stepwise = await project(records({ subscribe, maxOffsetsPerTrigger: 1 }));
    await stepwise.update();
    expect(await stepwise.column(VALUES)).toEqual(["kept", "kept too"]);
    const all = await project(records({ subscribe, "kafka.isolation.level": "read_uncommitted" }));
    await all.update();
    expect(await all.column(VALUES)).toEqual(["aborted", "kept", "kept too", "open"]);
  });

  test("a read ends where the last offsets were compacted away", async () => {
    const compacting = { "cleanup.policy": "compact", "segment.ms": "1000", "min.cleanable.dirty.ratio": "0" };
    const subscribe = await broker.topic(1, compacting);
    for (const [n, key] of [..."abbbc"].entries())
      await broker.send(subscribe, [{ key, value: `${n}`, timestamp: BigInt(n * 2000 + 1) }]);
    const { pipeline } = await project({});
    const upTo = (end: number) =>
      pipeline.query(read.kafka({ ...broker.access, subscribe, endingOffsets: { [subscribe]: { 0: end } } }));
    await eventually(async () => (await upTo(3)).map(({ offset }) => offset)).toEqual([0]);
    const { update, column } = await project(records({ subscribe, maxOffsetsPerTrigger: 1 }));
    await update();
    expect(await column(VALUES)).toEqual(["0", "3", "4"]);
  });
});

describe("records that have gone", () => {
  test("fail the flow, unless failOnDataLoss is false", async () => {
    const subscribe = await broker.topic();
    await broker.send(subscribe, ["a"]);
    const strict = await project(records({ subscribe }));
    await strict.update();
    await broker.send(subscribe, ["b", "c", "d"]);
    await broker.expire(subscribe, 3);
    expect(await strict.failure()).toMatchObject({
      code: "KAFKA_DATA_LOSS",
      message: expect.stringContaining("1 to 2"),
    });
    await strict.pipeline.close();
    const lenient = await project(records({ subscribe, failOnDataLoss: false }), {}, strict.folder);
    await lenient.update();
    expect([await lenient.column(VALUES), lenient.warnings()]).toEqual([["a", "d"], ["KAFKA_DATA_LOSS"]]);
  });

  test("refuse a full refresh that would need them", async () => {
    const subscribe = await broker.topic();
    await broker.send(subscribe, ["a", "b"]);
    const { update, column } = await project(records({ subscribe }));
    await update();
    await update({ fullRefreshAll: true });
    await broker.expire(subscribe, 1);
    await expect(update({ fullRefreshAll: true })).rejects.toThrow("offsets 0 to 0");
    await update({ fullRefreshAll: true, allowDataLoss: true });
    expect(await column(VALUES)).toEqual(["b"]);
  });

  test("include those of a topic that was made again, however far it has grown", async () => {
    const subscribe = await broker.topic();
    await broker.send(subscribe, ["a"]);
    const { update, failure } = await project(records({ subscribe }));
    await update();
    await broker.admin((admin) => admin.deleteTopics({ topics: [subscribe] }));
    await broker.send(await broker.topic(1, {}, subscribe), ["b", "c"]);
    expect((await failure())?.message).toContain("deleted and made again");
  });
});

describe("triggers", () => {
  test.each([
    { name: "AvailableNow", trigger: availableNow(), sizes: [4, 4, 2], warned: [] },
    { name: "Once", trigger: once(), sizes: [10], warned: ["LIMIT_IGNORED"] },
  ])("$name, with a limit that is a total over partitions", async ({ trigger, sizes, warned }) => {
    const subscribe = await broker.topic(3);
    await broker.send(
      subscribe,
      numbers(10).map((n) => ({ value: `${n}`, partition: n % 3 })),
    );
    const { update, events, warnings } = await project(records({ subscribe, maxOffsetsPerTrigger: 4 }, { trigger }));
    await update();
    const batches = events.filter(({ type }) => type === "flow_progress");
    expect([batches.map(({ details }) => Object(details).rowsRead), warnings()]).toEqual([sizes, warned]);
  });

  test.each([
    { name: "the default", trigger: undefined },
    { name: "ProcessingTime", trigger: processingTime("200 milliseconds") },
    { name: "Continuous", trigger: continuous("1 second") },
  ])("$name hears of each record from the broker", async ({ trigger }) => {
    const subscribe = await broker.topic(2);
    // Nothing else could wake the flow before the test gives up.
    const patient = { "kafka.metadata.max.age.ms": 600_000, "kafka.request.timeout.ms": 600_000 };
    const { pipeline, column } = await project(records({ subscribe, ...patient }, { trigger }));
    await pipeline.start();
    for (const n of numbers(4)) {
      await broker.send(subscribe, [{ value: `${n}`, partition: n % 2 }]);
      await eventually(() => column(VALUES)).toHaveLength(n + 1);
    }
  });

  test("a running flow finds a new partition", async () => {
    const subscribe = await broker.topic();
    const { pipeline, column } = await project(records({ subscribe, "kafka.metadata.max.age.ms": 200 }));
    await pipeline.start();
    await pipeline.idle();
    await broker.grow(subscribe, 2);
    await broker.send(subscribe, [{ value: "a", partition: 1 }]);
    await eventually(() => column(VALUES)).toEqual(["a"]);
  });
});

describe("access", () => {
  const secured = (mechanism: string, password = broker.server.password) => ({
    "kafka.bootstrap.servers": broker.server.sasl,
    "kafka.security.protocol": "SASL_SSL",
    "kafka.ssl.truststore.location": broker.server.truststore,
    "kafka.sasl.mechanism": mechanism,
    "kafka.sasl.jaas.config": `Module required username="${broker.server.user}" password="${password}";`,
  });

  test.each(["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"])(
    "by %s over TLS, and not with a wrong password",
    async (mechanism) => {
      const subscribe = await broker.topic();
      await broker.send(subscribe, ["a"]);
      expect(await (await project(records({ subscribe, ...secured(mechanism) }))).update()).toMatchObject([
        { rowsRead: 1 },
      ]);
      const { failure, events } = await project(records({ subscribe, ...secured(mechanism, "hunter2") }), {
        configuration: {},
      });
      expect(await failure()).toMatchObject({ code: "AUTHENTICATION_FAILED" });
      expect(JSON.stringify(events)).not.toMatch(/hunter2|flow_retrying/);
    },
  );

  test("by a client certificate, and not with a mistake in TLS", async () => {
    const subscribe = await broker.topic();
    const { mutual, truststore, keystore } = broker.server;
    const plain = { subscribe, "kafka.bootstrap.servers": mutual };
    const tls = { ...plain, "kafka.security.protocol": "SSL" };
    const trusting = { ...tls, "kafka.ssl.truststore.location": truststore };
    await (await project(records({ ...trusting, "kafka.ssl.keystore.location": keystore }))).update();
    for (const options of [plain, tls])
      expect(await (await project(records(options))).failure()).toMatchObject({ code: "TLS_FAILED" });
    expect((await (await project(records(trusting))).failure())?.hint).toContain("kafka.security.protocol");
  });
});
