import {
  type DataType,
  type Field,
  isIntegral,
  MillraceError,
  type Row,
  sameName,
  sameType,
  typeName,
  type Value,
} from "@millrace/plan";
import type { OutgoingMessage } from "./producer.ts";
import { HEADERS } from "./rows.ts";
import { isTopicName } from "./source-options.ts";

/** A message whose partition may be yet to choose. */
export type Draft = Omit<OutgoingMessage, "partition"> & { readonly partition: number | undefined };

const isBytes = ({ kind }: DataType): boolean => kind === "string" || kind === "binary";

/** The columns that Spark's sink reads, with the types that each may have. */
const COLUMNS = {
  value: { wanted: "STRING or BINARY", fits: isBytes },
  key: { wanted: "STRING or BINARY", fits: isBytes },
  topic: { wanted: "STRING", fits: ({ kind }: DataType) => kind === "string" },
  partition: { wanted: "INT", fits: isIntegral },
  headers: { wanted: typeName(HEADERS), fits: (type: DataType) => sameType(type, HEADERS) },
};

function invalidColumns(message: string, hint: string): MillraceError {
  return new MillraceError("INVALID_SINK_COLUMNS", message, { hint });
}

/** Checks the columns, and gives the function that makes a row's message. The `topic` option overrides the column. */
export function drafter(fields: readonly Field[], topicOption: string | undefined): (row: Row) => Draft {
  const place = (name: keyof typeof COLUMNS): number => {
    const index = fields.findIndex((field) => sameName(field.name, name));
    const [type, { wanted, fits }] = [fields[index]?.type, COLUMNS[name]];
    if (!type || type.kind === "void" || fits(type)) return index;
    const hint = "Cast it, or write a struct as to_json(…).";
    throw invalidColumns(`A Kafka sink's column "${name}" must be ${wanted}, and is ${typeName(type)}.`, hint);
  };
  const [value, key, partition, headers] = [place("value"), place("key"), place("partition"), place("headers")];
  const topic = topicOption === undefined ? place("topic") : -1;
  if (value < 0) throw invalidColumns('A Kafka sink needs a column "value".', "Select to_json(struct(…)) AS value.");
  if (topic < 0 && topicOption === undefined) {
    throw invalidColumns("A Kafka sink needs a topic.", 'Set the option "topic", or select a column "topic".');
  }
  return (row) => ({
    topic: topicOption ?? topicOf(row[topic]),
    partition: (row[partition] ?? null) === null ? undefined : Number(row[partition]),
    key: bufferOf(row[key]),
    value: bufferOf(row[value]),
    headers: headersOf(row[headers]),
  });
}

function topicOf(value: Value | undefined): string {
  if (isTopicName(value)) return value;
  throw new MillraceError("INVALID_VALUE", `A row's topic is ${JSON.stringify(value)}, which is no topic's name.`, {
    hint: 'The batch is kept. Set the option "topic" to deliver it.',
  });
}

function bufferOf(value: Value | undefined): Buffer | null {
  if (typeof value === "string") return Buffer.from(value);
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : null;
}

/** Each name is an object of its own, so one that repeats is kept. */
function headersOf(value: Value | undefined): Map<Buffer, Buffer | null> {
  const pairs: (readonly Value[])[] = Array.isArray(value) ? value.filter(Array.isArray) : [];
  return new Map(pairs.map(([name, bytes]) => [bufferOf(name) ?? Buffer.alloc(0), bufferOf(bytes)]));
}

/** A little more than it takes in a batch. */
export function sizeOfMessage({ key, value, headers }: Draft): number {
  let size = 32 + (key?.length ?? 0) + (value?.length ?? 0);
  for (const [name, bytes] of headers) size += 10 + name.length + (bytes?.length ?? 0);
  return size;
}
