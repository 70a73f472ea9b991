import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

export const SPARK_VERSION = "4.1.4";

/** Whether tests are to store what Spark answers, where they would otherwise check it against what is stored. */
export const REWRITE_RECORDINGS = process.env.MILLRACE_RECORD === "1";

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
const execute = promisify(execFile);

/** The Python of a virtual environment that has pyspark, which is installed into the user's cache on first use. */
export async function sparkPython(): Promise<string> {
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", "java") : "java";
  await requireProgram(java, "-version", "Java 17 or 21");
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  const folder = join(cache, "millrace", `pyspark-${SPARK_VERSION}`);
  if (!existsSync(pythonIn(folder))) await install(folder);
  return pythonIn(folder);
}

/** The environment for a process that starts Spark: on loopback, in UTC, and blind to any other Spark on the machine. */
export function sparkEnvironment(python: string): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PY)?SPARK_|^PYTHONPATH$/.test(name));
  return {
    ...Object.fromEntries(inherited),
    PYSPARK_PYTHON: python,
    PYSPARK_DRIVER_PYTHON: python,
    PYTHONDONTWRITEBYTECODE: "1",
    PYTHONUTF8: "1",
    SPARK_LOCAL_IP: "127.0.0.1",
    TZ: "UTC",
  };
}

/** Runs a pyspark script in a folder of its own, with `input` on its standard input. Gives its standard output. */
export async function runSparkScript(script: string, input: string): Promise<string> {
  const python = await sparkPython();
  const cwd = await mkdtemp(join(tmpdir(), "millrace-spark-"));
  try {
    const running = execute(python, [script], { cwd, env: sparkEnvironment(python), maxBuffer: MAX_OUTPUT_BYTES });
    // A script that dies early closes the pipe; its exit status and its own message say why.
    running.child.stdin?.on("error", () => undefined).end(input);
    return (await running).stdout;
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}

/** Builds beside the folder and then renames, so that an interrupted or concurrent install is never half seen. */
async function install(folder: string): Promise<void> {
  await requireProgram("python3", "--version", "Python 3.10 or later");
  await mkdir(dirname(folder), { recursive: true });
  const draft = await mkdtemp(`${folder}-draft-`);
  try {
    await execute("python3", ["-m", "venv", draft]);
    await execute(pythonIn(draft), ["-m", "pip", "install", "--quiet", `pyspark==${SPARK_VERSION}`]);
    await rename(draft, folder).catch((error: unknown) => {
      if (!existsSync(pythonIn(folder))) throw error;
    });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

async function requireProgram(program: string, versionFlag: string, requirement: string): Promise<void> {
  try {
    await execute(program, [versionFlag]);
  } catch (cause) {
    throw new Error(`The tests against Spark need ${requirement}, and "${program}" could not be run.`, { cause });
  }
}

function pythonIn(environment: string): string {
  return join(environment, "bin", "python");
}
