import { MillraceError } from "../../error.ts";
import { excerpt } from "../../values/form.ts";
import { memoize } from "../../values/memo.ts";
import { codePoint } from "./java-classes.ts";

type Matcher = (text: string) => boolean;

const matchers = memoize((escapeCharacter: string) => memoize((pattern: string) => compile(pattern, escapeCharacter)));

export function likeMatcher(pattern: string, escapeCharacter = "\\"): Matcher {
  return matchers(escapeCharacter)(pattern);
}

/** Each run between two `%` is taken at its first place, so no pattern can backtrack without end. */
function compile(pattern: string, escapeCharacter: string): Matcher {
  const runs = runsOf(pattern, escapeCharacter);
  const shapes = runs.map(
    (run, index) => new RegExp(`${index === 0 ? "^" : ""}${run}${index === runs.length - 1 ? "$" : ""}`, "gsu"),
  );
  return (text) => {
    let position = 0;
    for (const shape of shapes) {
      shape.lastIndex = position;
      if (!shape.test(text)) return false;
      position = shape.lastIndex;
    }
    return true;
  };
}

function runsOf(pattern: string, escapeCharacter: string): string[] {
  const invalid = (reason: string): MillraceError =>
    new MillraceError("INVALID_FORMAT", `Can't use the LIKE pattern "${excerpt(pattern)}": ${reason}.`, {
      hint: "The escape character goes only before %, _ or itself.",
    });
  if (Array.from(escapeCharacter).length !== 1) throw invalid("its escape must be one character");
  const runs: string[] = [];
  let run = "";
  let escaped = false;
  for (const character of pattern) {
    if (escaped && !["%", "_", escapeCharacter].includes(character)) throw invalid(`"${character}" is escaped`);
    if (!escaped && character === escapeCharacter) {
      escaped = true;
      continue;
    }
    if (!escaped && character === "%") {
      runs.push(run);
      run = "";
    } else run += !escaped && character === "_" ? "." : codePoint(character.codePointAt(0) ?? 0);
    escaped = false;
  }
  if (escaped) throw invalid("it ends in its escape character");
  return [...runs, run];
}
