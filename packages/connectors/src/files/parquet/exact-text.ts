import type * as DuckDB from "@duckdb/node-api";

/** Reads a vector's text from its bytes, which lie as a BLOB's do. The library's own decoder drops a leading U+FEFF. */
export function exactText(duckdb: typeof DuckDB, vector: DuckDB.DuckDBVarCharVector): (index: number) => string | null {
  const { getItemBytes } = duckdb.DuckDBBlobVector.prototype;
  return (index) => {
    const bytes = getItemBytes.call(vector, index);
    return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  };
}
