import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { ConnectionOptions } from "node:tls";
import { messageOf, type Origin } from "@millrace/plan";
import type { ClientConfig } from "pg";
import { isReference, refuseSecretInSql, resolved, SECRET } from "../../environment.ts";
import { invalidOption, NAME, type OptionValues } from "../../options.ts";

/** The options that say how to reach a server, for a source and for a sink. */
export const ACCESS_OPTIONS = { url: SECRET, user: NAME, password: SECRET };

export type AccessOptions = OptionValues<typeof ACCESS_OPTIONS>;

interface Address {
  readonly host: string;
  readonly port: number;
  readonly database: string;
  readonly user: string;
  readonly password: string;
  readonly parameters: URLSearchParams;
}

const FORM = "Write postgres://user@host:5432/database, with any special character percent-encoded.";
const PARAMETERS = ["user", "password", "sslmode", "sslrootcert", "sslcert", "sslkey"];
const SSL_MODES = ["disable", "require", "verify-ca", "verify-full"];
const CONNECT_TIMEOUT_MS = 5000;
const KEEP_ALIVE_MS = 10_000;

/** Refuses what can be seen to be wrong without the environment. */
export function checkAccess({ url, password }: AccessOptions, origin: Origin | undefined): void {
  if (url === undefined) throw invalidOption("url", "is missing", FORM);
  refuseSecretInSql("password", password, origin);
  if (!isReference(url) && addressOf(url).password) refuseSecretInSql("url", url, origin);
}

/** The server and the database, or the variable that names them. */
export function placeOf({ url = "" }: AccessOptions): string {
  if (isReference(url)) return url;
  const { host, port, database } = addressOf(url);
  return `${host}:${port}/${database}`;
}

export function configOf(options: AccessOptions, root: string): ClientConfig {
  const { parameters, user, password, ...server } = addressOf(resolved(options.url ?? ""));
  return {
    ...server,
    user: resolved(options.user) ?? user,
    password: resolved(options.password) ?? password,
    ssl: tlsOf(parameters, server.host, root),
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
  };
}

/** No message shows any part of the text: in one that is malformed, any part may be the password. */
function addressOf(text: string): Address {
  const bare = text.replace(/^jdbc:/, "");
  const url = /^postgres(ql)?:\/\/[^/?#]+(\/[^@#]*)?$/.test(bare) && URL.canParse(bare) ? new URL(bare) : undefined;
  if (!url) throw invalidOption("url", "isn't a PostgreSQL address", FORM);
  const parameters = url.searchParams;
  if ([...parameters.keys()].some((name) => !PARAMETERS.includes(name))) {
    throw invalidOption("url", "has a parameter that isn't supported", `It may have ${PARAMETERS.join(", ")}.`);
  }
  if (!SSL_MODES.includes(parameters.get("sslmode") ?? "disable")) {
    throw invalidOption("url", "has an sslmode that isn't supported", `Use one of ${SSL_MODES.join(", ")}.`);
  }
  try {
    return {
      host: decodeURIComponent(url.hostname).replace(/^\[(.*)\]$/, "$1"),
      port: Number(url.port || 5432),
      database: decodeURIComponent(url.pathname.slice(1)),
      user: parameters.get("user") ?? decodeURIComponent(url.username),
      password: parameters.get("password") ?? decodeURIComponent(url.password),
      parameters,
    };
  } catch {
    throw invalidOption("url", "has a % that encodes nothing", FORM);
  }
}

/** The modes mean what they do in libpq. */
function tlsOf(parameters: URLSearchParams, host: string, root: string): ConnectionOptions | false {
  const hasFiles = ["sslrootcert", "sslcert", "sslkey"].some((name) => parameters.has(name));
  const mode = parameters.get("sslmode") ?? (hasFiles ? "verify-full" : "disable");
  if (mode === "disable") return false;
  const [ca, cert, key] = ["sslrootcert", "sslcert", "sslkey"].map((name) => {
    const path = parameters.get(name);
    try {
      return path === null ? undefined : readFileSync(resolve(root, path));
    } catch (error) {
      throw invalidOption("url", `has an ${name} that can't be read (${messageOf(error)})`, "Give a PEM file.");
    }
  });
  const anyName = mode === "verify-full" ? {} : { checkServerIdentity: (): undefined => undefined };
  return { host, ca, cert, key, rejectUnauthorized: mode !== "require" || ca !== undefined, ...anyName };
}
