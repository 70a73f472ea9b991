import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ENGINES } from "../engines.ts";
import { COMMAND, json } from "../support/command.ts";
import { open } from "../support/embedded.ts";
import { Folder } from "../support/folder.ts";
import { contentsOf, DEFINITIONS, inputFile } from "./workload.ts";

test.each(ENGINES)(
  "when the system refuses to let files grow, $name fails clearly and later carries on",
  async ({ name: engine }) => {
    const settings = { engine, configuration: { "pipelines.maxFlowRetryAttempts": 0 } };
    const files = Object.assign(
      { "transformations/a.sql": DEFINITIONS, "pipeline.json": JSON.stringify(settings) },
      ...Array.from({ length: 30 }, (_, number) => inputFile(number)),
    );
    const [cramped, roomy] = [new Folder(files), new Folder(files)];
    for (const blocks of [8, 100, 300]) {
      const script = `ulimit -f ${blocks}; trap '' XFSZ; exec "$@"`;
      const { status, stderr } = spawnSync("sh", ["-c", script, "sh", process.execPath, COMMAND, "update"], {
        cwd: cramped.root,
        encoding: "utf8",
      });
      expect([status, stderr]).toEqual([1, expect.stringMatching(/error (STORAGE|DISK)_/)]);
    }
    for (const folder of [cramped, roomy]) await json(folder, "update");
    expect(await contentsOf(await open(cramped))).toEqual(await contentsOf(await open(roomy)));
  },
);
