import { definitionsFrom, type Project } from "@millrace/compiler";
import type { ProgramSource } from "@millrace/runtime";

/** Definitions that this process already holds. They never change. */
export function memorySource(project: Project, values: readonly unknown[]): ProgramSource {
  const program = { project, definitions: definitionsFrom(values, project) };
  return { project, load: async () => program, watch: () => () => undefined };
}
