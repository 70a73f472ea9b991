import { arrayType, BOOLEAN, INT, STRING } from "../../data-type.ts";
import type { Expr } from "../../expression.ts";
import { memoize } from "../../values/memo.ts";
import { fit, validText } from "../arguments.ts";
import { call } from "../call.ts";
import type { FunctionDefinition } from "../definition.ts";
import { macro, plain } from "../entry.ts";
import { invalidArgument } from "../failure.ts";
import { placeOf, sliceText, textLength } from "./code-points.ts";
import { type JavaRegex, javaRegex } from "./java-regex.ts";
import { likeMatcher } from "./like.ts";

export function patternFunctions(): FunctionDefinition[] {
  const searched = [STRING, validText(javaRegex), INT];
  return [
    plain(
      "like(str, pattern[, escape])",
      "Whether all of it fits: `%` is any text and `_` any character.",
      [STRING],
      BOOLEAN,
      (text: string, pattern: string, escapeCharacter?: string) => likeMatcher(pattern, escapeCharacter)(text),
    ),
    macro("ilike(str, pattern[, escape])", "As like, in any case.", (text, pattern, ...rest) =>
      call("like", [lowered(text), lowered(pattern), ...rest]),
    ),
    plain(
      "rlike|regexp|regexp_like(str, regex)",
      "Whether some part matches.",
      searched,
      BOOLEAN,
      (text: string, pattern: string) => text.search(javaRegex(pattern).regex) >= 0,
    ),
    plain(
      "regexp_extract(str, regex[, group])",
      "Group 1, or this one, of the first match; empty if there is none.",
      searched,
      STRING,
      (text: string, pattern: string, group = 1) => {
        const match = firstMatch(text, pattern);
        return match ? groupOf(match, javaRegex(pattern), group, "regexp_extract") : "";
      },
    ),
    plain(
      "regexp_extract_all(str, regex[, group])",
      "Group 1, or this one, of every match.",
      searched,
      arrayType(STRING),
      (text: string, pattern: string, group = 1) =>
        allMatches(text, pattern).map((match) => groupOf(match, javaRegex(pattern), group, "regexp_extract_all")),
    ),
    plain(
      "regexp_replace(str, regex, replacement[, pos])",
      "With each match replaced. `$1` stands for a group.",
      [STRING, validText(javaRegex), STRING, INT],
      STRING,
      replaceMatches,
    ),
    plain(
      "regexp_count(str, regex)",
      "The number of matches.",
      searched,
      INT,
      (text: string, pattern: string) => allMatches(text, pattern).length,
    ),
    plain(
      "regexp_substr(str, regex)",
      "The first match, or NULL.",
      searched,
      STRING,
      (text: string, pattern: string) => firstMatch(text, pattern)?.[0] || null,
    ),
    plain(
      "regexp_instr(str, regex)",
      "The first match's place, from 1, or 0.",
      searched,
      INT,
      (text: string, pattern: string) => placeOf(text, text.search(javaRegex(pattern).regex)),
    ),
    plain(
      "split(str, regex[, limit])",
      "The parts between matches; with a positive limit, at most that many.",
      searched,
      arrayType(STRING),
      splitByPattern,
    ),
  ];
}

/** A constant stays one, so that an engine can use its own LIKE. */
function lowered(given: Expr): Expr {
  const arg = fit(given, STRING);
  return arg.kind === "literal" && typeof arg.value === "string"
    ? { ...arg, value: arg.value.toLowerCase() }
    : call("lower", [arg]);
}

function firstMatch(text: string, pattern: string): RegExpExecArray | null {
  const { regex } = javaRegex(pattern);
  const match = regex.exec(text);
  regex.lastIndex = 0;
  return match;
}

function allMatches(text: string, pattern: string): RegExpExecArray[] {
  const { regex } = javaRegex(pattern);
  const matches: RegExpExecArray[] = [];
  for (let match = regex.exec(text); match; match = regex.exec(text)) {
    matches.push(match);
    if (match[0] === "") regex.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
  }
  return matches;
}

function groupOf(match: RegExpExecArray, { groups }: JavaRegex, group: number, name: string): string {
  const place = groups[group];
  if (place !== undefined) return match[place] ?? "";
  throw invalidArgument(
    name,
    `there is no group ${group}`,
    `Give a group from 0, the whole match, to ${groups.length - 1}.`,
  );
}

export function splitByPattern(text: string, pattern: string, limit = -1): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const { index, 0: found } of allMatches(text, pattern)) {
    if (parts.length === limit - 1) break;
    if (found === "" && (index === 0 || (pattern === "" && index === text.length))) continue;
    parts.push(text.slice(start, index));
    start = index + found.length;
  }
  return [...parts, text.slice(start)];
}

/** Literal text, a group's digits or a group's name. */
type Piece = { readonly text: string } | { readonly digits: string } | { readonly name: string };

const piecesOf = memoize((replacement: string): Piece[] =>
  Array.from(
    replacement.matchAll(/\\(.)|\$(\d+)|\$\{(\w+)\}|([^\\$]+)|./gs),
    ([found, escaped, digits, name, plainText]) => {
      const text = escaped ?? plainText;
      if (text !== undefined) return { text };
      if (digits !== undefined) return { digits };
      if (name !== undefined) return { name };
      throw invalidArgument("regexp_replace", `the replacement has a stray "${found}"`, "Put a backslash before it.");
    },
  ),
);

/** Java takes as many digits as still name a group, and the rest are text. */
function expand(piece: Piece, match: RegExpExecArray, java: JavaRegex): string {
  if ("text" in piece) return piece.text;
  if ("name" in piece) {
    const group = java.names.get(piece.name);
    if (group === undefined) throw invalidArgument("regexp_replace", `there is no group named ${piece.name}`);
    return groupOf(match, java, group, "regexp_replace");
  }
  let length = 1;
  while (length < piece.digits.length && Number(piece.digits.slice(0, length + 1)) < java.groups.length) length++;
  return groupOf(match, java, Number(piece.digits.slice(0, length)), "regexp_replace") + piece.digits.slice(length);
}

function replaceMatches(whole: string, pattern: string, replacement: string, position = 1): string {
  if (position < 1) throw invalidArgument("regexp_replace", `the position is ${position}`, "Count from 1.");
  if (position > 1 && position > textLength(whole)) return whole;
  let result = position === 1 ? "" : sliceText(whole, 0, position - 1);
  const text = whole.slice(result.length);
  const java = javaRegex(pattern);
  let start = 0;
  for (const match of allMatches(text, pattern)) {
    result += text.slice(start, match.index);
    for (const piece of piecesOf(replacement)) result += expand(piece, match, java);
    start = match.index + match[0].length;
  }
  return result + text.slice(start);
}
