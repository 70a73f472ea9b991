import { STRING } from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import { excerpt } from "../../values/form.ts";
import type { FunctionDefinition } from "../definition.ts";
import { macro, plain } from "../entry.ts";
import { attempt } from "../scalar/attempt.ts";

/** The parts as written. JavaScript's own URL would normalise them. */
const URL_PARTS = /^(?:([a-zA-Z][a-zA-Z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/;
const SERVER = /^(?:([^@]*)@)?([a-zA-Z\d][a-zA-Z\d.-]*|\[[\da-fA-F:.]+\])(?::\d*)?$/;
const FORBIDDEN = /[\s\p{Cc}"<>\\^`{|}]|%(?![\da-fA-F]{2})/u;
const BAD_ESCAPE = /%(?![\da-fA-F]{2})/;

export function urlFunctions(): FunctionDefinition[] {
  return [
    plain("url_encode(str)", "Encoded as a form's value.", [STRING], STRING, (text: string) =>
      String(new URLSearchParams([["", text]])).slice(1),
    ),
    plain("url_decode(str)", "A form's value, decoded.", [STRING], STRING, decodeUrl),
    macro("try_url_decode(str)", "As url_decode, with NULL for a bad escape.", (...args) =>
      attempt("url_decode", args),
    ),
    plain(
      "parse_url(url, part[, key])",
      "Its PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE or REF, or one key of its QUERY.",
      [STRING],
      STRING,
      partOfUrl,
    ),
    macro("try_parse_url(url, part[, key])", "As parse_url, with NULL for text that is no URL.", (...args) =>
      attempt("parse_url", args),
    ),
  ];
}

function decodeUrl(text: string): string {
  if (BAD_ESCAPE.test(text)) {
    throw new MillraceError("CANNOT_DECODE_URL", `'${excerpt(text)}' has a % without two hexadecimal digits.`, {
      hint: "Use try_url_decode to get NULL instead.",
    });
  }
  return text
    .replaceAll("+", " ")
    .replace(/(?:%..)+/g, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

function partOfUrl(url: string, part: string, key?: string): string | null {
  const match = FORBIDDEN.test(url) ? null : URL_PARTS.exec(url);
  if (!match) {
    throw new MillraceError("INVALID_URL", `'${excerpt(url)}' is not a URL.`, {
      hint: "Use try_parse_url to get NULL instead.",
    });
  }
  const [, PROTOCOL, authority, path = "", query, REF] = match;
  const opaque = PROTOCOL !== undefined && authority === undefined && !path.startsWith("/");
  const [PATH, QUERY] = opaque ? [] : [path, query];
  if (key !== undefined) {
    const pair = part === "QUERY" ? QUERY?.split("&").find((entry) => entry.startsWith(`${key}=`)) : undefined;
    return pair?.slice(key.length + 1) ?? null;
  }
  const [, USERINFO, HOST] = SERVER.exec(authority ?? "") ?? [];
  const FILE = QUERY === undefined ? PATH : `${PATH}?${QUERY}`;
  const parts = { PROTOCOL, AUTHORITY: authority || undefined, USERINFO, HOST, PATH, QUERY, FILE, REF };
  return new Map(Object.entries(parts)).get(part) ?? null;
}
