import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { MillraceError, Mutex } from "@millrace/plan";
import { readFrames, sendFrame } from "./frames.ts";
import { type Reply, resultOf, sendableError } from "./sent-error.ts";

/** The least of the systems' limits on a socket's path. */
const MAX_PATH_BYTES = 103;

/** The code of the error for a request that was sent, and may or may not have been carried out. */
export const CONNECTION_LOST = "CONNECTION_LOST";

/** Answers one client's requests, one at a time. */
export interface Responder<Request> {
  answer(request: Request): Promise<unknown>;
  /** Called as soon as the client has gone, when an answer may still be in the making. */
  abandon?(): void;
  /** Called once the client has gone, after the last answer. */
  end?(): Promise<void>;
}

export interface LocalServer {
  /** Takes no more requests, and waits for the answers to those in hand. */
  close(): Promise<void>;
}

export interface LocalClient<Request> {
  ask<Result>(request: Request): Promise<Result>;
  close(): void;
}

function addressFile(storage: string, service: string): string {
  return join(storage, "run", `${service}.address`);
}

/** A copy of the storage has the note too, and must not reach the original's holder. */
function identityOf(folder: string): string {
  const { dev, ino } = statSync(folder, { bigint: true });
  return `${dev}:${ino}`;
}

/**
 * Serves other processes of the same user. The socket and the note of its address are in folders that
 * only the owner can enter. The caller must hold the pipeline's lock, as what a killed holder left is removed.
 */
export async function serveLocally<Request>(
  storage: string,
  service: string,
  accept: () => Responder<Request>,
): Promise<LocalServer> {
  const note = addressFile(storage, service);
  mkdirSync(dirname(note), { recursive: true, mode: 0o700 });
  chmodSync(dirname(note), 0o700);
  const clients = new Map<Socket, { readonly turn: Mutex; readonly done: Promise<void> }>();
  const server = createServer((socket) => {
    const turn = new Mutex();
    const done = converse(socket.unref(), accept(), turn).finally(() => clients.delete(socket));
    clients.set(socket, { turn, done });
  }).unref();
  const listenAt = async (address: string): Promise<void> => {
    await once(server.listen(address), "listening");
    writeFileSync(`${note}.new`, JSON.stringify({ address, folder: identityOf(dirname(note)) }));
    renameSync(`${note}.new`, note);
  };
  let temporary: string | undefined;
  if (process.platform === "win32") await listenAt(`\\\\.\\pipe\\millrace-${randomUUID()}`);
  else {
    const beside = join(dirname(note), `${service}.sock`);
    rmSync(beside, { force: true });
    const elsewhere = (): Promise<void> => {
      temporary = mkdtempSync(join(tmpdir(), "millrace-"));
      return listenAt(join(temporary, `${service}.sock`));
    };
    // Some file systems, such as shared folders of virtual machines, hold no sockets.
    await (Buffer.byteLength(beside) <= MAX_PATH_BYTES ? listenAt(beside).catch(elsewhere) : elsewhere());
  }
  return {
    async close(): Promise<void> {
      rmSync(note, { force: true });
      server.close();
      const leaving = [...clients].map(async ([socket, { turn, done }]) => {
        await turn.run(async () => socket.ref().destroySoon());
        await done;
      });
      await Promise.all(leaving);
      if (temporary) rmSync(temporary, { recursive: true, force: true });
    },
  };
}

async function converse<Request>(socket: Socket, responder: Responder<Request>, turn: Mutex): Promise<void> {
  const reply = async (request: Request): Promise<void> => {
    if (!socket.writable) return;
    try {
      sendFrame(socket, { result: await responder.answer(request) });
    } catch (error) {
      sendFrame(socket, { error: sendableError(error) });
    }
  };
  socket.once("close", () => responder.abandon?.());
  try {
    for await (const request of readFrames<Request>(socket)) await turn.run(() => reply(request));
  } catch {
    // A client that vanishes, or sends what isn't a frame, is only dropped.
    socket.destroy();
  }
  await responder.end?.().catch(() => undefined);
}

/** Gives nothing when no process serves. */
export async function connectLocally<Request>(
  storage: string,
  service: string,
): Promise<LocalClient<Request> | undefined> {
  let socket: Socket;
  try {
    const note = addressFile(storage, service);
    const { address, folder } = JSON.parse(readFileSync(note, "utf8"));
    if (folder !== identityOf(dirname(note))) return undefined;
    socket = connect(address);
    await once(socket, "connect");
  } catch (error) {
    if (!(error instanceof Error && "code" in error && error.code === "EACCES")) return undefined;
    throw new MillraceError("NOT_THE_OWNER", "Only the user who runs this pipeline can reach its running update.", {
      hint: "Run the command as that user.",
    });
  }
  // A failure shows in the answer that doesn't come.
  socket.on("error", () => undefined);
  const replies = readFrames<Reply<never>>(socket);
  const turn = new Mutex();
  return {
    ask: (request) =>
      turn.run(async () => {
        sendFrame(socket, request);
        const reply = await replies.next().catch(() => undefined);
        if (reply && !reply.done) return resultOf(reply.value);
        throw new MillraceError(CONNECTION_LOST, "The process that holds the pipeline ended before it answered.", {
          hint: "Try again.",
          transient: true,
        });
      }),
    close: () => void socket.destroy(),
  };
}
