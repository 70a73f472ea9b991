import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { execute, freePorts, LOOPBACK, makeCertificate, ServerProcess } from "./local-server.ts";

export const KAFKA_VERSION = "4.1.1";

export interface KafkaServer {
  /** The address that needs neither TLS nor a password. */
  readonly plain: string;
  /** TLS, then SASL by PLAIN or either SCRAM. */
  readonly sasl: string;
  /** TLS with a client certificate. */
  readonly mutual: string;
  readonly user: string;
  readonly password: string;
  /** PEM files: the broker's certificate, and one with a key that the broker trusts. */
  readonly truststore: string;
  readonly keystore: string;
  /** Runs a Java source file with Kafka's own client on its class path, and gives its output. */
  runJava(file: string, ...args: string[]): Promise<string>;
  /** Stops the broker, keeping its data and its ports for `resume`. */
  halt(signal?: "SIGTERM" | "SIGKILL"): Promise<void>;
  resume(): Promise<void>;
  /** Stops it, and deletes its data. */
  stop(): Promise<void>;
}

const JAVA = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", "java") : "java";

/** One broker in KRaft mode, on loopback. It is installed into the user's cache on first use. */
export async function startKafka(): Promise<KafkaServer> {
  const java = ["-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", join(await libraries(), "*")];
  const folder = await mkdtemp(join(tmpdir(), "millrace-kafka-"));
  const [plain = "", sasl = "", mutual = "", controller] = (await freePorts(4)).map((port) => `${LOOPBACK}:${port}`);
  const [user, password] = ["reader", randomBytes(12).toString("hex")];
  const { certificate: truststore, key } = await makeCertificate(folder);
  const [keystore, settings] = [join(folder, "keystore.pem"), join(folder, "server.properties")];
  await writeFile(keystore, [await readFile(key), await readFile(truststore)]);
  const listeners = `PLAINTEXT://${plain},SASL_SSL://${sasl},SSL://${mutual}`;
  const login = "org.apache.kafka.common.security";
  await writeFile(
    settings,
    `process.roles=broker,controller
    node.id=1
    log.dirs=${join(folder, "data")}
    listeners=${listeners},CONTROLLER://${controller}
    advertised.listeners=${listeners}
    listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,SSL:SSL,CONTROLLER:PLAINTEXT
    controller.listener.names=CONTROLLER
    controller.quorum.voters=1@${controller}
    broker.heartbeat.interval.ms=500
    broker.session.timeout.ms=4000
    offsets.topic.replication.factor=1
    offsets.topic.num.partitions=1
    transaction.state.log.replication.factor=1
    transaction.state.log.min.isr=1
    transaction.state.log.num.partitions=1
    auto.create.topics.enable=false
    log.cleaner.backoff.ms=200
    log.cleaner.dedupe.buffer.size=4194304
    ssl.keystore.type=PEM
    ssl.keystore.location=${keystore}
    ssl.truststore.type=PEM
    ssl.truststore.location=${truststore}
    listener.name.ssl.ssl.client.auth=required
    sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256,SCRAM-SHA-512
    listener.name.sasl_ssl.plain.sasl.jaas.config=${login}.plain.PlainLoginModule required user_${user}="${password}";
    listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config=${login}.scram.ScramLoginModule required;
    listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config=${login}.scram.ScramLoginModule required;`,
  );
  const accounts = [256, 512].flatMap((bits) => ["-S", `SCRAM-SHA-${bits}=[name=${user},password=${password}]`]);
  const cluster = `--cluster-id=${randomBytes(16).toString("base64url")}`;
  await execute(JAVA, [...java, "kafka.tools.StorageTool", "format", cluster, "-c", settings, ...accounts]);
  const broker = new ServerProcess([JAVA, ...java, "kafka.Kafka", settings], /Kafka Server started/);
  await broker.start();
  return {
    ...{ plain, sasl, mutual, user, password, truststore, keystore },
    runJava: async (...args) => (await execute(JAVA, [...java, ...args], { maxBuffer: 2 ** 28 })).stdout,
    halt: (signal = "SIGTERM") => broker.stop(signal),
    resume: () => broker.start(),
    async stop() {
      await broker.stop("SIGKILL");
      await rm(folder, { recursive: true, force: true });
    },
  };
}

async function libraries(): Promise<string> {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "millrace", `kafka-${KAFKA_VERSION}`);
  if (!existsSync(folder)) await install(folder);
  return join(folder, "libs");
}

/** Builds beside the folder and then renames, so that an interrupted or concurrent install is never half seen. */
async function install(folder: string): Promise<void> {
  await execute("mvn", ["--version"]).catch((cause: unknown) => {
    throw new Error('The tests against Kafka need Java 17 or later and Maven, and "mvn" could not be run.', { cause });
  });
  await mkdir(dirname(folder), { recursive: true });
  const draft = await mkdtemp(`${folder}-draft-`);
  const named = (group: string, artifact: string, version: string) =>
    `<groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;
  try {
    await writeFile(
      join(draft, "pom.xml"),
      `<project><modelVersion>4.0.0</modelVersion>${named("millrace", "broker", "1")}<dependencies>
        <dependency>${named("org.apache.kafka", "kafka_2.13", KAFKA_VERSION)}</dependency>
        <dependency>${named("org.slf4j", "slf4j-simple", "1.7.36")}</dependency>
      </dependencies></project>`,
    );
    await execute("mvn", ["-B", "-q", "dependency:copy-dependencies", "-DoutputDirectory=libs"], { cwd: draft });
    await rename(draft, folder).catch((error: unknown) => {
      if (!existsSync(folder)) throw error;
    });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
