import { sameName } from "../../names.ts";
import { formatJsonNode, type JsonNode, type JsonNumber, parseJsonLoosely } from "../../values/json-parser.ts";
import { memoize } from "../../values/memo.ts";
import { formatDouble } from "../../values/number-text.ts";

type Step = { readonly key: string; readonly anyCase: boolean } | { readonly index: number } | "each";

const STEP = /\.(?:`((?:[^`]|``)+)`|([^.[]+))|\['([^']+)'\]|\[(\d+)\]|\[\*\]/gy;

/** Null if it is no path. In the colon's syntax a bare name is in any case, and may be in backticks. */
function readSteps(path: string, colon: boolean): Step[] | null {
  const matches = [...path.matchAll(STEP)];
  if (matches.map(([text]) => text).join("") !== path) return null;
  return matches.map(([text, quoted, bare, bracketed, index]): Step => {
    if (index !== undefined) return { index: Number(index) };
    if (quoted !== undefined) return { key: colon ? quoted.replaceAll("``", "`") : text.slice(1), anyCase: colon };
    const key = bare ?? bracketed;
    return key === undefined ? "each" : { key, anyCase: colon && bare !== undefined };
  });
}

const dollarSteps = memoize((path: string) => (path.startsWith("$") ? readSteps(path.slice(1), false) : null));
const colonSteps = memoize((path: string) => readSteps(path.startsWith("[") ? path : `.${path}`, true));

/** A query tends to take several parts of one document in turn. */
let latest: { readonly text: string; readonly node: JsonNode | undefined } = { text: "", node: undefined };

export function documentOf(text: string): JsonNode | undefined {
  if (latest.text !== text) latest = { text, node: parseJsonLoosely(text) };
  return latest.node;
}

/** `get_json_object`: a lone match of `[*]` is given without an array round it. */
export function extractByDollarPath(text: string, path: string): string | null {
  return extract(text, dollarSteps(path), true);
}

/** `column:path`. */
export function extractByColonPath(text: string, path: string): string | null {
  return extract(text, colonSteps(path), false);
}

function extract(text: string, steps: readonly Step[] | null, unwrap: boolean): string | null {
  const found = steps ? follow(documentOf(text), steps, unwrap) : undefined;
  const last = steps?.at(-1);
  // Spark gives a null element of an array as text.
  if (found === null && unwrap && typeof last === "object" && "index" in last) return "null";
  return found === undefined || found === null ? null : nodeText(found);
}

function follow(start: JsonNode | undefined, steps: readonly Step[], unwrap: boolean): JsonNode | undefined {
  let node = start;
  for (const [place, step] of steps.entries()) {
    if (step === "each") {
      if (!Array.isArray(node)) return undefined;
      const rest = steps.slice(place + 1);
      if (rest[0] === "each") return follow(node.flat(), rest, false);
      const results = node.map((item) => follow(item, rest, false));
      const kept = results
        .filter((result) => result !== undefined)
        .filter((result) => !unwrap || result !== null || rest.length === 0);
      if (unwrap && kept.length <= 1) return typeof kept[0] === "string" ? JSON.stringify(kept[0]) : kept[0];
      return kept;
    }
    if ("index" in step) node = Array.isArray(node) ? node[step.index] : undefined;
    else node = node instanceof Map ? memberOf(node, step.key, step.anyCase) : undefined;
  }
  return node;
}

function memberOf(members: ReadonlyMap<string, JsonNode>, key: string, anyCase: boolean): JsonNode | undefined {
  if (members.has(key) || !anyCase) return members.get(key);
  return [...members].find(([name]) => sameName(name, key))?.[1];
}

/** A string as itself, and anything else as compact JSON, in which Spark rewrites a fraction as a double. */
export function nodeText(node: JsonNode): string {
  return typeof node === "string" ? node : formatJsonNode(node, numberText);
}

function numberText(number: JsonNumber): string {
  return number.isInteger ? number.text : formatDouble(Number(number.text));
}
