/** The most records in one chunk. */
export const CHUNK_ROWS = 4096;

/** The longest record of a text file. */
export const MAX_RECORD_BYTES = 32 * 1024 * 1024;

/** The most columns of a file, or members of an inferred struct. */
export const MAX_COLUMNS = 20_000;

/** How deep the arrays and objects of an inferred column may nest. */
export const MAX_INFERRED_DEPTH = 60;
