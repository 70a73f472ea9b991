function rotate(x: number, count: number): number {
  return (x << count) | (x >>> (32 - count));
}

function absorb(state: number, word: number): number {
  const mixed = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(state ^ mixed, 13), 5) + 0xe6546b64) | 0;
}

/** Spark's variant of 32-bit MurmurHash3, which takes each byte after the last whole word as a word of its own. */
export function murmur3(bytes: Buffer, seed: number): number {
  let state = seed;
  let offset = 0;
  for (; offset + 4 <= bytes.length; offset += 4) state = absorb(state, bytes.readInt32LE(offset));
  for (; offset < bytes.length; offset++) state = absorb(state, bytes.readInt8(offset));
  state ^= bytes.length;
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return state ^ (state >>> 16);
}
