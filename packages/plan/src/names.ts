import { distance } from "fastest-levenshtein";
import { MillraceError, type Origin } from "./error.ts";

const MAX_LISTED_NAMES = 12;

/** Names of datasets, flows and columns are case-insensitive: compare and index them by this key. */
export function nameKey(name: string): string {
  return name.toLowerCase();
}

export function sameName(left: string, right: string): boolean {
  return left === right || nameKey(left) === nameKey(right);
}

/** The candidate that `name` most likely misspells, if any is close enough to suggest. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const key = nameKey(name);
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(key.length / 2)) + 1;
  for (const candidate of candidates) {
    const edits = distance(key, nameKey(candidate));
    if (edits < least && edits < Math.max(key.length, candidate.length)) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** The error for a name that matches nothing. `noun` is what was looked for, such as "column". */
export function unknownName(
  code: string,
  noun: string,
  name: string,
  candidates: readonly string[],
  origin?: Origin,
): MillraceError {
  const nearest = nearestName(name, candidates);
  const hints = nearest === undefined ? [] : [`Did you mean "${nearest}"?`];
  if (candidates.length > 0) {
    const rest = candidates.length - MAX_LISTED_NAMES;
    hints.push(
      `Valid here: ${candidates.slice(0, MAX_LISTED_NAMES).join(", ")}${rest > 0 ? ` and ${rest} more` : ""}.`,
    );
  }
  return new MillraceError(code, `There is no ${noun} named "${name}".`, {
    hint: hints.join(" ") || undefined,
    origin,
  });
}
