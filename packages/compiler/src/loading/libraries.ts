import { existsSync } from "node:fs";
import { dirname, relative } from "node:path";
import type { Diagnostic } from "@millrace/plan";
import type { Project } from "../graph.ts";
import { realPath } from "./files.ts";
import { CODE_FILE, isFolder, matchingFiles, patternOf } from "./patterns.ts";
import { keyOrigins } from "./settings-file.ts";

const TEST_FILE = /\.(test|spec)(-d)?\.[^.]+$/i;
const TOOL_SETTINGS = /\.config\.[cm]?[jt]s$/;

export interface Libraries {
  /** Real paths, in a fixed order. */
  readonly files: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

function included({ libraries }: Project): string[] {
  return libraries.filter((text) => !text.startsWith("!"));
}

/** The folders in which a new file may be a library. Some may not exist yet. */
export function libraryRoots(project: Project): string[] {
  const folders = included(project)
    .map((text) => patternOf(project.root, text).base)
    .map((base) => (CODE_FILE.test(base) && !isFolder(base) ? dirname(base) : base));
  return [...new Set(folders)];
}

export function findLibraries(project: Project): Libraries {
  const { root, libraries, configFile } = project;
  const excluded = libraries.filter((text) => text.startsWith("!")).map((text) => text.slice(1));
  const found = matchingFiles(root, included(project), excluded).filter(
    (file) => !TEST_FILE.test(file) && !(dirname(file) === root && TOOL_SETTINGS.test(file)),
  );
  const files = [...new Set(found.map(realPath))];
  const fault = (code: string, message: string, hint: string): Diagnostic => {
    const location = configFile === undefined ? undefined : keyOrigins(configFile)("libraries");
    return { severity: "error", code, message, hint, location };
  };
  if (files.length === 0) {
    const message = `No definitions were found: nothing in ${root} matches ${JSON.stringify(libraries)}.`;
    const hint = 'Put .ts or .sql files there, set "libraries" in pipeline.json, or start with `pipeline init`.';
    return { files, diagnostics: [fault("NO_LIBRARIES", message, hint)] };
  }
  // A misspelt path would otherwise make its datasets look removed.
  const diagnostics = included(project)
    .map((text) => patternOf(root, text))
    .filter(({ base, glob }) => glob === "" && !existsSync(base))
    .map(({ base }) =>
      fault("MISSING_LIBRARY", `The library "${relative(root, base)}" doesn't exist.`, 'Correct it in "libraries".'),
    );
  return { files, diagnostics };
}
