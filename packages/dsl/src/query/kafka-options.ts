/** The servers, the credentials and the files may be `"env:NAME"`, which stands for that environment variable. */
export interface KafkaAccess {
  /** `host:port`, with commas between several. */
  readonly "kafka.bootstrap.servers": string;
  /** Default: PLAINTEXT. */
  readonly "kafka.security.protocol"?: "PLAINTEXT" | "SSL" | "SASL_PLAINTEXT" | "SASL_SSL";
  /** Default: PLAIN. */
  readonly "kafka.sasl.mechanism"?: "PLAIN" | "SCRAM-SHA-256" | "SCRAM-SHA-512";
  readonly "kafka.sasl.username"?: string | undefined;
  readonly "kafka.sasl.password"?: string | undefined;
  /** The user and the password, as Java clients take them. */
  readonly "kafka.sasl.jaas.config"?: string | undefined;
  /** A PEM file of the authorities to trust, in place of Node's. */
  readonly "kafka.ssl.truststore.location"?: string;
  readonly "kafka.ssl.truststore.type"?: "PEM";
  /** A PEM file with the client's key and certificate. */
  readonly "kafka.ssl.keystore.location"?: string;
  readonly "kafka.ssl.keystore.type"?: "PEM";
  readonly "kafka.ssl.key.password"?: string | undefined;
  readonly "kafka.client.id"?: string;
  /** Default: 10 seconds. */
  readonly "kafka.request.timeout.ms"?: number;
}

/** By topic and partition, where -2 is the earliest and -1 the latest; or the same as JSON text. */
type Offsets = Readonly<Record<string, Readonly<Record<number, number | bigint>>>> | `{${string}}`;

/** Give one of `subscribe`, `subscribePattern` and `assign`. */
interface KafkaOptions extends KafkaAccess {
  readonly subscribe?: string | readonly string[];
  /** A regular expression that a topic's whole name matches. */
  readonly subscribePattern?: string;
  /** Partitions by topic, or the same as JSON text. */
  readonly assign?: Readonly<Record<string, readonly number[]>> | `{${string}}`;
  /** Whether records that went from Kafka unread are an error, and not just a warning. Default: true. */
  readonly failOnDataLoss?: boolean;
  /** Default: true. */
  readonly includeHeaders?: boolean;
  /** Default: read_committed. */
  readonly "kafka.isolation.level"?: "read_committed" | "read_uncommitted";
  /** How soon a running flow finds new topics and partitions. Default: 5 seconds. */
  readonly "kafka.metadata.max.age.ms"?: number;
}

export interface KafkaStreamOptions extends KafkaOptions {
  /** Counts only while there is no checkpoint. Default: latest. */
  readonly startingOffsets?: "earliest" | "latest" | Offsets;
  /** The most offsets in one batch, over all partitions. */
  readonly maxOffsetsPerTrigger?: number;
}

export interface KafkaBatchOptions extends KafkaOptions {
  readonly startingOffsets?: "earliest" | Offsets;
  /** The first offsets that are left out. */
  readonly endingOffsets?: "latest" | Offsets;
}

export interface KafkaRecord {
  key: Uint8Array | null;
  value: Uint8Array | null;
  topic: string;
  partition: number;
  offset: number;
  timestamp: Date | null;
  /** 0 for the producer's time, 1 for the broker's. */
  timestampType: number;
  headers: { key: string; value: Uint8Array | null }[] | null;
}

/** What a row that was decoded by a schema has besides, when it is selected. */
export interface KafkaColumns {
  _metadata: KafkaRecord;
}
