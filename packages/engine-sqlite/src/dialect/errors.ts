import { MillraceError, messageOf } from "@millrace/plan";

interface Translation {
  /** Matches SQLite's code, a space, and its message. */
  readonly pattern: RegExp;
  readonly code: string;
  readonly message: string;
  readonly hint: string;
  readonly transient?: true;
}

const TRANSLATIONS: readonly Translation[] = [
  {
    pattern: /^SQLITE_ERROR integer overflow/,
    code: "ARITHMETIC_OVERFLOW",
    message: "A sum doesn't fit in 64 bits",
    hint: "Cast its values to DECIMAL(38,s) or DOUBLE first, or use try_sum to get NULL instead.",
  },
  {
    pattern: /^SQLITE_FULL/,
    code: "DISK_FULL",
    message: "The disk that holds the tables or the temporary files is full",
    hint: "Free some space. SQLITE_TMPDIR chooses the folder for temporary files.",
    transient: true,
  },
  {
    pattern: /^SQLITE_(BUSY|LOCKED|PROTOCOL)/,
    code: "STORAGE_BUSY",
    message: "Another connection has locked the database",
    hint: "Close other programs that write to it. Readers never hold it up.",
    transient: true,
  },
  {
    pattern: /^SQLITE_(IOERR|NOMEM)/,
    code: "STORAGE_IO_ERROR",
    message: "The database couldn't be read or written",
    hint: "Check the disk, its free space and the free memory.",
    transient: true,
  },
  {
    pattern: /^SQLITE_(CANTOPEN|READONLY|PERM)/,
    code: "STORAGE_NOT_ACCESSIBLE",
    message: "The database can't be opened or changed",
    hint: "Check that this user may read and write the storage folder.",
  },
  {
    pattern: /^SQLITE_(CORRUPT|NOTADB)/,
    code: "STORAGE_CORRUPT",
    message: "The database file is damaged",
    hint: "Restore the storage folder from a copy, or delete it and run the pipeline again.",
  },
  {
    pattern: /^SQLITE_TOOBIG|^SQLITE_ERROR (too many|at most \d+ tables|Expression tree is too large|Recursion limit)/,
    code: "ENGINE_LIMIT_EXCEEDED",
    message: "The query or one of its values is too large for SQLite",
    hint: "Split the query into several datasets, or select fewer columns.",
  },
];

/** SQLite's own errors as errors of ours. Any other is given back as it is, one from a host function too. */
export function translateError(error: unknown): Error {
  if (!(error instanceof Error)) return new Error(messageOf(error));
  const text = `${"code" in error ? error.code : ""} ${error.message}`;
  const known = TRANSLATIONS.find(({ pattern }) => pattern.test(text));
  if (!known) return error;
  const { code, message, hint, transient } = known;
  return new MillraceError(code, `${message} (${error.message}).`, { hint, transient, cause: error });
}
