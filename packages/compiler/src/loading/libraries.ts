import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Diagnostic } from "@millrace/plan";
import picomatch from "picomatch";
import type { Project } from "../graph.ts";
import { realPath, unreadable } from "./files.ts";
import { keyOrigins } from "./settings-file.ts";

const DEFINITION_FILE = /\.([cm]?[jt]s|sql)$/i;
const TEST_FILE = /\.(test|spec)(-d)?\.[^.]+$/i;
const SKIPPED_FOLDERS = ["node_modules", "__tests__", "__mocks__"];

interface Pattern {
  /** The file or folder that holds all matches. */
  readonly base: string;
  /** The rest, which is empty for a plain path. */
  readonly glob: string;
  matches(file: string): boolean;
}

export interface Libraries {
  /** Real paths, in a fixed order. */
  readonly files: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

function patternOf(root: string, text: string): Pattern {
  const { base: start, glob } = existsSync(resolve(root, text)) ? { base: text, glob: "" } : picomatch.scan(text);
  const base = resolve(root, start);
  const matchesGlob = picomatch(glob === "" ? "**" : [glob, `${glob}/**`]);
  const matches = (file: string): boolean => file === base || matchesGlob(relative(base, file).replaceAll(sep, "/"));
  return { base, glob, matches };
}

function included({ libraries }: Project): string[] {
  return libraries.filter((text) => !text.startsWith("!"));
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** The folders in which a new file may be a library. Some may not exist yet. */
export function libraryRoots(project: Project): string[] {
  const folders = included(project)
    .map((text) => patternOf(project.root, text).base)
    .map((base) => (DEFINITION_FILE.test(base) && !isFolder(base) ? dirname(base) : base));
  return [...new Set(folders)];
}

export function findLibraries(project: Project): Libraries {
  const { root, libraries, configFile } = project;
  const excluded = libraries.filter((text) => text.startsWith("!")).map((text) => patternOf(root, text.slice(1)));
  const isLibrary = (file: string): boolean =>
    DEFINITION_FILE.test(file) &&
    !TEST_FILE.test(file) &&
    !(dirname(file) === root && /\.config\.[cm]?[jt]s$/.test(file)) &&
    !excluded.some((pattern) => pattern.matches(file));
  const patterns = included(project).map((text) => patternOf(root, text));
  const found = patterns.flatMap(({ base, matches }) => filesUnder(base, project, new Set()).filter(matches));
  const files = [...new Set(found.filter(isLibrary).sort().map(realPath))];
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
  const diagnostics = patterns
    .filter(({ base, glob }) => glob === "" && !existsSync(base))
    .map(({ base }) =>
      fault("MISSING_LIBRARY", `The library "${relative(root, base)}" doesn't exist.`, 'Correct it in "libraries".'),
    );
  return { files, diagnostics };
}

/** Links are followed, each folder once. */
function filesUnder(path: string, project: Project, visited: Set<string>): string[] {
  if (!isFolder(path)) return existsSync(path) ? [path] : [];
  const real = realPath(path);
  if (path === project.storage || visited.has(real)) return [];
  visited.add(real);
  return entriesOf(path)
    .filter((entry) => !basename(entry).startsWith(".") && !SKIPPED_FOLDERS.includes(basename(entry)))
    .flatMap((entry) => filesUnder(entry, project, visited));
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isFile() || DEFINITION_FILE.test(entry.name))
      .map((entry) => join(folder, entry.name));
  } catch (cause) {
    throw unreadable(folder, cause);
  }
}
