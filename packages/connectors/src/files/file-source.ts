import { parseDuration, parseTimestamp, present, type Source } from "@millrace/plan";
import type { Selection } from "./listing/selection.ts";
import { type FileOptions, parseFileOptions } from "./options.ts";
import type { ListedFile } from "./slice.ts";

const DEFAULT_SETTLE_MS = 1000;

/** What a file `Source` keeps in its options and settings. */
export interface FileSource {
  readonly options: FileOptions;
  readonly selection: Selection;
  readonly project: string;
  readonly inferred?: readonly string[];
  readonly settleMs: number;
}

export function fileSource(place: Pick<Selection, "root" | "glob">, options: FileOptions, project: string): FileSource {
  return {
    options,
    selection: { ...place, filter: options.pathGlobFilter, recursive: options.recursiveFileLookup ?? true },
    project,
    settleMs: options.settleTime === undefined ? DEFAULT_SETTLE_MS : parseDuration(options.settleTime),
  };
}

export function fileSourceOf({ options, settings }: Source): FileSource {
  const { root, glob, project, inferred, ...pacing } = settings;
  const place = { root: String(root), glob: String(glob) };
  const source = fileSource(place, parseFileOptions({ ...options, ...pacing }), String(project));
  return Array.isArray(inferred) ? { ...source, inferred } : source;
}

/** The test of `modifiedAfter` and `modifiedBefore`. */
export function periodFilter({ modifiedAfter, modifiedBefore }: FileOptions): (file: ListedFile) => boolean {
  const milliseconds = (text: string): number => Number(present(parseTimestamp(text), "time")) / 1000;
  const after = modifiedAfter === undefined ? -Infinity : milliseconds(modifiedAfter);
  const before = modifiedBefore === undefined ? Infinity : milliseconds(modifiedBefore);
  return ({ modified }) => modified > after && modified < before;
}
