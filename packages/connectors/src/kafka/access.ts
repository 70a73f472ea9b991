import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf, type Origin } from "@millrace/plan";
import type { Broker, ConnectionOptions, SASLOptions } from "@platformatic/kafka";
import { isReference, refuseSecretInSql, resolved, SECRET } from "../environment.ts";
import { invalidOption, NAME, type OptionValues, oneOf, wholeNumber } from "../options.ts";

/** The options that say how to reach a cluster, for a source and for a sink. */
export const ACCESS_OPTIONS = {
  "kafka.bootstrap.servers": NAME,
  "kafka.client.id": NAME,
  "kafka.request.timeout.ms": wholeNumber(100),
  "kafka.security.protocol": oneOf("PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL"),
  "kafka.sasl.mechanism": oneOf("PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"),
  "kafka.sasl.username": NAME,
  "kafka.sasl.password": SECRET,
  "kafka.sasl.jaas.config": SECRET,
  "kafka.ssl.truststore.type": oneOf("PEM"),
  "kafka.ssl.truststore.location": NAME,
  "kafka.ssl.keystore.type": oneOf("PEM"),
  "kafka.ssl.keystore.location": NAME,
  "kafka.ssl.key.password": SECRET,
};

export const ACCESS_ALIASES = { bootstrapServers: "kafka.bootstrap.servers" };

export type AccessOptions = OptionValues<typeof ACCESS_OPTIONS>;

/** What a connection needs, with the environment and the certificates read. */
export interface Access {
  readonly brokers: readonly Broker[];
  readonly clientId: string;
  readonly connection: ConnectionOptions;
}

const CONNECT_TIMEOUT_MS = 5000;

export function requestTimeoutOf(options: AccessOptions): number {
  return options["kafka.request.timeout.ms"] ?? 10_000;
}

/** Refuses what can be seen to be wrong without the environment. */
export function checkAccess(options: AccessOptions, origin: Origin | undefined): void {
  const servers = options["kafka.bootstrap.servers"] ?? "";
  if (!isReference(servers)) brokersOf(servers);
  const protocol = options["kafka.security.protocol"] ?? "PLAINTEXT";
  for (const name of Object.keys(options)) {
    const layer = /^kafka\.(sasl|ssl)\./.exec(name)?.[1]?.toUpperCase();
    if (layer === undefined || protocol.includes(layer)) continue;
    throw invalidOption(name, `has no effect under ${protocol}`, `Set "kafka.security.protocol" to one with ${layer}.`);
  }
  for (const name of ["kafka.sasl.password", "kafka.sasl.jaas.config", "kafka.ssl.key.password"] as const) {
    refuseSecretInSql(name, options[name], origin);
  }
  const pair = [options["kafka.sasl.username"], options["kafka.sasl.password"]].filter(Boolean).length;
  if (protocol.includes("SASL") && pair !== (options["kafka.sasl.jaas.config"] ? 0 : 2)) {
    const hint = 'Give either "kafka.sasl.username" and "kafka.sasl.password", or "kafka.sasl.jaas.config".';
    throw invalidOption("kafka.security.protocol", "needs one user and password", hint);
  }
}

export function accessOf(options: AccessOptions, root: string): Access {
  const protocol = options["kafka.security.protocol"] ?? "PLAINTEXT";
  const pem = (name: "kafka.ssl.truststore.location" | "kafka.ssl.keystore.location"): string | undefined => {
    const path = resolved(options[name]);
    return path === undefined ? undefined : readPem(name, resolve(root, path));
  };
  const [ca, key] = [pem("kafka.ssl.truststore.location"), pem("kafka.ssl.keystore.location")];
  const passphrase = resolved(options["kafka.ssl.key.password"]);
  const requestTimeout = requestTimeoutOf(options);
  return {
    brokers: brokersOf(resolved(options["kafka.bootstrap.servers"] ?? "")),
    clientId: options["kafka.client.id"] ?? "millrace",
    connection: {
      connectTimeout: Math.max(CONNECT_TIMEOUT_MS, requestTimeout / 2),
      requestTimeout,
      ...(protocol.includes("SSL") && { tls: { ca, key, cert: key, passphrase } }),
      ...(protocol.includes("SASL") && { sasl: saslOf(options) }),
    },
  };
}

function brokersOf(servers: string): Broker[] {
  return servers.split(",").map((server) => {
    const [, bracketed, name, port] = /^(?:\w+:\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d+)$/i.exec(server.trim()) ?? [];
    const host = bracketed ?? name;
    if (host !== undefined && Number(port) > 0 && Number(port) < 65_536) return { host, port: Number(port) };
    throw invalidOption("kafka.bootstrap.servers", "must list brokers", 'Write "host:port", with commas between.');
  });
}

function readPem(option: string, path: string): string {
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch (error) {
    throw invalidOption(option, `names a file that can't be read (${messageOf(error)})`, "Give a PEM file.");
  }
  if (text.includes("-----BEGIN ")) return text;
  throw invalidOption(option, "names a file that isn't PEM", "Export a JKS or PKCS #12 store as PEM.");
}

function saslOf(options: AccessOptions): SASLOptions {
  const jaas = resolved(options["kafka.sasl.jaas.config"]) ?? "";
  const credential = (name: "username" | "password"): string => {
    const quoted = new RegExp(String.raw`\b${name}\s*=\s*(["'])((?:\\.|(?!\1)[^\\])*)\1`).exec(jaas)?.[2];
    const value = resolved(options[`kafka.sasl.${name}`]) ?? quoted?.replace(/\\(.)/g, "$1");
    if (value !== undefined) return value;
    throw invalidOption("kafka.sasl.jaas.config", `has no ${name}`, `Add ${name}="…" to it.`);
  };
  const mechanism = options["kafka.sasl.mechanism"] ?? "PLAIN";
  return { mechanism, username: credential("username"), password: credential("password") };
}
