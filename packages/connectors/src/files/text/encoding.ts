import { isAscii, isUtf8 } from "node:buffer";

/** The standard name of an encoding that Node can decode. */
export function encodingNamed(label: string): string | undefined {
  const aliases: Readonly<Record<string, string>> = {
    cp932: "shift_jis",
    cp936: "gbk",
    cp949: "euc-kr",
    cp950: "big5",
  };
  try {
    return new TextDecoder(aliases[label.toLowerCase()] ?? label).encoding;
  } catch {
    return undefined;
  }
}

/** What a file's first bytes say of its encoding: a byte-order mark, or the zero bytes of UTF-16. */
export function markedEncoding(start: Buffer): { readonly encoding: string; readonly skip: number } | undefined {
  const [first, second, third, fourth] = start;
  if (first === 0xef && second === 0xbb && third === 0xbf) return { encoding: "utf-8", skip: 3 };
  if (first === 0xff && second === 0xfe) return { encoding: "utf-16le", skip: 2 };
  if (first === 0xfe && second === 0xff) return { encoding: "utf-16be", skip: 2 };
  if (first && second === 0 && third && fourth === 0) return { encoding: "utf-16le", skip: 0 };
  if (first === 0 && second && third === 0 && fourth) return { encoding: "utf-16be", skip: 0 };
  return undefined;
}

/** Decodes the next bytes of a file; without any, what it kept back. Undefined if they aren't in its encoding. */
export type Decoder = (bytes?: Buffer) => string | undefined;

/** With no encoding, reads UTF-8, and as Windows-1252 the bytes that aren't, if they look like Western text. */
export function decoderFor(encoding: string | undefined, onGuess: () => void): Decoder {
  if (encoding === "windows-1252") return (bytes) => fromWindows1252(bytes?.toString("latin1") ?? "");
  if (encoding !== undefined && encoding !== "utf-8") return strictDecoder(encoding);
  let kept: Buffer = Buffer.alloc(0);
  return (more) => {
    const all = more && kept.length === 0 ? more : Buffer.concat(more ? [kept, more] : [kept]);
    const bytes = more ? all.subarray(0, wholeCharacters(all)) : all;
    kept = all.subarray(bytes.length);
    if (isAscii(bytes)) return bytes.toString("latin1");
    if (isUtf8(bytes)) return bytes.toString("utf8");
    const text = encoding === undefined ? guessWestern(bytes) : undefined;
    if (text !== undefined) onGuess();
    return text;
  };
}

function strictDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  return (bytes) => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      return undefined;
    }
  };
}

/** The length without a last UTF-8 character that may be cut. */
function wholeCharacters(bytes: Buffer): number {
  for (let index = bytes.length - 1; index >= Math.max(0, bytes.length - 3); index--) {
    const byte = bytes[index] ?? 0;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return index;
  }
  return bytes.length;
}

/** Bytes 0x80 to 0x9F. Some versions of Node's own decoder read them as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));
}

/** Other scripts fill whole words with high bytes, or use bytes that Western text doesn't. */
const NOT_WESTERN = /[\x81\x83\x8d\x8f\x90\x9d]|[\xc0-\xff]{4}|[\xa1-\xff]{5}/;

function guessWestern(bytes: Buffer): string | undefined {
  let western = true;
  const text = bytes.toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
    const own = Buffer.from(run, "latin1");
    if (isUtf8(own)) return own.toString("utf8");
    western &&= !NOT_WESTERN.test(run);
    return fromWindows1252(run);
  });
  return western ? text : undefined;
}
