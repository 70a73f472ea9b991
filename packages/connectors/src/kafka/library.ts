import type * as Kafka from "@platformatic/kafka";

/**
 * Only the library's connections and wire formats are used, through callbacks. Its consumer and producer keep
 * positions of their own, and need Node 22.
 */
export type Library = typeof Kafka;

let loading: Promise<Library> | undefined;

export function kafkaLibrary(): Promise<Library> {
  loading ??= load();
  return loading;
}

async function load(): Promise<Library> {
  const library = await import("@platformatic/kafka");
  const { zstd } = library.compressionsAlgorithms;
  if (!zstd.available) {
    const { decompress } = await import("fzstd");
    Object.assign(zstd, { decompressSync: (data: Buffer): Buffer => Buffer.from(decompress(data)) });
  }
  return library;
}
