import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import type { OpenOptions } from "@millrace/engine";
import { translateError } from "./errors.ts";
import { HostFunctions } from "./host-functions.ts";
import { duckdb } from "./library.ts";
import { Session } from "./session.ts";

const SETTINGS = {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  // A source's file is read once, and may be another file the next time.
  enable_external_file_cache: "false",
};

/** An open database file, which is locked for as long as it is open. */
export class Database {
  readonly #instance: DuckDBInstance;
  readonly #own: DuckDBConnection;
  readonly #functions: HostFunctions;
  readonly #sessions = new Set<Session>();

  /** With no file, an empty database in memory. */
  static async open(file: string | undefined, access: OpenOptions["access"]): Promise<Database> {
    // Readers change nothing in the storage folder, and several may spill to disk at once.
    const reading = { temp_directory: join(tmpdir(), `millrace-${randomUUID()}`) };
    const settings = { ...SETTINGS, ...(access === "read" && reading) };
    const mode = access === "read" && file ? "READ_ONLY" : "READ_WRITE";
    try {
      const instance = await duckdb().DuckDBInstance.create(file ?? ":memory:", { ...settings, access_mode: mode });
      return new Database(instance, await instance.connect());
    } catch (error) {
      throw translateError(error);
    }
  }

  private constructor(instance: DuckDBInstance, own: DuckDBConnection) {
    this.#instance = instance;
    this.#own = own;
    this.#functions = new HostFunctions(own);
  }

  async connect(onRelease?: () => void): Promise<Session> {
    const connection = await this.#instance.connect();
    const session = new Session(connection, this.#functions.binderFor(connection), () => {
      this.#sessions.delete(session);
      onRelease?.();
    });
    this.#sessions.add(session);
    return session;
  }

  /** Ends the sessions that are left, since any one of them would keep the file locked. */
  async close(): Promise<void> {
    await Promise.all([...this.#sessions].map((session) => session.release()));
    this.#own.closeSync();
    this.#instance.closeSync();
  }
}
