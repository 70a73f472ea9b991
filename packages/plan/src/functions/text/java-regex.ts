import { MillraceError, messageOf } from "../../error.ts";
import { excerpt } from "../../values/form.ts";
import { memoize } from "../../values/memo.ts";
import { codeRange, namedClass, SHORTHANDS } from "./java-classes.ts";

/** A Java regular expression, as a JavaScript one that matches the same text. */
export interface JavaRegex {
  /** Global: use it with `matchAll`, `replace` or `search`, which keep no state in it. */
  readonly regex: RegExp;
  /** The place in a match of each of Java's groups, from group 0. */
  readonly groups: readonly number[];
  /** Java's number for each named group. */
  readonly names: ReadonlyMap<string, number>;
}

const MAX_DEPTH = 100;
const LINE_END = "[\\n\\r\\x85\\u2028\\u2029]";
const NOT_WITHIN_CRLF = "(?!(?<=\\r)\\n)";
const END_OF_LAST_LINE = `(?=(?:\\r\\n|${NOT_WITHIN_CRLF}${LINE_END})?$)`;
const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const ASSERTIONS: Readonly<Record<string, string>> = {
  A: "^",
  z: "$",
  Z: END_OF_LAST_LINE,
  b: "\\b",
  B: "\\B",
  R: "(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])",
};

export const javaRegex: (pattern: string) => JavaRegex = memoize((pattern: string) =>
  new Translator(pattern).translate(),
);

/** Every literal is written as an escape and every group gets a name, so the output can be read back safely. */
class Translator {
  readonly #pattern: string;
  readonly #text: string;
  readonly #names = new Map<string, number>();
  #position = 0;
  #groups = 0;
  #atomics = 0;
  #flags = "";

