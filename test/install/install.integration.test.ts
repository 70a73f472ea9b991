import { spawnSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ORDERS, SHOP } from "../../apps/cli/test/projects.ts";
import { REPOSITORY } from "../support/command.ts";
import { Folder } from "../support/folder.ts";

const nodePrefix = dirname(dirname(process.execPath));
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
  ),
  ...(existsSync(join(nodePrefix, "include/node/node.h")) && { npm_config_nodedir: nodePrefix }),
  // better-sqlite3 is compiled where no prebuilt binary can be reached, and unoptimized that takes a tenth of the time.
  CFLAGS: "-O0",
  CXXFLAGS: "-O0",
  JOBS: "max",
};

function shell(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}:\n${stdout}\n${stderr}`);
  return stdout;
}

/** The working tree's files, committed to a repository of their own. */
function snapshot() {
  const { root } = new Folder();
  for (const file of shell(REPOSITORY, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  )) {
    if (file && existsSync(join(REPOSITORY, file))) cpSync(join(REPOSITORY, file), join(root, file));
  }
  shell(root, "git", "init", "--quiet");
  shell(root, "git", "add", ".");
  shell(
    root,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "-m",
    "Snapshot",
  );
  return root;
}

const PACKAGES = {
  "npm pack"() {
    const [source, { root }] = [snapshot(), new Folder()];
    // A copy is packed, since packing rebuilds dist/, which other tests are running.
    shell(source, "ln", "-s", join(REPOSITORY, "node_modules"));
    return join(
      root,
      shell(source, "npm", "pack", "--silent", "--pack-destination", root).trim().split("\n").at(-1) ?? "",
    );
  },
  "a git URL": () => `git+${pathToFileURL(snapshot())}`,
};

test.each(Object.entries(PACKAGES))(
  "installed from %s, the command, the library and the types work",
  (_, packageSpec) => {
    const compilerOptions = {
      strict: true,
      module: "nodenext",
      target: "es2022",
      noEmit: true,
      allowImportingTsExtensions: true,
    };
    const { root } = new Folder({
      "package.json": JSON.stringify({ name: "user", private: true, type: "module" }),
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "transformations/shop.ts": SHOP,
      "data/orders/1.csv": ORDERS,
      "types.ts": `import { read, type RowOf } from "millrace";
      import { large, Shop } from "./transformations/shop.ts";
      export const row: RowOf<typeof large> = { id: 1, initial: "a" };
      // @ts-expect-error
      read(Shop.revenue).select("totl");`,
      "app.js": `import { openPipeline } from "millrace";
      const pipeline = await openPipeline();
      console.log(JSON.stringify(await pipeline.query("SELECT * FROM large")));`,
    });
    shell(root, "npm", "install", "--no-audit", "--no-fund", packageSpec());
    expect(JSON.parse(shell(root, "npx", "pipeline", "update", "--mode", "triggered", "--json")).state).toBe(
      "COMPLETED",
    );
    expect(JSON.parse(shell(root, process.execPath, "app.js"))).toEqual([{ id: 1, initial: "a" }]);
    expect(shell(root, join(REPOSITORY, "node_modules/.bin/tsc"))).toBe("");
  },
);
