import { MillraceError, present } from "@millrace/plan";
import { byTopic, type Cluster, partitionKey, type TopicPartition } from "./cluster.ts";
import { assignmentOf, EARLIEST, type KafkaOptions, LATEST } from "./source-options.ts";

/** The offsets that a partition holds. */
export interface Extent extends TopicPartition {
  readonly topicId: string;
  readonly earliest: bigint;
  /** Where what may be read ends: under read_committed, at the oldest open transaction. */
  readonly end: bigint;
  /** Where all that is written ends. */
  readonly head: bigint;
}

const UNCOMMITTED = 0;
const COMMITTED = 1;

export function isolationOf(options: KafkaOptions): number {
  return options["kafka.isolation.level"] === "read_uncommitted" ? UNCOMMITTED : COMMITTED;
}

/** Every partition that the options choose, in order. */
export async function findExtents(cluster: Cluster, options: KafkaOptions): Promise<Extent[]> {
  const partitions = await findPartitions(cluster, options);
  const [earliest, end, head] = await Promise.all([
    listOffsets(cluster, partitions, EARLIEST),
    listOffsets(cluster, partitions, LATEST, isolationOf(options)),
    listOffsets(cluster, partitions, LATEST),
  ]);
  return partitions.map((one) => {
    const of = (offsets: Map<string, bigint>): bigint => present(offsets.get(partitionKey(one)), "partition's offset");
    return { ...one, earliest: of(earliest), end: of(end), head: of(head) };
  });
}

async function findPartitions(
  cluster: Cluster,
  { subscribe, subscribePattern, assign }: KafkaOptions,
): Promise<(TopicPartition & { topicId: string })[]> {
  const assigned = assign === undefined ? undefined : assignmentOf(assign);
  const names = subscribe?.split(",") ?? [...new Set(assigned?.map(({ topic }) => topic))];
  const topics = await cluster.topics(subscribePattern ? new RegExp(`^(?:${subscribePattern})$`, "u") : names);
  const all = topics
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .flatMap(({ name, id, partitions }) => partitions.map((partition) => ({ topic: name, topicId: id, partition })));
  const [found, wanted] = [new Set(all.map(partitionKey)), assigned && new Set(assigned.map(partitionKey))];
  const topic = names.find((name) => !topics.some((one) => one.name === name));
  if (topic !== undefined) throw unknownTopic(`topic "${topic}"`);
  const absent = assigned?.find((one) => !found.has(partitionKey(one)));
  if (absent) throw unknownTopic(describePartition(absent));
  return all.filter((one) => wanted?.has(partitionKey(one)) ?? true);
}

export function unknownTopic(what: string): MillraceError {
  return new MillraceError("UNKNOWN_TOPIC", `Kafka has no ${what}.`, {
    hint: "Create it, or correct the name.",
    transient: true,
  });
}

export function describePartition({ topic, partition }: TopicPartition): string {
  return `partition ${partition} of "${topic}"`;
}

/** By partition key. */
export function listOffsets(
  cluster: Cluster,
  partitions: readonly TopicPartition[],
  timestamp: bigint,
  isolation = UNCOMMITTED,
): Promise<Map<string, bigint>> {
  return cluster.ask(async ({ listOffsetsV7 }) => {
    const answers = (await cluster.byLeader(partitions)).map(([leader, led]) => {
      const topics = byTopic(led, ({ partition }) => ({
        partitionIndex: partition,
        currentLeaderEpoch: -1,
        timestamp,
      }));
      return listOffsetsV7.api.async(leader, -1, isolation, topics);
    });
    const offsets = new Map<string, bigint>();
    for (const { name: topic, partitions } of (await Promise.all(answers)).flatMap(({ topics }) => topics)) {
      for (const { partitionIndex: partition, offset } of partitions) {
        offsets.set(partitionKey({ topic, partition }), offset);
      }
    }
    return offsets;
  });
}
