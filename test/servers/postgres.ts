import { randomBytes } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { chmod, chown, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execute, freePorts, LOOPBACK, makeCertificate, ServerProcess } from "./local-server.ts";

export interface PostgresServer {
  /** With the user, who owns everything, and without the password. */
  readonly url: string;
  readonly password: string;
  /** The PEM file of the server's certificate. TLS is offered, and not required. */
  readonly certificate: string;
  /** Stops the server, keeping its data and its port for `resume`. */
  halt(): Promise<void>;
  resume(): Promise<void>;
  /** Stops it, and deletes its data. */
  stop(): Promise<void>;
}

/** Where Debian puts each version. */
const VERSIONS = "/usr/lib/postgresql";

/** A new cluster on loopback. PostgreSQL is installed through apt if it is missing. */
export async function startPostgres(): Promise<PostgresServer> {
  const programs = installed() ?? (await install());
  const folder = await mkdtemp(join(tmpdir(), "millrace-postgres-"));
  const [data, passwordFile] = [join(folder, "data"), join(folder, "password")];
  const password = randomBytes(12).toString("hex");
  await writeFile(passwordFile, password);
  const { certificate, key } = await makeCertificate(folder);
  await chmod(key, 0o600);
  const account = await unprivilegedAccount();
  if (account) for (const path of [folder, passwordFile, certificate, key]) await chown(path, account.uid, account.gid);
  const options = { ...account, cwd: folder };
  const flags = "--username=owner --auth=scram-sha-256 --encoding=UTF8 --locale=C --no-sync".split(" ");
  await execute(join(programs, "initdb"), [...flags, `--pwfile=${passwordFile}`, data], options);
  const [port] = await freePorts(1);
  const settings = Object.entries({
    listen_addresses: LOOPBACK,
    port,
    unix_socket_directories: "",
    fsync: "off",
    max_prepared_transactions: 2,
    ssl: "on",
    ssl_cert_file: certificate,
    ssl_key_file: key,
    // Unusual on purpose: a client must not depend on the server's habits.
    timezone: "Asia/Kolkata",
    datestyle: "SQL,DMY",
  }).map(([name, value]) => `--${name}=${value}`);
  const server = new ServerProcess([join(programs, "postgres"), "-D", data, ...settings], /ready to accept/, options);
  await server.start();
  return {
    url: `postgres://owner@${LOOPBACK}:${port}/postgres`,
    password,
    certificate,
    halt: () => server.stop("SIGINT"),
    resume: () => server.start(),
    async stop() {
      await server.stop("SIGINT");
      await rm(folder, { recursive: true, force: true });
    },
  };
}

function installed(): string | undefined {
  return (existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
    .sort((left, right) => Number(right) - Number(left))
    .map((version) => join(VERSIONS, version, "bin"))
    .find((folder) => existsSync(join(folder, "initdb")));
}

async function install(): Promise<string> {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const apt = (...args: string[]) => execute("apt-get", ["-qq", "-o", "DPkg::Lock::Timeout=300", ...args], { env });
  const cause = await apt("update")
    .then(() => apt("install", "-y", "--no-install-recommends", "postgresql"))
    .catch((error: unknown) => error);
  const programs = installed();
  if (programs) return programs;
  throw new Error('The tests against PostgreSQL need it in place: run "apt-get install postgresql" as root.', {
    cause,
  });
}

/** PostgreSQL refuses to run as root, so root runs it under the account that Debian's package makes for it. */
async function unprivilegedAccount(): Promise<{ uid: number; gid: number } | undefined> {
  if (process.getuid?.() !== 0) return undefined;
  const id = async (flag: string) => Number((await execute("id", [flag, "postgres"])).stdout);
  return { uid: await id("-u"), gid: await id("-g") };
}
