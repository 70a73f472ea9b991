import { inert } from "@millrace/plan";
import type { PipelineEvent } from "@millrace/runtime";

export function eventLine({ timestamp, level, flow, dataset, message }: PipelineEvent): string {
  const subject = flow ?? dataset;
  return `${timestamp.toISOString()} ${level.padEnd(5)} ${inert(subject ? `${subject}: ${message}` : message)}`;
}
