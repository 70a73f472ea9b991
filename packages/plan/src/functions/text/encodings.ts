import { isUtf8 } from "node:buffer";
import { BIGINT, BINARY, isNumeric, STRING } from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import type { Expr } from "../../expression.ts";
import { bufferOf, excerpt } from "../../values/form.ts";
import { fit, validText } from "../arguments.ts";
import type { FunctionDefinition } from "../definition.ts";
import { INTERNAL, plain } from "../entry.ts";
import { invalidArgument } from "../failure.ts";
import { unsigned } from "../math/bits.ts";

/** Each way gives undefined for what the character set can't hold. */
interface Charset {
  encode(text: string): Buffer | undefined;
  decode(bytes: Buffer): string | undefined;
}

const BASE64_LINE = /.{76}(?!$)/g;

export function encodingFunctions(): FunctionDefinition[] {
  const charset = validText(charsetNamed);
  return [
    plain("base64(bytes)", "In base 64, in lines of 76 characters.", [BINARY], STRING, (bytes: Uint8Array) =>
      bufferOf(bytes).toString("base64").replace(BASE64_LINE, "$&\r\n"),
    ),
    plain("unbase64(str)", "The bytes that base 64 text stands for.", [STRING], BINARY, fromBase64),
    plain(
      "hex(x)",
      "A number, or the bytes of text, in hexadecimal.",
      [numberOrBytes],
      STRING,
      (x: bigint | Uint8Array) =>
        (typeof x === "bigint" ? unsigned(x).toString(16) : bufferOf(x).toString("hex")).toUpperCase(),
    ),
    plain("unhex(str)", "The bytes that hexadecimal text stands for, or NULL.", [STRING], BINARY, (text: string) =>
      /^[\da-f]*$/i.test(text) ? new Uint8Array(Buffer.from(text.length % 2 === 0 ? text : `0${text}`, "hex")) : null,
    ),
    plain(
      "encode(str, charset)",
      "The text as bytes: UTF-8, US-ASCII, ISO-8859-1, UTF-16, UTF-16BE or UTF-16LE.",
      [STRING, charset],
      BINARY,
      (text: string, name: string) => new Uint8Array(charsetNamed(name).encode(text) ?? malformed(name)),
    ),
    plain(
      "decode_text(bytes, charset)",
      "The bytes as text.",
      [BINARY, charset],
      STRING,
      (bytes: Uint8Array, name: string) => charsetNamed(name).decode(bufferOf(bytes)) ?? malformed(name),
      INTERNAL,
    ),
  ];
}

function numberOrBytes(arg: Expr): Expr {
  return fit(arg, isNumeric(arg.type) ? BIGINT : BINARY);
}

function fromBase64(text: string): Uint8Array {
  const digits = text.replace(/[^A-Za-z\d+/=]/g, "");
  const padding = /^[^=]*(=*)$/.exec(digits)?.[1]?.length;
  const spare = (digits.length - (padding ?? 0)) % 4;
  if (padding === undefined || spare === 1 || (padding > 0 && (spare === 0 || spare + padding !== 4))) {
    throw invalidArgument("unbase64", `'${excerpt(text)}' is not base 64`);
  }
  return new Uint8Array(Buffer.from(digits, "base64"));
}

function malformed(name: string): never {
  throw new MillraceError("MALFORMED_CHARACTER_CODING", `A value is not valid in the character set ${name}.`, {
    hint: "Name the character set that the data is in, or one that holds all of its characters.",
  });
}

function singleByte(limit: number): Charset {
  const within = (text: string): boolean => Array.from(text).every((character) => character.charCodeAt(0) < limit);
  return {
    encode: (text) => (within(text) ? Buffer.from(text, "latin1") : undefined),
    decode: (bytes) => (bytes.every((byte) => byte < limit) ? bytes.toString("latin1") : undefined),
  };
}

function utf16(bigEndian: boolean): Charset {
  const ordered = (bytes: Buffer): Buffer => (bigEndian ? Buffer.from(bytes).swap16() : bytes);
  return {
    encode: (text) => ordered(Buffer.from(text, "utf16le")),
    decode(bytes: Buffer): string | undefined {
      const text = bytes.length % 2 === 0 ? ordered(bytes).toString("utf16le") : undefined;
      return text === undefined || /\p{Surrogate}/u.test(text) ? undefined : text;
    },
  };
}

function charsetNamed(name: string): Charset {
  switch (name.toUpperCase()) {
    case "UTF-8":
      return { encode: (text) => Buffer.from(text), decode: (bytes) => (isUtf8(bytes) ? bytes.toString() : undefined) };
    case "US-ASCII":
      return singleByte(128);
    case "ISO-8859-1":
      return singleByte(256);
    case "UTF-16BE":
      return utf16(true);
    case "UTF-16LE":
      return utf16(false);
    case "UTF-16":
      return {
        encode: (text) => utf16(true).encode(text && `\ufeff${text}`),
        decode: (bytes) =>
          utf16(bytes[0] !== 0xff || bytes[1] !== 0xfe)
            .decode(bytes)
            ?.replace(/^\ufeff/, ""),
      };
    default:
      throw new MillraceError("INVALID_PARAMETER_VALUE", `"${excerpt(name)}" is not a supported character set.`, {
        hint: "Use UTF-8, US-ASCII, ISO-8859-1, UTF-16, UTF-16BE or UTF-16LE.",
      });
  }
}
