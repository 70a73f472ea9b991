// Installs the dependencies and builds dist/, each only when it is out of date. It needs nothing but Node.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const nodePrefix = dirname(dirname(process.execPath));
const env = {
  // Where no prebuilt better-sqlite3 can be reached it is compiled, and Node's own headers save a download.
  ...(existsSync(join(nodePrefix, "include", "node", "node.h")) && { npm_config_nodedir: nodePrefix }),
  JOBS: "max",
  TURBO_TELEMETRY_DISABLED: "1",
  TURBO_NO_UPDATE_NOTIFIER: "1",
  ...process.env,
  PATH: [join(root, "node_modules", ".bin"), process.env.PATH].join(delimiter),
};

/** Output goes to stderr, which keeps stdout for the job that follows. */
function run(command, output = process.stderr) {
  const result = spawnSync(command, { cwd: root, env, shell: true, stdio: ["ignore", output, output] });
  if (result.status === 0) return;
  process.stderr.write(`${result.stdout ?? ""}${result.stderr ?? ""}Set-up failed at: ${command}\n`);
  process.exit(result.status ?? 1);
}

const stampFile = join(root, "node_modules", ".installed");
const lockfile = readFileSync(join(root, "pnpm-lock.yaml"));
const stamp = createHash("sha256").update(lockfile).update(process.versions.modules).digest("hex");
if (!existsSync(stampFile) || readFileSync(stampFile, "utf8") !== stamp) {
  const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  run(`npx --yes ${packageManager} install --frozen-lockfile --config.confirmModulesPurge=false`);
  writeFileSync(stampFile, stamp);
}
run("turbo run bundle", "pipe");
