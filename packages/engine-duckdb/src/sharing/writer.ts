import { mkdirSync, rmSync } from "node:fs";
import { type Driver, type Responder, serveLocally } from "@millrace/engine";
import { Mutex, present } from "@millrace/plan";
import { Database } from "../database/database.ts";
import { sessionEnded } from "../database/errors.ts";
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
  const file = new HeldFile(storage);
  const guests = new Guests(file);
  const server = await serveLocally<Request>(storage, SERVICE, () => guests.responder());
  const close = async (): Promise<void> => {
    await guests.dismiss();
    await server.close();
    await file.close();
  };
  try {
    await (await file.connect()).release();
  } catch (error) {
    await close();
    throw error;
  }
  let closing: Promise<void> | undefined;
  return { connect: () => file.connect(), close: () => (closing ??= close()) };
}

/** Opens the file when it is first needed, and again after an error from which DuckDB doesn't recover. */
class HeldFile {
  readonly #storage: string;
  readonly #turn = new Mutex();
  #held: { readonly database: Database; readonly letGo: () => void } | undefined;
  #closed = false;

  constructor(storage: string) {
    this.#storage = storage;
  }

  connect(): Promise<Session> {
    return this.#turn.run(async () => {
      if (this.#closed) throw sessionEnded();
      if (this.#held?.database.failed) await this.#release();
      return (this.#held?.database ?? (await whenFree(() => this.#open()))).connect();
    });
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.#turn.run(() => this.#release());
  }

  async #open(): Promise<Database> {
    const file = databaseFile(this.#storage);
    const letGo = claim(file);
    try {
      if (!isStored(this.#storage)) rmSync(file, { force: true });
      this.#held = { database: await Database.open(file, "write"), letGo };
      return this.#held.database;
    } catch (error) {
      letGo();
      throw error;
    }
  }

  async #release(): Promise<void> {
    const held = this.#held;
    this.#held = undefined;
    await held?.database.close().finally(held.letGo);
  }
}

/** The readers that a writer serves. */
class Guests {
  readonly #sessions = new Set<Promise<Session>>();
  #file: HeldFile | undefined;
  #onEmpty = (): void => undefined;

  constructor(file: HeldFile) {
    this.#file = file;
  }

  responder(): Responder<Request> {
    let session: Promise<Session> | undefined;
    return {
      answer: async (request) => {
        if (request.method !== "open") return carryOut(request, await present(session, "session"));
        session ??= this.#file?.connect();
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
    this.#file = undefined;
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
