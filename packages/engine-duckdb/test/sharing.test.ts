import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Engine } from "@millrace/engine";
import { DATABASE_FILE, duckdbDriver, openDuckdb } from "@millrace/engine-duckdb";
import { call, INT, intLiteral, parseFields, present, type Row } from "@millrace/plan";
import { expect, onTestFinished, test } from "vitest";
import { Folder } from "../../../test/support/folder.ts";
import { append, items, sorted, subject } from "../../engine/test/conformance/subject.ts";
import { select } from "../../engine/test/rendering/subject.ts";

async function opened(storage: string, access: "read" | "write") {
  const engine = await openDuckdb({ storage, access });
  onTestFinished(() => engine.close());
  return engine;
}

async function read(engine: Engine, plan = items()) {
  const batch = await engine.begin([]);
  return sorted(batch.read(plan)).finally(() => batch.close());
}

/** Another process, once it has printed its first line. */
async function started(script: string, ...args: string[]) {
  const child = spawn(process.execPath, ["-e", script, ...args], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const [line] = await once(child.stdout, "data");
  return { child, line: String(line).trim() };
}

/** A plain DuckDB client, which holds the file until its input ends. */
function outsider(storage: string, query = "SELECT 1") {
  const script = `require("@duckdb/node-api").DuckDBInstance.create(process.argv[1], { access_mode: "READ_ONLY" })
    .then(async (instance) => {
      globalThis.held = await instance.connect();
      console.log(JSON.stringify((await held.runAndReadAll(process.argv[2])).getRowsJson()));
      process.stdin.resume();
    }).catch((error) => console.log(error.message))`;
  return started(script, join(storage, DATABASE_FILE), query);
}

test("reading a storage folder that doesn't exist creates nothing", async () => {
  const { root } = new Folder();
  expect(await read(await opened(join(root, "absent"), "read"))).toEqual([]);
  expect(readdirSync(root)).toEqual([]);
});

test("a reader follows writers as they come and go, and never takes their lock away", async () => {
  const own = await subject(openDuckdb);
  const reader = await opened(own.storage, "read");
  for (const id of [1, 2, 3]) {
    await own.commit(append([[id, "a"]]));
    expect(await read(reader)).toHaveLength(id);
    await own.engine.close();
    expect(await read(reader)).toHaveLength(id);
    await own.reopen();
  }
  expect((await outsider(own.storage)).line).toMatch(/lock/);
});

test("readers that open without a pause neither fail nor keep writers out", async () => {
  const own = await subject(openDuckdb);
  let writing = true;
  const follow = async () => {
    for (let seen = 0; writing; ) {
      const reader = await openDuckdb({ storage: own.storage, access: "read" });
      const { length } = await read(reader).finally(() => reader.close());
      expect(length).toBeGreaterThanOrEqual(seen);
      seen = length;
    }
  };
  const write = async () => {
    for (let id = 0; id < 5; id++) await own.commit(append([[id, "a"]])).then(() => own.reopen());
    writing = false;
  };
  await Promise.all([follow(), follow(), write()]);
});

test("a served query calls host functions and keeps its error's code, through a socket that is the owner's", async () => {
  const own = await subject(openDuckdb);
  await own.commit(append([[1, "\ufeffß"]]));
  const [reader, plan] = [await opened(own.storage, "read"), items()];
  expect(await read(reader, select(plan, call("upper", plan.columns.slice(1))))).toEqual([["\ufeffSS"]]);
  const byZero = select(plan, call("/", [present(plan.columns[0], "id"), intLiteral(0)]));
  await expect(read(reader, byZero)).rejects.toMatchObject({ code: "DIVIDE_BY_ZERO" });
  expect(statSync(join(own.storage, "run")).mode & 0o777).toBe(0o700);
});

test("a writer that is ending lets a served batch finish", async () => {
  const own = await subject(openDuckdb);
  await own.commit(append([[1, "a"]]));
  const batch = await (await opened(own.storage, "read")).begin([]);
  const closing = own.engine.close();
  expect(await sorted(batch.read(items()))).toEqual([[1, "a"]]);
  await batch.close();
  await closing;
});

test("a paused reader gives the file up to a writer, and keeps the rows that it has computed", async () => {
  const own = await subject(openDuckdb);
  await own.commit(append(Array.from({ length: 5000 }, (_, id) => [id, "a"])));
  await own.engine.close();
  const batch = await (await opened(own.storage, "read")).begin([]);
  const seen: Row[] = [];
  for await (const rows of batch.read(items())) {
    seen.push(...rows);
    await own.reopen();
    await own.commit(append([[-1, "later"]]));
  }
  expect(seen.map(([id]) => id)).toEqual(Array.from({ length: 5000 }, (_, id) => id));
  await expect(sorted(batch.read(items()))).rejects.toMatchObject({ code: "SNAPSHOT_LOST" });
  expect((await outsider(own.storage)).line).toMatch(/lock/);
});

test("a writer waits for another process's reader, which sees datasets in DuckDB's own types", async () => {
  const own = await subject(openDuckdb);
  const fields = parseFields("day DATE, times MAP<STRING, STRUCT<at: TIMESTAMP>>");
  await own.commit(append([[1, [["a", [1_000_000n]]]]], { name: "Days", role: "dataset", fields }));
  await own.engine.close();
  const { child, line } = await outsider(own.storage, "SELECT day, times['a'].at FROM days");
  expect(line).toBe('[["1970-01-02","1970-01-01 00:00:01"]]');
  const opening = own.reopen();
  await expect.poll(() => existsSync(join(own.storage, "run", "duckdb.address"))).toBe(true);
  child.stdin.end();
  await opening;
  expect(await own.table("days")).toMatchObject({ rowCount: 1 });
});

test("the transaction of a client that dies is rolled back", async () => {
  const own = await subject(openDuckdb);
  await own.commit(append([[1, "a"]]));
  const script = `const socket = net.connect(JSON.parse(fs.readFileSync(process.argv[1], "utf8")).address);
    const send = (request) => {
      const [body, length] = [v8.serialize(request), Buffer.alloc(4)];
      length.writeUInt32BE(body.length);
      socket.write(Buffer.concat([length, body]));
      return events.once(socket, "data");
    };
    send({ method: "open" })
      .then(() => send({ method: "run", args: [["BEGIN", "DELETE FROM _millrace_1_items"]] }))
      .then(() => void send({ method: "run", args: [["SELECT sum(hash(range)) FROM range(10000000000000)"]] }))
      .then(() => console.log("at work"))`;
  const { child } = await started(script, join(own.storage, "run", "duckdb.address"));
  child.kill("SIGKILL");
  await own.reopen();
  expect(await own.read()).toEqual([[1, "a"]]);
});

test("a file that a killed writer had only begun is an empty store, and a damaged one is refused", async () => {
  const { root } = new Folder();
  writeFileSync(join(root, DATABASE_FILE), "");
  expect(await read(await opened(root, "read"))).toEqual([]);
  await (await opened(root, "write")).close();
  writeFileSync(join(root, DATABASE_FILE), Buffer.alloc(20_000, 7));
  for (const access of ["read", "write"] as const) {
    await expect(opened(root, access)).rejects.toMatchObject({ code: "STORAGE_CORRUPT" });
  }
});

test("after a checkpoint fails, the writer opens the file again and has lost nothing", async () => {
  const driver = await duckdbDriver({ storage: new Folder().root, access: "write" });
  onTestFinished(() => driver.close());
  const failing = await driver.connect("quick");
  await failing.run(["CREATE TABLE kept AS SELECT 1 AS id", "SET debug_checkpoint_abort = 'before_header'"]);
  await expect(failing.run(["CHECKPOINT"])).rejects.toMatchObject({ code: "STORAGE_IO_ERROR", transient: true });
  const next = await driver.connect("quick");
  expect(await next.rows("FROM kept", [INT])).toEqual([[1]]);
});
