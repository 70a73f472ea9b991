import { dirname, isAbsolute, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Location } from "@millrace/plan";

/** The frames of a V8 stack, innermost first. Those that only await are left out: they are callers, not causes. */
export function framesOf(stack: string | undefined): Location[] {
  return (stack ?? "").split("\n").flatMap((text) => {
    const [, place, line, column] = /^\s+at (?!async )(?:[^(]*? \()?(.+):(\d+):(\d+)\)?$/.exec(text) ?? [];
    if (place === undefined) return [];
    const file = place.startsWith("file://") ? fileURLToPath(place) : place;
    return [{ file, line: Number(line), column: Number(column) }];
  });
}

/** Whether a file is neither Millrace's own, built or as source, nor a package's. */
export function isUsersFile(file: string): boolean {
  if (!isAbsolute(file) || file.includes(`${sep}node_modules${sep}`)) return false;
  const here = dirname(fileURLToPath(import.meta.url));
  if (!here.endsWith(`${sep}compiler${sep}src`)) return !file.startsWith(here + sep);
  const workspace = dirname(dirname(dirname(here))) + sep;
  return !(
    file.startsWith(workspace) && /^(packages|apps)[\\/][^\\/]+[\\/]src[\\/]/.test(file.slice(workspace.length))
  );
}

/** The innermost frame in the user's own code. */
export function usersFrame(stack: string | undefined): Location | undefined {
  return framesOf(stack).find((frame) => isUsersFile(frame.file));
}
