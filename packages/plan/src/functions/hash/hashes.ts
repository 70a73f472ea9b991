import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { BIGINT, BINARY, type DataType, INT, STRING } from "../../data-type.ts";
import { bufferOf, isList } from "../../values/form.ts";
import type { Value } from "../../values/value.ts";
import { orderable, takes } from "../arguments.ts";
import type { FunctionDefinition, ScalarFunction } from "../definition.ts";
import { listwise, plain, TAKES_NULLS } from "../entry.ts";
import { murmur3 } from "./murmur3.ts";
import { xxhash64 } from "./xxhash64.ts";

const SEED = 42;
const LONGEST_COMPACT_DECIMAL = 18;

export function hashFunctions(): FunctionDefinition[] {
  return [
    plain("md5(x)", "The MD5 digest, in hexadecimal.", [BINARY], STRING, (bytes: Uint8Array) => digest("md5", bytes)),
    plain("sha1|sha(x)", "The SHA-1 digest, in hexadecimal.", [BINARY], STRING, (bytes: Uint8Array) =>
      digest("sha1", bytes),
    ),
    plain(
      "sha2(x, bits)",
      "The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal.",
      [BINARY, INT],
      STRING,
      (bytes: Uint8Array, bits: number) =>
        [0, 224, 256, 384, 512].includes(bits) ? digest(`sha${bits || 256}`, bytes) : null,
    ),
    plain("crc32(x)", "The CRC-32 checksum.", [BINARY], BIGINT, (bytes: Uint8Array) => BigInt(crc32(bytes))),
    chained("hash", INT, murmur3, SEED),
    chained("xxhash64", BIGINT, xxhash64, BigInt(SEED)),
  ];
}

function digest(algorithm: string, bytes: Uint8Array): string {
  return createHash(algorithm).update(bytes).digest("hex");
}

/** Each plain value's hash is the seed of the next, and NULLs are passed over. */
function chained<State extends number | bigint>(
  name: string,
  returns: DataType,
  hash: (bytes: Buffer, seed: State) => State,
  seed: State,
): ScalarFunction {
  const absorb = (state: State, value: Value, type: DataType | undefined): State => {
    if (value === null || !type) return state;
    if (!isList(value)) return hash(bytesOf(value, type), state);
    const memberType = (index: number): DataType | undefined =>
      type.kind === "struct" ? type.fields[index]?.type : type.kind === "array" ? type.element : undefined;
    return value.reduce<State>((sofar, member, index) => absorb(sofar, member, memberType(index)), state);
  };
  return listwise(
    `${name}(x[, …])`,
    `The same ${returns.kind.toUpperCase()} hash as Spark's.`,
    takes([orderable], returns),
    (at) => (args) => args.reduce<State>((state, value, index) => absorb(state, value, at.args[index]?.type), seed),
    TAKES_NULLS,
  );
}

/** A value as Spark lays it out in memory. */
function bytesOf(value: boolean | number | bigint | string | Uint8Array, type: DataType): Buffer {
  if (typeof value === "string") return Buffer.from(value);
  if (value instanceof Uint8Array) return bufferOf(value);
  if (typeof value === "bigint" && type.kind === "decimal" && type.precision > LONGEST_COMPACT_DECIMAL)
    return twosComplement(value);
  const bytes = Buffer.alloc(typeof value === "bigint" || type.kind === "double" ? 8 : 4);
  if (typeof value === "bigint") bytes.writeBigInt64LE(value);
  else if (type.kind === "double")
    Number.isNaN(value) ? bytes.writeUInt16LE(0x7ff8, 6) : bytes.writeDoubleLE(Number(value) + 0);
  else if (type.kind === "float")
    Number.isNaN(value) ? bytes.writeUInt16LE(0x7fc0, 2) : bytes.writeFloatLE(Number(value) + 0);
  else bytes.writeInt32LE(Number(value));
  return bytes;
}

/** Big-endian, in the fewest bytes. */
function twosComplement(value: bigint): Buffer {
  let bits = 8;
  while (BigInt.asIntN(bits, value) !== value) bits += 8;
  return Buffer.from(
    BigInt.asUintN(bits, value)
      .toString(16)
      .padStart(bits / 4, "0"),
    "hex",
  );
}
