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
  // Its compression of text is quicker than that of the default, which DuckDB 1.0 can still read.
  storage_compatibility_version: "v1.4.0",
};

/** An open database file, which is locked for as long as it is open. */
export class Database {
  readonly #instance: DuckDBInstance;
  readonly #own: DuckDBConnection;
  readonly #functions: HostFunctions;
  readonly #sessions = new Set<Session>();
  /** Whether the file is attached to a database in memory, which can outlast it. */
  readonly #attached: boolean;
  #failed = false;

  /** With no file, an empty database in memory. */
  static async open(file: string | undefined, access: OpenOptions["access"]): Promise<Database> {
    const own = access === "write" && file;
    // Readers change nothing in the storage folder, and several may spill to disk at once.
    const settings = own ? SETTINGS : { ...SETTINGS, temp_directory: join(tmpdir(), `millrace-${randomUUID()}`) };
    let database: Database | undefined;
    try {
      const instance = await duckdb().DuckDBInstance.create(own || ":memory:", settings);
      database = new Database(instance, await instance.connect(), !own && file !== undefined);
      if (!own && file) await database.#own.run(`ATTACH '${file.replaceAll("'", "''")}' AS pipeline (READ_ONLY)`);
      return database;
    } catch (error) {
      await database?.close();
      throw translateError(error);
    }
  }

  private constructor(instance: DuckDBInstance, own: DuckDBConnection, attached: boolean) {
    this.#instance = instance;
    this.#own = own;
    this.#attached = attached;
    this.#functions = new HostFunctions(own);
  }

  /** Whether it must be closed and opened again before it does any more work. */
  get failed(): boolean {
    return this.#failed;
  }

  /** For how long no session has needed the file. */
  get idleMs(): number {
    return Math.min(...[...this.#sessions].map((session) => session.idleMs));
  }

  /** Unlocks a file that was opened for reading. Sessions keep the results that they have computed. */
  async leaveFile(): Promise<void> {
    await Promise.all([...this.#sessions].map((session) => session.leaveFile()));
    await this.#own.run("DETACH pipeline");
  }

  async connect(onRelease?: () => void): Promise<Session> {
    const connection = await this.#instance.connect();
    const session = new Session(connection, {
      bind: this.#functions.binderFor(connection),
      onFatalError: () => {
        this.#failed = true;
      },
      onRelease: () => {
        this.#sessions.delete(session);
        onRelease?.();
      },
    });
    this.#sessions.add(session);
    if (this.#attached) await session.run(["USE pipeline"]);
    return session;
  }

  /** Ends the sessions that are left, since any one of them would keep the file locked. */
  async close(): Promise<void> {
    await Promise.all([...this.#sessions].map((session) => session.release()));
    this.#own.closeSync();
    this.#instance.closeSync();
  }
}
