import { CONNECTION_LOST, type Connection, connectLocally, type Driver } from "@millrace/engine";
import { MillraceError } from "@millrace/plan";
import { Database } from "../database/database.ts";
import { claim, databaseFile, isStored, whenFree } from "./database-file.ts";
import { type Request, remoteConnection, SERVICE } from "./protocol.ts";

/** A command's queries follow each other closely, and one open of the file serves them all. */
const LINGER_MS = 50;

/** The read-only opens of this process, by file. Its readers share them. */
const leases = new Map<string, Lease>();

/**
 * Finds each connection afresh: through the writer if there is one, and otherwise in the file, which
 * is held only while it is in use. So writers may come and go while a reader stays open.
 */
export function openReader(storage: string): Pick<Driver, "connect" | "close"> {
  const lent = new Set<Connection>();
  let lease: Lease | undefined;
  let direct = 0;
  const find = async (): Promise<Connection> => {
    // A writer that waits for this reader's open batch can't serve it meanwhile.
    const served = direct > 0 ? undefined : await throughWriter(storage);
    if (served) return served;
    if (!isStored(storage)) return emptyConnection();
    const file = databaseFile(storage);
    lease = leases.get(file) ?? new Lease(file);
    const connection = await lease.connect(() => direct--);
    direct++;
    return connection;
  };
  return {
    async connect(): Promise<Connection> {
      const connection = afterRelease(await whenFree(find), () => lent.delete(connection));
      lent.add(connection);
      return connection;
    },
    async close(): Promise<void> {
      await Promise.all([...lent].map((connection) => connection.release([])));
      await lease?.endIfIdle();
    },
  };
}

/** Nothing if there is no writer, or it is ending. */
async function throughWriter(storage: string): Promise<Connection | undefined> {
  const client = await connectLocally<Request>(storage, SERVICE);
  if (!client) return undefined;
  try {
    if (await client.ask<boolean>({ method: "open" })) return remoteConnection(client);
  } catch (error) {
    if (!(error instanceof MillraceError && error.code === CONNECTION_LOST)) {
      client.close();
      throw error;
    }
  }
  client.close();
  return undefined;
}

async function emptyConnection(): Promise<Connection> {
  const database = await Database.open(undefined, "read");
  return afterRelease(await database.connect(), () => database.close());
}

function afterRelease(connection: Connection, next: () => unknown): Connection {
  return {
    run: (...args) => connection.run(...args),
    rows: (...args) => connection.rows(...args),
    page: (...args) => connection.page(...args),
    loadFiles: (...args) => connection.loadFiles(...args),
    async release(cleanUp: readonly string[]): Promise<void> {
      await connection.release(cleanUp);
      await next();
    },
  };
}

/** One read-only open of a file, which ends soon after its last connection. */
class Lease {
  readonly #file: string;
  readonly #letGo: () => void;
  readonly #database: Promise<Database>;
  #users = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(file: string) {
    this.#file = file;
    this.#letGo = claim(file);
    this.#database = Database.open(file, "read");
    leases.set(file, this);
  }

  async connect(onRelease: () => void): Promise<Connection> {
    this.#users++;
    clearTimeout(this.#timer);
    try {
      return await (await this.#database).connect(() => {
        onRelease();
        if (--this.#users === 0) this.#timer = setTimeout(() => this.endIfIdle(), LINGER_MS).unref();
      });
    } catch (error) {
      this.#users--;
      await this.endIfIdle();
      throw error;
    }
  }

  async endIfIdle(): Promise<void> {
    if (this.#users > 0 || leases.get(this.#file) !== this) return;
    leases.delete(this.#file);
    await this.#database.then((database) => database.close()).catch(() => undefined);
    this.#letGo();
  }
}
