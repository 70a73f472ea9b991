import { type ChildProcess, execFile, type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";

export const execute = promisify(execFile);

export const LOOPBACK = "127.0.0.1";

/** Distinct ports that were free a moment ago. */
export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const addresses = servers.map((server) => server.address());
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return addresses.flatMap((address) => (typeof address === "object" && address ? [address.port] : []));
}

/** A self-signed certificate for the loopback address, and its key, as PEM files. */
export async function makeCertificate(folder: string): Promise<{ certificate: string; key: string }> {
  const [certificate, key] = [join(folder, "certificate.pem"), join(folder, "key.pem")];
  const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:${LOOPBACK}`;
  await execute("openssl", [...request.split(" "), "-keyout", key, "-out", certificate]);
  return { certificate, key };
}

/** A server's process, which can be stopped and started again. It is ready once its output matches. */
export class ServerProcess {
  #child: ChildProcess | undefined;

  constructor(
    private readonly command: readonly [program: string, ...args: string[]],
    private readonly ready: RegExp,
    private readonly options: SpawnOptions = {},
  ) {}

  async start(): Promise<void> {
    if (this.#child) return;
    const [program, ...args] = this.command;
    const child = spawn(program, args, { ...this.options, stdio: ["ignore", "pipe", "pipe"] });
    const kill = () => child.kill("SIGKILL");
    process.once("exit", kill);
    this.#child = child;
    await new Promise<void>((resolve, reject) => {
      let tail = "";
      const hear = (text: string) => {
        if (this.ready.test(tail + text)) resolve();
        tail = (tail + text).slice(-4000);
      };
      for (const stream of [child.stdout, child.stderr]) stream?.setEncoding("utf8").on("data", hear);
      child.once("error", reject).once("close", () => {
        process.off("exit", kill);
        this.#child = undefined;
        reject(new Error(`${program} ended before it was ready:\n${tail}`));
      });
    });
  }

  async stop(signal: NodeJS.Signals): Promise<void> {
    if (!this.#child) return;
    const closed = once(this.#child, "close");
    this.#child.kill(signal);
    await closed;
  }
}
