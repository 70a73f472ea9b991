import { setTimeout as delay } from "node:timers/promises";
import { expect, test } from "vitest";
import { ENGINES } from "../engines.ts";
import { json, launch } from "../support/command.ts";
import { open } from "../support/embedded.ts";
import { Folder } from "../support/folder.ts";
import { contentsOf, DEFINITIONS, inputFile, randomNumbers } from "./workload.ts";

const KILLS = Number(process.env.MILLRACE_KILLS ?? 50);

test.each(ENGINES)(
  `after ${KILLS} SIGKILLs on $name, every table equals an uninterrupted run's`,
  async ({ name: engine }) => {
    const settings = { engine, configuration: { "pipelines.trigger.interval": "0s" } };
    const project = { "transformations/a.sql": DEFINITIONS, "pipeline.json": JSON.stringify(settings) };
    const [killed, calm] = [new Folder(project), new Folder(project)];
    const random = randomNumbers(2024);
    let files = 0;
    const arrive = () => {
      const file = inputFile(files++);
      for (const folder of [killed, calm]) folder.write(file);
    };
    let killsAtWork = 0;
    for (let kill = 0; kill < KILLS; kill++) {
      arrive();
      const running = launch(killed, ...(kill % 4 === 0 ? ["update"] : ["daemon"]));
      // Start-up takes most of a short life, so most kills are timed from a later landmark.
      await running.saw(kill % 10 === 0 ? /^/ : kill % 2 === 0 ? /update started/ : /bronze: append/);
      for (let step = random(8); step >= 0; step--) {
        arrive();
        await delay(random(60));
      }
      const { stderr } = await running.kill("SIGKILL");
      expect(stderr).not.toMatch(/^error/m);
      if (stderr.includes(": append") && !stderr.includes("update completed")) killsAtWork++;
    }
    expect(killsAtWork).toBeGreaterThan(KILLS / 3);
    for (const folder of [killed, calm]) await json(folder, "update");
    const expected = await contentsOf(await open(calm));
    expect(expected.bronze).toHaveLength(files * 40);
    expect(await contentsOf(await open(killed))).toEqual(expected);
  },
  KILLS * 10_000,
);
