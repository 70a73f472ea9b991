import { cpSync, rmSync } from "node:fs";
import type { OpenOptions, Pipeline, PipelineEvent, UpdateOptions } from "millrace";
import { expect } from "vitest";
import { column, completed, open } from "../support/embedded.ts";
import { Folder } from "../support/folder.ts";

/** For what a real server does in its own time. */
export function eventually<T>(look: () => T | Promise<T>) {
  return expect.poll(look, { timeout: 90_000, interval: 50 });
}

export function numbers(count: number, from = 0) {
  return Array.from({ length: count }, (_, index) => from + index);
}

/** A pipeline in this process that doesn't retry, with its events. Without definitions, it loads the folder's. */
export async function project(definitions?: object, options: OpenOptions = {}, folder = new Folder()) {
  const configuration = { "pipelines.maxFlowRetryAttempts": "0" };
  const pipeline: Pipeline = await open(folder, definitions, { configuration, ...options });
  const events: PipelineEvent[] = [];
  pipeline.onEvent((event) => events.push(event));
  return {
    folder,
    pipeline,
    events,
    update: async (given?: Omit<UpdateOptions, "signal">) => completed(await pipeline.update(given)).flows,
    failure: async () => (await pipeline.update()).flows.find(({ error }) => error)?.error,
    column: (query: string) => column(pipeline, query),
    warnings: () => events.filter(({ type }) => type === "warning").map(({ details }) => Object(details).code),
  };
}

/** Copies the storage folder, and gives the function that puts the copy back. No pipeline may have it open. */
export function snapshot(folder: Folder) {
  const [storage, copy] = [folder.path(".pipeline"), new Folder().path("copy")];
  cpSync(storage, copy, { recursive: true });
  return () => {
    rmSync(storage, { recursive: true });
    cpSync(copy, storage, { recursive: true });
  };
}
