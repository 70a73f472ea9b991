import { type Source, type SourceRequest, sameName, structType } from "@millrace/plan";
import type { Connector, DescribeContext } from "../connector.ts";
import { partitionKey } from "./cluster.ts";
import { KafkaReader } from "./reader.ts";
import { messageFields } from "./rows.ts";
import { assignmentOf, checkOptions, kafkaOptions } from "./source-options.ts";

const METADATA = "_metadata";

/** Kafka's records as Spark gives them, or under a schema, their JSON values. */
export const kafkaConnector: Connector = {
  async describe(request: SourceRequest, { root }: DescribeContext): Promise<Source> {
    const given = kafkaOptions(request.options);
    checkOptions(given, request);
    const { streaming, fields, check, origin } = request;
    const { startingOffsets = null, endingOffsets = null, "kafka.isolation.level": isolation = null } = given;
    const assigned = assignmentOf(given.assign ?? "")?.map(partitionKey);
    const message = messageFields(given.includeHeaders ?? true);
    const hidesMessage = fields && !fields.some(({ name }) => sameName(name, METADATA));
    // Once a stream has a checkpoint, where it started decides nothing.
    const bounds: Source["options"] = streaming ? {} : { startingOffsets, endingOffsets };
    return {
      connector: "kafka",
      streaming,
      identity: `kafka:${given.subscribe ?? assigned?.sort().join() ?? `/${given.subscribePattern}/`}`,
      options: { decoded: fields !== undefined, isolation, ...bounds },
      settings: { ...given, root },
      fields: fields ?? message,
      hiddenFields: hidesMessage ? [{ name: METADATA, type: structType(message) }] : [],
      watchable: true,
      check,
      origin,
    };
  },

  open: (source, clock) => new KafkaReader(source, clock),
};
