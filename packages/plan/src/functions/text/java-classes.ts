/** Java's predefined character classes, as the contents of JavaScript classes under the `v` flag. */
const SPACE = "\\t-\\r\\x20";
const PUNCTUATION = "\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e";

export const SHORTHANDS: ReadonlyMap<string, string> = new Map([
  ["d", "0-9"],
  ["w", "\\w"],
  ["s", SPACE],
  ["h", "\\t\\x20\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000"],
  ["v", "\\n-\\r\\x85\\u2028\\u2029"],
]);

const NAMED: ReadonlyMap<string, string> = new Map([
  ["Lower", "a-z"],
  ["Upper", "A-Z"],
  ["ASCII", "\\x00-\\x7f"],
  ["Alpha", "a-zA-Z"],
  ["Digit", "0-9"],
  ["Alnum", "a-zA-Z0-9"],
  ["Punct", PUNCTUATION],
  ["Graph", "\\x21-\\x7e"],
  ["Print", "\\x20-\\x7e"],
  ["Blank", "\\t\\x20"],
  ["Cntrl", "\\x00-\\x1f\\x7f"],
  ["XDigit", "0-9a-fA-F"],
  ["Space", SPACE],
  ["IsAlphabetic", "\\p{Alphabetic}"],
  ["IsLetter", "\\p{L}"],
  ["IsDigit", "\\p{Nd}"],
  ["IsLowercase", "\\p{Lowercase}"],
  ["IsUppercase", "\\p{Uppercase}"],
  ["IsPunctuation", "\\p{P}"],
  ["IsWhite_Space", "\\p{White_Space}"],
]);

/** The class `\p{name}`: a POSIX class, a general category or a script. Undefined for a block or any other. */
export function namedClass(name: string, ignoreCase: boolean): string | undefined {
  if (ignoreCase && /^(Lower|Upper)$/.test(name)) return NAMED.get("Alpha");
  if (ignoreCase && /^(Is|gc=)?L[lut]$/.test(name)) return "\\p{LC}";
  const category = /^(?:Is|gc=)?([A-Z][a-z]?)$/.exec(name)?.[1];
  const script = /^(?:Is|sc=|script=)(\w+)$/.exec(name)?.[1];
  return NAMED.get(name) ?? (category ? `\\p{${category}}` : script && `\\p{Script=${script}}`);
}

export function codePoint(code: number): string {
  return `\\u{${code.toString(16)}}`;
}

/** Code points from one to another, with their other cases if `folding` says so. */
export function codeRange(first: number, last: number, folding: "none" | "ascii" | "unicode"): string {
  let members = first === last ? codePoint(first) : `${codePoint(first)}-${codePoint(last)}`;
  const lastCased = Math.min(last, folding === "none" ? -1 : folding === "ascii" ? 0x7f : 0x1e943);
  for (let code = first; code <= lastCased; code++) {
    const character = String.fromCodePoint(code);
    for (const other of [character.toLowerCase(), character.toUpperCase()]) {
      if (other !== character && other.length === character.length) members += codePoint(other.codePointAt(0) ?? 0);
    }
  }
  return members;
}
