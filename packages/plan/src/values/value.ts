/**
 * A SQL value as Millrace holds it in JavaScript. Its `DataType` says how to read it:
 *
 * | Type | Form |
 * |---|---|
 * | BOOLEAN | `boolean` |
 * | TINYINT, SMALLINT, INT, FLOAT, DOUBLE | `number` |
 * | BIGINT | `bigint` |
 * | DECIMAL(p,s) | `bigint`, the value times 10^s |
 * | STRING, BINARY | `string`, `Uint8Array` |
 * | DATE | `number`, days since 1970-01-01 |
 * | TIMESTAMP | `bigint`, microseconds since 1970-01-01 UTC |
 * | Day-time and year-month intervals | `bigint` microseconds, and `number` months |
 * | ARRAY, STRUCT | an array of the elements, or of the fields in order |
 * | MAP | an array of `[key, value]` pairs |
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[];

/** One value for each column, in the columns' order. */
export type Row = readonly Value[];

/** Plain data that survives `JSON.stringify`. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };
