const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;
const STRIPE = 32;

function word(x: bigint): bigint {
  return BigInt.asUintN(64, x);
}

function rotate(x: bigint, count: bigint): bigint {
  return word(x << count) | (word(x) >> (64n - count));
}

function round(lane: bigint, input: bigint): bigint {
  return word(rotate(lane + input * P2, 31n) * P1);
}

function stripes(bytes: Buffer, seed: bigint): bigint {
  let lanes = [seed + P1 + P2, seed + P2, seed, seed - P1];
  for (let offset = 0; offset + STRIPE <= bytes.length; offset += STRIPE) {
    lanes = lanes.map((lane, index) => round(lane, bytes.readBigUInt64LE(offset + 8 * index)));
  }
  const joined = [1n, 7n, 12n, 18n].reduce((sum, count, index) => sum + rotate(lanes[index] ?? 0n, count), 0n);
  return lanes.reduce((state, lane) => word((state ^ round(0n, lane)) * P1 + P4), joined);
}

/** XXH64, as a signed number. */
export function xxhash64(bytes: Buffer, seed: bigint): bigint {
  const { length } = bytes;
  let state = word((length >= STRIPE ? stripes(bytes, seed) : seed + P5) + BigInt(length));
  let offset = length - (length % STRIPE);
  for (; offset + 8 <= length; offset += 8)
    state = word(rotate(state ^ round(0n, bytes.readBigUInt64LE(offset)), 27n) * P1 + P4);
  for (; offset + 4 <= length; offset += 4)
    state = word(rotate(state ^ (BigInt(bytes.readUInt32LE(offset)) * P1), 23n) * P2 + P3);
  for (; offset < length; offset++) state = word(rotate(state ^ (BigInt(bytes.readUInt8(offset)) * P5), 11n) * P1);
  state = word((state ^ (state >> 33n)) * P2);
  state = word((state ^ (state >> 29n)) * P3);
  return BigInt.asIntN(64, state ^ (state >> 32n));
}
