import { ManualClock } from "@millrace/plan";
import {
  autoCdc,
  count,
  createStreamingTable,
  currentTimestamp,
  expectOrDrop,
  materializedView,
  type Pipeline,
  read,
  readStream,
  sessionWindow,
  sql,
  sum,
  table,
  window,
  z,
} from "millrace";
import { describe, expect, test } from "vitest";
import { ENGINES } from "../../../test/engines.ts";
import { column, completed, open } from "../../../test/support/embedded.ts";
import { Folder } from "../../../test/support/folder.ts";

const Event = z.object({ ts: z.date().nullable(), k: z.string(), v: z.int() });
type Given = readonly [seconds: number | null, k: string, v: number];

const events = table({ name: "events" }, () => readStream.pushed({ schema: Event }));
const timed = (options = {}) => readStream(events).withWatermark("ts", "5 seconds", options);
const perWindow = (size = "10 seconds", stream = timed()) =>
  stream.groupBy((e) => ({ w: window(e.ts, size) })).agg((e) => ({ total: sum(e.v) }));

const rowsOf = (given: readonly Given[]) =>
  given.map(([seconds, k, v]) => ({ ts: seconds === null ? null : new Date(seconds * 1000), k, v }));

async function feed(pipeline: Pipeline, ...given: Given[]) {
  await pipeline.push(events, rowsOf(given));
  return completed(await pipeline.update());
}

const flowOf = async (pipeline: Pipeline) =>
  (await pipeline.status()).tables.find(({ name }) => name === "out")?.flows[0];

