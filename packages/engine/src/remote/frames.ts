import type { Socket } from "node:net";
import { deserialize, serialize } from "node:v8";

const HEADER_BYTES = 4;

/** Sends a value as the structured clone algorithm copies it, after its length. */
export function sendFrame(socket: Socket, value: unknown): void {
  const body = serialize(value);
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(body.length);
  socket.write(Buffer.concat([header, body]));
}

/** The values that the other end sends, until it closes. */
export async function* readFrames<T>(socket: Socket): AsyncGenerator<T, void, void> {
  let pieces: Buffer[] = [];
  let held = 0;
  let bodyBytes: number | undefined;
  for await (const piece of socket) {
    pieces.push(piece);
    held += piece.length;
    for (let wanted = bodyBytes ?? HEADER_BYTES; held >= wanted; wanted = bodyBytes ?? HEADER_BYTES) {
      const all = Buffer.concat(pieces);
      const isHeader = bodyBytes === undefined;
      [pieces, held] = [[all.subarray(wanted)], held - wanted];
      bodyBytes = isHeader ? all.readUInt32BE() : undefined;
      if (!isHeader) yield deserialize(all.subarray(0, wanted));
    }
  }
}
