import { cpus, totalmem } from "node:os";
import { fairness } from "./fairness.ts";
import { firstLoad } from "./first-load.ts";
import { idle } from "./idle.ts";
import { incremental } from "./incremental.ts";
import { largeFile } from "./large-file.ts";
import { soak } from "./soak.ts";
import { state } from "./state.ts";

/** Each takes the arguments after its name. */
const BENCHMARKS: Readonly<Record<string, (args: readonly string[]) => Promise<void>>> = {
  fairness,
  idle,
  soak,
  state,
  "first-load": firstLoad,
  incremental,
  "large-file": largeFile,
};

const [name = "", ...args] = process.argv.slice(2);
const benchmark = BENCHMARKS[name];
if (benchmark) {
  console.log(
    `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
  );
  await benchmark(args);
} else {
  console.error(`Usage: npm run bench -- ${Object.keys(BENCHMARKS).join("|")}`);
  process.exitCode = 2;
}