describe.each(ENGINES)("streams with state on $name", ({ name: engine }) => {
  const opened = (out: object, folder = new Folder(), options = {}) =>
    open(folder, { events, out }, { engine, ...options });

  test("the watermark outlives a restart, and a late row is quarantined whole", async () => {
    const folder = new Folder();
    const first = await opened(
      table(() => perWindow()),
      folder,
    );
    await feed(first, [1, "a", 1], [21, "a", 2]);
    await first.close();
    const pipeline = await opened(
      table(() => perWindow()),
      folder,
    );
    expect(await flowOf(pipeline)).toMatchObject({ state: "UP_TO_DATE", watermark: new Date(16_000), stateRows: 1 });
    expect((await feed(pipeline, [2, "b", 4])).flows[1]).toMatchObject({ rowsQuarantined: 1, rowsWritten: 0 });
    const [late] = await pipeline.query("SELECT reason, cause, record FROM quarantine");
    expect(late).toMatchObject({ reason: "late", cause: expect.stringContaining("1970-01-01T00:00:16") });
    expect(JSON.parse(String(late?.record))).toMatchObject({ k: "b", v: 4 });
    await pipeline.push(events, rowsOf([[22, "a", 1]]));
    await pipeline.update({ refresh: ["events"] });
    expect(await flowOf(pipeline)).toMatchObject({ state: "BEHIND", backlog: { rows: 1 } });
  });

  test("an idle timeout closes windows as the clock goes on, and then nothing runs", async () => {
    const clock = new ManualClock();
    const out = table(() => perWindow("10 seconds", timed({ idleTimeout: "10 seconds" })));
    const pipeline = await opened(out, new Folder(), { clock });
    await pipeline.start();
    await pipeline.push(events, rowsOf([[1, "a", 3]]));
    await clock.advance(19_000, () => pipeline.idle());
    expect(await column(pipeline, "SELECT total FROM out")).toEqual([]);
    await clock.advance(2000, () => pipeline.idle());
    expect(await column(pipeline, "SELECT total FROM out")).toEqual([3]);
    await clock.advance(600_000, () => pipeline.idle());
    expect(await flowOf(pipeline)).toMatchObject({ refreshedAt: new Date(20_000), stateRows: 0 });
  });

  test("a query that its state can't follow is refused, and one that it can goes on", async () => {
    const folder = new Folder();
    const withQuery = async (
      query: () => ReturnType<typeof perWindow>,
      use: (pipeline: Pipeline) => Promise<unknown>,
    ) => {
      const pipeline = await opened(table(query), folder);
      await use(pipeline);
      await pipeline.close();
    };
    await withQuery(perWindow, (pipeline) => feed(pipeline, [1, "a", 1]));
    await withQuery(
      () => perWindow("10 seconds", readStream(events).filter("v < 100").withWatermark("ts", "1 second")),
      async (pipeline) => {
        await feed(pipeline, [2, "a", 2], [3, "a", 100], [11, "a", 4]);
        expect(await column(pipeline, "SELECT total FROM out")).toEqual([3]);
      },
    );
    await withQuery(
      () => perWindow("5 seconds"),
      async (pipeline) => {
        const hint = expect.stringContaining("pipeline update --full-refresh out+");
        await expect(pipeline.update()).rejects.toMatchObject({ code: "STREAM_STATE_CHANGED", hint });
        completed(await pipeline.update({ fullRefresh: ["out"] }));
        expect(await column(pipeline, "SELECT total FROM out")).toEqual([103]);
      },
    );
  });

  test.each([
    ["update", [0, 1000]],
    ["complete", [1000, 1000]],
  ] as const)("a table in %s mode replaces rows that the clock made", async (outputMode, stamps) => {
    const clock = new ManualClock();
    const out = table({ outputMode }, () =>
      readStream(events)
        .groupBy("k")
        .agg(() => ({ n: count(), at: currentTimestamp() })),
    );
    const pipeline = await opened(out, new Folder(), { clock });
    await feed(pipeline, [1, "a", 1], [1, "b", 1]);
    await clock.advance(1000, async () => undefined);
    await feed(pipeline, [1, "b", 1]);
    expect(await pipeline.query("SELECT n, unix_millis(at) AS at FROM out ORDER BY k")).toEqual(
      stamps.map((at, index) => ({ n: index + 1, at })),
    );
  });

  test("a table in update mode follows its groups through a lookup, a function and an expectation", async () => {
    let calls = 0;
    const labels = materializedView(() => sql`SELECT * FROM VALUES ('a', 'first'), ('b', 'second') AS t(k, label)`);
    const out = table({ outputMode: "update", expectations: [expectOrDrop("small", "n < 3")] }, () =>
      readStream(events)
        .groupBy("k")
        .agg(() => ({ n: count() }))
        .join(read(labels), "k")
        .map(
          ({ n, label }) => ({ n, label: String(label), call: ++calls }),
          z.object({ n: z.int(), label: z.string(), call: z.int() }),
        ),
    );
    const pipeline = await open(new Folder(), { events, labels, out }, { engine });
    await feed(pipeline, [1, "a", 1], [1, "b", 1], [1, "b", 1]);
    await feed(pipeline, [1, "a", 1], [1, "b", 1]);
    expect(await pipeline.query("SELECT label, n FROM out")).toEqual([{ label: "first", n: 2 }]);
    expect(calls).toBe(4);
  });

  test("an anti join gives a row once no match can come, and three streams join with bounds", async () => {
    const side = (k: string) =>
      `(SELECT * FROM STREAM events WATERMARK ts DELAY OF INTERVAL 1 SECOND WHERE k IN ('${k}', 'end')) ${k}`;
    const soon = (one: string, next: string) =>
      `${one}.v = ${next}.v AND ${next}.ts - ${one}.ts <= INTERVAL 5 SECONDS AND ${next}.ts >= ${one}.ts`;
    const text = `CREATE STREAMING TABLE events AS SELECT timestamp_seconds(s) AS ts, k, v
        FROM STREAM read_files('in', format => 'csv', schema => 's INT, k STRING, v INT');
      CREATE STREAMING TABLE alone AS SELECT v FROM ${side("a")} ANTI JOIN ${side("b")} ON ${soon("a", "b")};
      CREATE STREAMING TABLE chain AS SELECT a.v FROM ${side("a")} JOIN ${side("b")} ON ${soon("a", "b")} JOIN ${side("c")} ON ${soon("b", "c")}`;
    const folder = new Folder({
      "transformations/a.sql": text,
      "in/1.csv": "s,k,v\n1,a,1\n2,a,2\n3,b,1\n8,b,2\n4,c,1\n",
    });
    const pipeline = await open(folder, undefined, { engine });
    expect(completed(await pipeline.update()).warnings).toEqual([]);
    expect(await column(pipeline, "SELECT v FROM alone")).toEqual([]);
    folder.write({ "in/2.csv": "s,k,v\n100,end,0\n" });
    completed(await pipeline.update());
    expect(await column(pipeline, "SELECT v FROM alone")).toEqual([2]);
    expect(await column(pipeline, "SELECT v FROM chain ORDER BY v")).toEqual([0, 1]);
  });

  test("with no watermark a table is complete, and holds state for groups and not for rows", async () => {
    const out = table(
      () => sql`SELECT k, max(v) AS most, sum(v / 2) AS half, stddev(v) AS spread FROM STREAM events GROUP BY k`,
    );
    const pipeline = await opened(out);
    expect(await pipeline.validate()).toMatchObject([{ code: "UNBOUNDED_STATE" }]);
    await feed(pipeline, [1, "a", 2], [1, "b", 2]);
    const before = (await flowOf(pipeline))?.stateRows;
    expect((await feed(pipeline, [1, "a", 2], [1, "a", 2])).flows[1]).toMatchObject({ rowsWritten: 1, rowsRemoved: 1 });
    expect((await flowOf(pipeline))?.stateRows).toBe(before);
    expect(await pipeline.query("SELECT * FROM out WHERE k = 'a'")).toEqual([{ k: "a", most: 2, half: 3, spread: 0 }]);
  });

  test("every kind of state is gone once the watermark has passed it", async () => {
    const side = (k: string) => timed().filter((e) => e.k.eq(k).or(e.k.eq("end")));
    const definitions = {
      events,
      joined: table(() =>
        side("a").fullJoin(
          side("b"),
          (a, b) => a.v.eq(b.v).and(b.ts.between(a.ts, a.ts.later("10 seconds"))),
          (a, b) => ({ a: a.v, b: b.v }),
        ),
      ),
      visits: table(() =>
        timed()
          .groupBy((e) => ({ k: e.k, w: sessionWindow(e.ts, "3 seconds") }))
          .agg(() => ({ n: count() })),
      ),
      once: table(() => timed().dropDuplicatesWithinWatermark("k")),
      mixed: table(
        { outputMode: "update" },
        () =>
          sql`SELECT window, count(DISTINCT v) AS kinds, min(v) AS least, avg(v / 3) AS mean
          FROM STREAM events e WATERMARK ts DELAY OF INTERVAL 5 SECONDS GROUP BY window(ts, '10 seconds')`,
      ),
    };
    const pipeline = await open(new Folder(), definitions, { engine });
    expect(await pipeline.validate()).toEqual([]);
    const sizes = async () => (await pipeline.status()).tables.map(({ flows }) => flows[0]?.stateRows);
    await feed(pipeline, [0, "end", 0]);
    const alone = await sizes();
    await feed(pipeline, [1, "a", 1], [2, "b", 1], [3, "a", 2], [14, "b", 2], [null, "a", 9]);
    await feed(pipeline, [1000, "end", 0]);
    expect(await sizes()).toEqual(alone);
    expect(await column(pipeline, "SELECT concat_ws('-', nvl(a, 7), nvl(b, 7)) FROM joined ORDER BY 1")).toEqual([
      "0-0",
      "0-0",
      "1-1",
      "2-7",
      "7-2",
      "9-7",
    ]);
    for (const name of Object.keys(definitions)) expect((await pipeline.explain(name)).flows[0]?.sql).toHaveLength(1);
  });

  test("changes are captured from a stream that drops duplicates", async () => {
    const out = createStreamingTable();
    const apply = autoCdc({ target: out, source: timed().dropDuplicates("k", "ts"), keys: ["k"], sequenceBy: "ts" });
    const pipeline = await open(new Folder(), { events, out, apply }, { engine });
    await feed(pipeline, [1, "a", 1], [2, "a", 2]);
    await feed(pipeline, [2, "a", 9], [3, "b", 3]);
    expect(await column(pipeline, "SELECT v FROM out ORDER BY k")).toEqual([2, 3]);
  });

  test("a materialized view has windows, sessions and dropDuplicates too", async () => {
    const rows = () => read(events).withWatermark("ts", "1 second").dropDuplicates("ts");
    const definitions = {
      events,
      sliding: materializedView(() =>
        rows()
          .groupBy((e) => ({ w: window(e.ts, "10s", { slide: "5s" }) }))
          .agg(() => ({ n: count() })),
      ),
      visits: materializedView(() =>
        rows()
          .groupBy((e) => ({ k: e.k, w: sessionWindow(e.ts, "5s") }))
          .agg(() => ({ n: count() })),
      ),
    };
    const pipeline = await open(new Folder(), definitions, { engine });
    await feed(pipeline, [-1, "a", 1], [-1, "a", 2], [8, "a", 1], [null, "a", 1]);
    await feed(pipeline, [4, "a", 1], [30, "a", 1]);
    const spans = (name: string) =>
      column(
        pipeline,
        `SELECT concat_ws(' ', unix_seconds(w.start), unix_seconds(w.end), n) FROM ${name} ORDER BY w.end`,
      );
    expect(await spans("sliding")).toEqual(["-10 0 1", "-5 5 2", "0 10 2", "5 15 1", "25 35 1", "30 40 1"]);
    expect(await spans("visits")).toEqual(["-1 13 3", "30 35 1"]);
  });
});

