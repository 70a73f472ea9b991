/** Everything that comes in pieces, for when there is known to be little. */
export async function collect<T>(pieces: AsyncIterable<readonly T[]>): Promise<T[]> {
  const all: T[] = [];
  for await (const piece of pieces) for (const item of piece) all.push(item);
  return all;
}
