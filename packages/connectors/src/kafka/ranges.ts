import { type Diagnostic, type Json, MillraceError } from "@millrace/plan";
import { invalidOption } from "../options.ts";
import { partitionKey, type TopicPartition } from "./cluster.ts";
import { describePartition, type Extent } from "./extents.ts";
import { EARLIEST, LATEST, offsetsOf } from "./source-options.ts";

/** By partition key: the topic's id, the offset at which reading began, and the next to read. */
export type Position = { readonly [partition: string]: readonly [topicId: string, first: string, next: string] };

/** The offsets [from, to) of one partition. */
export interface Range extends TopicPartition {
  readonly topicId: string;
  readonly first: bigint;
  readonly from: bigint;
  readonly to: bigint;
}

export function storedPosition(stored: Json | undefined): Position | undefined {
  if (typeof stored !== "object" || stored === null) return undefined;
  const entries = Object.entries(stored).map(([key, entry]) => {
    const [topicId, first, next] = Array.isArray(entry) ? entry : [];
    return [key, [String(topicId), String(first), String(next)] as const];
  });
  return Object.fromEntries(entries);
}

export function positionAfter(ranges: readonly Range[]): Position {
  return Object.fromEntries(ranges.map((one) => [partitionKey(one), [one.topicId, String(one.first), String(one.to)]]));
}

/** The offset that an option gives for each partition. One that lists partitions must list them all, as in Spark. */
export function chosenOffsets(option: string, text: string, extents: readonly Extent[]): (extent: Extent) => bigint {
  const offsets = offsetsOf(text);
  if (offsets instanceof Map) {
    const keys = new Set(extents.map(partitionKey));
    const extra = [...offsets.keys()].find((key) => !keys.has(key));
    const missing = extents.find((extent) => !offsets.has(partitionKey(extent)));
    const hint = "List exactly the partitions that are read. -2 stands for earliest, and -1 for latest.";
    if (missing) throw invalidOption(option, `leaves out ${describePartition(missing)}`, hint);
    if (extra) throw invalidOption(option, `lists ${extra}, which isn't read`, hint);
  }
  return (extent) => {
    const offset = (offsets instanceof Map ? offsets.get(partitionKey(extent)) : offsets) ?? EARLIEST;
    return offset === EARLIEST ? extent.earliest : offset === LATEST ? extent.end : offset;
  };
}

export function startingPosition(startingOffsets: string, extents: readonly Extent[]): Position {
  const startOf = chosenOffsets("startingOffsets", startingOffsets, extents);
  return positionAfter(extents.map((one) => ({ ...one, first: startOf(one), from: startOf(one), to: startOf(one) })));
}

/** What is unread of each partition, and what has gone unread. After a loss, reading goes on at the earliest offset. */
export function unreadRanges(position: Position, extents: readonly Extent[]): { ranges: Range[]; losses: string[] } {
  const keys = new Set(extents.map(partitionKey));
  const losses = Object.keys(position).flatMap((key) => (keys.has(key) ? [] : [`the partition ${key} was deleted`]));
  const ranges = extents.map((extent): Range => {
    const { topic, partition, topicId, earliest, end } = extent;
    const [knownId = topicId, began = earliest, next = earliest] = position[partitionKey(extent)] ?? [];
    const loss = lossIn(extent, knownId, BigInt(next));
    if (loss) losses.push(loss);
    const from = loss ? earliest : BigInt(next);
    return { topic, partition, topicId, first: BigInt(began), from, to: end > from ? end : from };
  });
  return { ranges, losses: [...new Set(losses)] };
}

function lossIn(extent: Extent, topicId: string, next: bigint): string | undefined {
  if (topicId !== extent.topicId) return `the topic "${extent.topic}" was deleted and made again`;
  if (next < extent.earliest) return expired(extent, next, extent.earliest);
  return next > extent.head ? `${describePartition(extent)} ends at offset ${extent.head}, before ${next}` : undefined;
}

export function expired(partition: TopicPartition, from: bigint, to: bigint): string {
  return `offsets ${from} to ${to - 1n} of ${describePartition(partition)} have expired`;
}

/** A warning, unless it is to be an error. */
export function dataLoss(loss: string, fail: boolean): Diagnostic {
  const message = `Records may have gone from Kafka unread: ${loss}.`;
  if (!fail) return { severity: "warning", code: "KAFKA_DATA_LOSS", message };
  throw new MillraceError("KAFKA_DATA_LOSS", message, {
    hint: "To go on without them, set failOnDataLoss to false.",
  });
}

export function sizeOf(ranges: readonly Range[]): bigint {
  return ranges.reduce((sum, { from, to }) => sum + to - from, 0n);
}

/** Shares a limit among the partitions, in proportion to what each has waiting. */
export function withinLimit(ranges: readonly Range[], limit: bigint): readonly Range[] {
  const total = sizeOf(ranges);
  if (total <= limit) return ranges;
  let before = 0n;
  return ranges.map((range) => {
    const after = before + range.to - range.from;
    const share = (after * limit) / total - (before * limit) / total;
    before = after;
    return { ...range, to: range.from + share };
  });
}