test.each([
  ["SELECT * FROM STREAM e WATERMARK v DELAY OF INTERVAL 1 SECOND", "INVALID_WATERMARK"],
  ["SELECT * FROM STREAM e WATERMARK ts DELAY OF INTERVAL 1 MONTH", "INVALID_WATERMARK"],
  ["SELECT * FROM STREAM e WATERMARK ts DELAY OF INTERVAL 1 DAY IDLE TIMEOUT INTERVAL 0 DAYS", "INVALID_WATERMARK"],
  ["SELECT count(*) AS n FROM STREAM e GROUP BY window(ts, '1 month')", "INVALID_INTERVAL"],
  ["SELECT count(*) AS n FROM STREAM e GROUP BY window(ts, '1 day', '1 second')", "DATATYPE_MISMATCH"],
  ["SELECT session_window(ts, '1 day') FROM STREAM e", "MISPLACED_TIME_WINDOW"],
  ["SELECT * FROM STREAM e WHERE window(ts, '1 day') IS NULL", "MISPLACED_TIME_WINDOW"],
  ["SELECT * FROM STREAM e WHERE v IN (SELECT v FROM STREAM e)", "UNSUPPORTED_STREAM_OPERATION"],
  ["SELECT max(v) AS v FROM STREAM e UNION ALL SELECT v FROM STREAM e", "INVALID_OUTPUT_MODE"],
])("%s is refused", async (query, code) => {
  const text = `CREATE STREAMING TABLE e AS SELECT * FROM STREAM read_files('in', format => 'csv', schema => 'ts TIMESTAMP, v INT');
    CREATE STREAMING TABLE out AS ${query}`;
  const pipeline = await open(new Folder({ "transformations/a.sql": text, "in/_empty": "" }));
  await expect(pipeline.validate()).rejects.toMatchObject({ code });
});
