import { mkdirSync, rmSync } from "node:fs";
import { type Driver, type Responder, serveLocally } from "@millrace/engine";
import { present } from "@millrace/plan";
import { Database } from "../database/database.ts";
import type { Session } from "../database/session.ts";
import { claim, databaseFile, isStored, whenFree } from "./database-file.ts";
import { carryOut, type Request, SERVICE } from "./protocol.ts";

/** How long a writer that has finished waits for the queries that it is serving. */
const GRACE_MS = 10_000;

/**
 * Holds the file, and serves those who would read it. It listens before it opens the file, so that
 * new readers come to it, and only those who hold the file already have to be waited for.
 */
export async function openWriter(storage: string): Promise<Pick<Driver, "connect" | "close">> {
  mkdirSync(storage, { recursive: true });
  const file = databaseFile(storage);
  const guests = new Guests();
  const server = await serveLocally<Request>(storage, SERVICE, () => guests.responder());
  let letGo = (): void => undefined;
  const open = async (): Promise<Database> => {
    letGo = claim(file);
    try {
      if (!isStored(storage)) rmSync(file, { force: true });
      return await Database.open(file, "write");
    } catch (error) {
      letGo();
      throw error;
    }
  };
  const database = await guests.admitTo(whenFree(open)).catch(async (error) => {
    await server.close();
    throw error;
  });
  const close = async (): Promise<void> => {
    await guests.dismiss();
    await server.close();
    await database.close().finally(letGo);
  };
  let closing: Promise<void> | undefined;
  return { connect: () => database.connect(), close: () => (closing ??= close()) };
}

/** The readers that a writer serves. */
class Guests {
  readonly #sessions = new Set<Promise<Session>>();
  #database: Promise<Database> | undefined;
  #onEmpty = (): void => undefined;

  admitTo(database: Promise<Database>): Promise<Database> {
    this.#database = database;
    return database;
  }

  responder(): Responder<Request> {
    let session: Promise<Session> | undefined;
    return {
      answer: async (request) => {
        if (request.method !== "open") return carryOut(request, await present(session, "session"));
        session ??= this.#database?.then((database) => database.connect());
        if (session) this.#sessions.add(session);
        return (await session) !== undefined;
      },
      abandon: () => session && interrupt(session),
      end: async () => {
        if (!session) return;
        await session.then((own) => own.release()).catch(() => undefined);
        this.#sessions.delete(session);
        if (this.#sessions.size === 0) this.#onEmpty();
      },
    };
  }

  /** Admits no more, and gives those who are in time to finish. */
  async dismiss(): Promise<void> {
    this.#database = undefined;
    if (this.#sessions.size === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#onEmpty = resolve;
      timer = setTimeout(resolve, GRACE_MS);
    });
    clearTimeout(timer);
    this.#sessions.forEach(interrupt);
  }
}

function interrupt(session: Promise<Session>): void {
  session.then((own) => own.interrupt()).catch(() => undefined);
}
