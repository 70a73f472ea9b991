import { cpSync, statSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { ENGINES } from "../../../test/engines.ts";
import { json, launch, run } from "../../../test/support/command.ts";
import { Folder } from "../../../test/support/folder.ts";
import { SQL_PROJECT } from "./projects.ts";

const REFRESHED = /total: (incremental|recompute)/;

describe.each(ENGINES)("on $name", ({ name: engine }) => {
  const project = (settings = {}) =>
    new Folder({ ...SQL_PROJECT, "pipeline.json": JSON.stringify({ engine, ...settings }) });

  test.each(["SIGINT", "SIGTERM"] as const)(
    "a continuous update takes files as they come, and %s stops it cleanly",
    async (signal) => {
      const folder = project({ continuous: true });
      const update = launch(folder, "update", "--json");
      const follower = launch(folder, "events", "--follow", "total");
      await update.saw(REFRESHED);
      folder.write({ "in/2.csv": "n\n10\n" });
      await follower.saw(REFRESHED, 2);
      expect(await json(folder, "query", "SELECT * FROM total")).toEqual([{ total: 13 }]);
      const { code, stdout } = await update.kill(signal);
      expect([code, JSON.parse(stdout).state]).toEqual([0, "COMPLETED"]);
      expect((await follower.kill(signal)).code).toBe(0);
    },
  );

  test("a second update exits 3 and names the holder, and a killed holder leaves no lock", async () => {
    const folder = project();
    const daemon = launch(folder, "daemon");
    await daemon.saw(REFRESHED);
    expect(await run(folder, "update")).toMatchObject({
      code: 3,
      stderr: expect.stringContaining(`A daemon (process ${daemon.pid},`),
    });
    expect(statSync(folder.path(".pipeline/run")).mode & 0o777).toBe(0o700);
    await daemon.kill("SIGKILL");
    expect((await json(folder, "status")).holder).toBeNull();
    expect(await json(folder, "stop")).toEqual({ stopped: null });
    expect((await json(folder, "update")).state).toBe("COMPLETED");
  });

  test("a detached daemon runs until it is stopped, also where its path is too long for a socket", async () => {
    const folder = project({ storage: "s".repeat(120) });
    const { pid } = await json(folder, "daemon", "--detach");
    onTestFinished(async () => void (await run(folder, "stop")));
    expect((await run(folder, "daemon", "--detach")).code).toBe(3);
    await launch(folder, "events", "--follow").saw(REFRESHED);
    const status = await json(folder, "status");
    expect(status.holder).toMatchObject({ pid, activity: "daemon" });
    expect(status.tables[0]).toMatchObject({ name: "numbers", rows: 2 });
    expect((await json(folder, "stop")).stopped.pid).toBe(pid);
    folder.write({ "in/2.csv": "n\n10\n" });
    expect((await run(folder, "status")).stdout).toMatch(/nothing is running[^$]*numbers +BEHIND +2 .* 1 file/);
  });

  test("an edit is reloaded, and a broken one leaves the old graph running", async () => {
    const folder = project();
    const daemon = launch(folder, "daemon");
    await daemon.saw(REFRESHED);
    folder.write({
      "transformations/more/twice.sql": "CREATE MATERIALIZED VIEW twice AS SELECT 2 * totl AS n FROM total",
    });
    await daemon.saw(/UNKNOWN_COLUMN in the edit/);
    folder.write({ "in/2.csv": "n\n10\n" });
    await daemon.saw(REFRESHED, 2);
    folder.write({
      "transformations/more/twice.sql": "CREATE MATERIALIZED VIEW twice AS SELECT 2 * total AS n FROM total",
    });
    await daemon.saw(/twice: recompute/);
    expect(await json(folder, "query", "SELECT * FROM twice")).toEqual([{ n: 26 }]);
    folder.remove("transformations/more");
    await daemon.saw(/DATASET_INACTIVE/);
    expect((await daemon.kill("SIGTERM")).code).toBe(0);
    expect(await json(folder, "drop", "twice")).toEqual({ dropped: "twice", rows: 1 });
  });
});

test("a detached daemon with broken definitions fails in the foreground", async () => {
  const folder = new Folder({ "transformations/a.sql": "CREATE MATERIALIZED VIEW a AS SELECT * FROM b" });
  expect(await run(folder, "daemon", "--detach")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("UNKNOWN_DATASET"),
  });
});

test("a daemon is reached despite broken settings, and not from a copy of its project", async () => {
  const [folder, copy] = [new Folder(SQL_PROJECT), new Folder()];
  const daemon = launch(folder, "daemon");
  await daemon.saw(REFRESHED);
  cpSync(folder.root, copy.root, { recursive: true, filter: (path) => !path.endsWith(".sock") });
  expect(await json(copy, "stop")).toEqual({ stopped: null });
  folder.write({ "pipeline.json": '{ "engin": ' });
  expect((await json(folder, "stop")).stopped.pid).toBe(daemon.pid);
});

test("a daemon whose storage is deleted fails", async () => {
  const folder = new Folder(SQL_PROJECT);
  const daemon = launch(folder, "daemon");
  await daemon.saw(REFRESHED);
  folder.remove(".pipeline");
  expect(await daemon.finished).toMatchObject({ code: 1, stderr: expect.stringContaining("STORAGE_REMOVED") });
});
