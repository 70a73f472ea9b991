import { BOOLEAN, INT, STRING } from "../../data-type.ts";
import { requireNonZero } from "../collection/members.ts";
import type { FunctionDefinition } from "../definition.ts";
import { plain } from "../entry.ts";
import { placeOf, sliceText, textLength } from "./code-points.ts";

/** Soundex's digit for each letter from A. A vowel's 0 parts equal digits, and the dash of H and W doesn't. */
const SOUNDS = "0123012-02245501262301-202";

/** Finding plain text in text. */
export function searchFunctions(): FunctionDefinition[] {
  return [
    plain("contains(str, part)", "Whether the part is in it.", [STRING], BOOLEAN, (text: string, part: string) =>
      text.includes(part),
    ),
    plain(
      "startswith(str, part)",
      "Whether it starts with the part.",
      [STRING],
      BOOLEAN,
      (text: string, part: string) => text.startsWith(part),
    ),
    plain("endswith(str, part)", "Whether it ends with the part.", [STRING], BOOLEAN, (text: string, part: string) =>
      text.endsWith(part),
    ),
    plain("instr(str, part)", "The part's first place, from 1, or 0.", [STRING], INT, (text: string, part: string) =>
      placeOf(text, text.indexOf(part)),
    ),
    plain(
      "locate|position(part, str[, start])",
      "The part's first place from the start given, or 0.",
      [STRING, STRING, INT],
      INT,
      locate,
      { takesNulls: true },
    ),
    plain(
      "replace(str, search[, replacement])",
      "With each occurrence replaced, or removed.",
      [STRING],
      STRING,
      (text: string, search: string, replacement = "") => (search === "" ? text : text.split(search).join(replacement)),
    ),
    plain(
      "substring_index(str, delimiter, count)",
      "What is before the nth delimiter, or after the nth from the end.",
      [STRING, STRING, INT],
      STRING,
      beforeDelimiter,
    ),
    plain(
      "split_part(str, delimiter, n)",
      "The nth part, from 1 or from -1; empty if there is none.",
      [STRING, STRING, INT],
      STRING,
      (text: string, delimiter: string, place: number) =>
        (delimiter === "" ? [text] : text.split(delimiter)).at(requireNonZero(place) > 0 ? place - 1 : place) ?? "",
    ),
    plain(
      "find_in_set(str, list)",
      "Its place in a comma-separated list, or 0.",
      [STRING],
      INT,
      (text: string, list: string) => list.split(",").indexOf(text) + 1,
    ),
    plain(
      "levenshtein(a, b[, threshold])",
      "The edit distance, or -1 above the threshold.",
      [STRING, STRING, INT],
      INT,
      editDistance,
    ),
    plain("soundex(str)", "The Soundex code.", [STRING], STRING, soundex),
  ];
}

function locate(part: string | null, text: string | null, start: number | null = 1): number | null {
  if (start === null) return 0;
  if (part === null || text === null) return null;
  if (start < 1) return 0;
  return part === "" ? 1 : placeOf(text, text.indexOf(part, sliceText(text, 0, start - 1).length));
}

/** As in Spark, occurrences of the delimiter may overlap. */
function beforeDelimiter(text: string, delimiter: string, count: number): string {
  if (delimiter === "" || count === 0) return "";
  let index = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    if (count < 0 && index === 0) return text;
    index = count > 0 ? text.indexOf(delimiter, index + 1) : text.lastIndexOf(delimiter, index - 1);
    if (index < 0) return text;
  }
  return count > 0 ? text.slice(0, index) : text.slice(index + delimiter.length);
}

/** In code points, which is why it is not the library's. */
function editDistance(a: string, b: string, threshold = Number.POSITIVE_INFINITY): number {
  const target = Array.from(b);
  let previous = Array.from({ length: textLength(b) + 1 }, (_, index) => index);
  for (const character of a) {
    const row = [(previous[0] ?? 0) + 1];
    for (const [index, other] of target.entries()) {
      const replaced = (previous[index] ?? 0) + (character === other ? 0 : 1);
      row.push(Math.min(replaced, (previous[index + 1] ?? 0) + 1, (row[index] ?? 0) + 1));
    }
    previous = row;
  }
  const distance = previous.at(-1) ?? 0;
  return distance > threshold ? -1 : distance;
}

function soundex(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  const soundOf = (letter: string): string =>
    /[a-z]/i.test(letter) ? SOUNDS.charAt(letter.toUpperCase().charCodeAt(0) - 65) : "0";
  let code = text.charAt(0).toUpperCase();
  let last = soundOf(code);
  for (const sound of Array.from(text.slice(1), soundOf)) {
    if (sound === "-") continue;
    if (sound !== "0" && sound !== last) code += sound;
    last = sound;
  }
  return code.padEnd(4, "0").slice(0, 4);
}
