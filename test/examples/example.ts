import { cpSync, existsSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { json, REPOSITORY } from "../support/command.ts";
import { Folder } from "../support/folder.ts";

/** A copy of an example, and the built command on it. */
export function example(name: string, engine: string) {
  const [folder, original] = [new Folder(), join(REPOSITORY, "examples", name)];
  cpSync(original, folder.root, {
    recursive: true,
    filter: (path) => ![".pipeline", "node_modules"].includes(basename(path)),
  });
  if (existsSync(join(original, "node_modules")))
    symlinkSync(join(original, "node_modules"), folder.path("node_modules"));
  const pipeline = (...args: string[]) => json(folder, ...args, "--engine", engine);
  return { folder, pipeline, query: (text: string) => pipeline("query", text) };
}