  constructor(pattern: string) {
    this.#pattern = pattern;
    this.#text = pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
      quoted === undefined
        ? whole
        : Array.from(quoted, (character) => `\\x{${character.codePointAt(0)?.toString(16)}}`).join(""),
    );
  }

  translate(): JavaRegex {
    const source = this.#sequence(0);
    if (this.#position < this.#text.length) throw this.#invalid('a ")" closes no group');
    const opened = Array.from(source.matchAll(/\(\?<([ga])\d+>/g), (match) => match[1]);
    const groups = [0, ...opened.flatMap((kind, index) => (kind === "g" ? [index + 1] : []))];
    try {
      return { regex: new RegExp(source, "gv"), groups, names: this.#names };
    } catch (error) {
      throw this.#invalid(messageOf(error).replace(/^.*: /s, "").toLowerCase());
    }
  }

  #invalid(reason: string): MillraceError {
    const message = `Can't use the regular expression "${excerpt(this.#pattern)}": ${reason}.`;
    return new MillraceError("INVALID_PARAMETER_VALUE", message, {
      hint: "Use Java's syntax. In a SQL string, write each backslash twice or start the string with r.",
    });
  }

  /** Consumes what a sticky pattern matches here. */
  #take(shape: RegExp): RegExpExecArray | null {
    shape.lastIndex = this.#position;
    const match = shape.exec(this.#text);
    if (match) this.#position = shape.lastIndex;
    return match;
  }

  #skipComments(): void {
    if (this.#flags.includes("x")) this.#take(/(?:[ \t-\r]|#.*)*/y);
  }

  #sequence(depth: number): string {
    if (depth > MAX_DEPTH) throw this.#invalid(`it nests more than ${MAX_DEPTH} deep`);
    let source = "";
    for (this.#skipComments(); !this.#take(/(?=\))|$/y); this.#skipComments()) {
      if (this.#take(/\|/y)) {
        source += "|";
        continue;
      }
      const atom = this.#atom(depth);
      this.#skipComments();
      const [, count, mode] = this.#take(/([*+?]|\{\d+(?:,\d*)?\})([?+]?)/y) ?? [];
      if (!count) source += atom;
      else source += mode === "+" ? this.#atomic(`(?:${atom})${count}`) : `(?:${atom})${count}${mode}`;
    }
    return source;
  }

  /** JavaScript never backtracks into a lookahead. */
  #atomic(source: string): string {
    const name = `a${++this.#atomics}`;
    return `(?:(?=(?<${name}>${source}))\\k<${name}>)`;
  }

  #atom(depth: number): string {
    if (this.#take(/\(/y)) return this.#group(depth);
    if (this.#take(/\[/y)) return this.#characterClass(depth);
    if (this.#take(/\./y)) return this.#flags.includes("s") ? "[\\s\\S]" : `[[\\s\\S]--${LINE_END}]`;
    const multiline = this.#flags.includes("m");
    if (this.#take(/\^/y)) return multiline ? `(?:(?<=^|${LINE_END})${NOT_WITHIN_CRLF}(?!$))` : "^";
    if (this.#take(/\$/y)) return multiline ? `(?=$|${NOT_WITHIN_CRLF}${LINE_END})` : END_OF_LAST_LINE;
    const stray = this.#take(/[*+?{]/y);
    if (stray) throw this.#invalid(`"${stray[0]}" repeats nothing`);
    const assertion = this.#take(/\\([AzZbBR])/y)?.[1];
    return (
      (assertion && ASSERTIONS[assertion]) ?? this.#backreference() ?? `[${this.#predefined() ?? this.#range(false)}]`
    );
  }

  #backreference(): string | undefined {
    const match = this.#take(/\\(?:([1-9])|k<(\w+)>)/y);
    if (!match) return undefined;
    if (this.#flags.includes("i")) throw this.#invalid("a back reference under (?i) is not supported");
    let group = match[2] ? this.#names.get(match[2]) : Number(match[1]);
    while (match[1] && Number(`${group}${/^\d/.exec(this.#text.charAt(this.#position))?.[0]}`) <= this.#groups) {
      group = Number(`${group}${this.#text.charAt(this.#position++)}`);
    }
    return `\\k<g${group}>`;
  }

  #group(depth: number): string {
    const outer = this.#flags;
    const flagged = this.#take(/\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/y);
    if (flagged) {
      const [, on = "", off = "", end] = flagged;
      const unknown = /[^imsxu]/.exec(on + off);
      if (unknown) throw this.#invalid(`the flag ${unknown[0]} is not supported`);
      this.#flags = Array.from(outer + on)
        .filter((flag) => !off.includes(flag))
        .join("");
      if (end === ")") return "";
    }
    const opening = flagged ? "?:" : (this.#take(/\?(?:<?[=!]|>)/y)?.[0] ?? this.#capture());
    const body = this.#sequence(depth + 1);
    if (!this.#take(/\)/y)) throw this.#invalid("a group is not closed");
    this.#flags = outer;
    return opening === "?>" ? this.#atomic(body) : `(${opening}${body})`;
  }

  #capture(): string {
    const name = this.#take(/\?<([a-zA-Z][a-zA-Z\d]*)>/y)?.[1];
    this.#groups++;
    if (name) this.#names.set(name, this.#groups);
    return `?<g${this.#groups}>`;
  }

  #characterClass(depth: number): string {
    if (depth > MAX_DEPTH) throw this.#invalid(`it nests more than ${MAX_DEPTH} deep`);
    const negated = this.#take(/\^/y);
    const operands: string[] = [];
    let members = "";
    // A "]" that comes first is a member.
    do {
      if (this.#take(/&&/y)) {
        operands.push(members);
        members = "";
      } else members += this.#take(/\[/y) ? this.#characterClass(depth + 1) : (this.#predefined() ?? this.#range(true));
      this.#skipComments();
    } while (!this.#take(/\]/y));
    const sets = [...operands, members].filter((operand) => operand !== "").map((operand) => `[${operand}]`);
    return negated ? `[[\\s\\S]--[${sets.join("&&")}]]` : `[${sets.join("&&")}]`;
  }

  #predefined(): string | undefined {
    const match = this.#take(/\\(?:([dwshv])|(p)(?:\{([^}]*)\}|(\w)))/iy);
    if (!match) return undefined;
    const letter = match[1] ?? match[2] ?? "";
    const members =
      SHORTHANDS.get(letter.toLowerCase()) ?? namedClass(match[3] ?? match[4] ?? "", this.#flags.includes("i"));
    if (!members) throw this.#invalid(`${match[0]} is not supported`);
    return letter === letter.toLowerCase() ? `[${members}]` : `[[\\s\\S]--[${members}]]`;
  }

  #range(inClass: boolean): string {
    const first = this.#character();
    const last = inClass && this.#take(/-(?![[\]])/y) ? this.#character() : first;
    const folding = !this.#flags.includes("i") ? "none" : this.#flags.includes("u") ? "unicode" : "ascii";
    return codeRange(first, last, folding);
  }

  #character(): number {
    const pair = this.#take(/\\u([dD][89abAB]\w\w)\\u([dD][c-fC-F]\w\w)/y);
    if (pair) return String.fromCharCode(...pair.slice(1).map((unit) => Number.parseInt(unit, 16))).codePointAt(0) ?? 0;
    const hex = this.#take(/\\(?:x\{([\da-fA-F]{1,6})\}|x([\da-fA-F]{2})|u([\da-fA-F]{4}))/y);
    if (hex) return Number.parseInt(hex.slice(1).join(""), 16);
    const octal = this.#take(/\\0([0-3][0-7]{2}|[0-7]{1,2})/y)?.[1];
    if (octal) return Number.parseInt(octal, 8);
    const control = this.#take(/\\c(.)/y)?.[1];
    if (control) return control.charCodeAt(0) ^ 64;
    const [, escaped, character] = this.#take(/\\(.)|([^\\])/suy) ?? [];
    if (escaped && /[a-z\d]/i.test(escaped)) {
      const code = CONTROLS[escaped];
      if (code === undefined) throw this.#invalid(`\\${escaped} is not supported`);
      return code;
    }
    const code = (escaped ?? character)?.codePointAt(0);
    if (code === undefined) throw this.#invalid("it ends too soon");
    return code;
  }
}
