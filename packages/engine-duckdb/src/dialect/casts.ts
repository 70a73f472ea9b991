import type { ExpressionWriter } from "@millrace/engine";
import { type Cast, type DataType, isFloating, isIntegral, isNested, sameType } from "@millrace/plan";
import { dateCast, daysOf } from "./datetimes.ts";
import { beyond, unless } from "./guard.ts";
import { literal } from "./literals.ts";
import { castTo, columnType } from "./storage.ts";

const INTEGER_BITS: Readonly<Record<string, number>> = { tinyint: 7, smallint: 15, int: 31, bigint: 63 };

export function conversion(cast: Cast, writer: ExpressionWriter): string | undefined {
  const { input, type: to } = cast;
  const from = input.type;
  const value = writer.value(input);
  // A call with no value may still have to fail.
  if (from.kind === "void") return input.kind === "column" ? literal(null, to) : undefined;
  if (sameType(from, to) && !isNested(to) && !to.kind.endsWith("Interval")) return value;
  if (from.kind === "string") return fromText(cast, value, writer);
  const plain = castTo(value, to);
  const upTo = (bound: bigint, sql = plain): string | undefined =>
    unless(beyond(value, bound, from), sql, cast, writer);
  const exact = isIntegral(from) || from.kind === "decimal";
  const scale = from.kind === "decimal" ? from.scale : 0;
  if (to.kind === "string" && (isIntegral(from) || from.kind === "boolean")) return plain;
  if (to.kind === "boolean" && exact) return `(${value} <> 0)`;
  if (to.kind === "double" && (isIntegral(from) || from.kind === "float")) return plain;
  // One division of two exact doubles is correctly rounded.
  if (to.kind === "double" && from.kind === "decimal" && scale <= 22) {
    return from.precision <= 15 ? plain : upTo(10n ** 15n);
  }
  if (isIntegral(to) && from.kind === "boolean") return plain;
  if (isIntegral(to) && isFloating(from)) {
    return upTo(greatestWhole(to) / 2n, castTo(`trunc(${value})`, to));
  }
  if (!exact || !(isIntegral(to) || to.kind === "decimal")) return dateCast(cast, writer);
  // DuckDB rounds where Spark cuts a fraction off.
  const sql = isIntegral(to) && scale > 0 ? castTo(`trunc(${value})`, to) : plain;
  const rounds = to.kind === "decimal" && to.scale < scale;
  const room = greatestWhole(to) - greatestWhole(from);
  return room > 0n || (room === 0n && !rounds) ? sql : upTo(greatestWhole(to) * 10n ** BigInt(scale), sql);
}

function greatestWhole(type: DataType): bigint {
  if (type.kind === "decimal") return 10n ** BigInt(type.precision - type.scale) - 1n;
  return 2n ** BigInt(INTEGER_BITS[type.kind] ?? 0) - 1n;
}

/** Only the plainest spellings are left to DuckDB, which takes others that Spark refuses. */
function fromText(cast: Cast, text: string, writer: ExpressionWriter): string | undefined {
  const { type } = cast;
  const spelled = (pattern: string, sql: string): string | undefined => {
    const doubt = `NOT regexp_full_match(${text}, '${pattern}') OR (${text} IS NOT NULL AND ${sql} IS NULL)`;
    return unless(doubt, sql, cast, writer);
  };
  const tried = `TRY_CAST(${text} AS ${columnType(type)})`;
  const day = "[1-9]\\d{3}-\\d\\d-\\d\\d";
  if (isIntegral(type)) return spelled("-?\\d{1,19}", tried);
  switch (type.kind) {
    case "double":
      return spelled("-?\\d{1,20}(\\.\\d{1,20})?", tried);
    case "decimal":
      return spelled(`-?\\d{1,38}${type.scale > 0 ? `(\\.\\d{1,${type.scale}})?` : ""}`, tried);
    case "date":
      return spelled(day, daysOf(`TRY_CAST(${text} AS DATE)`));
    case "timestamp":
      return spelled(
        `${day}[ T]([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d{1,6})?Z?`,
        `epoch_us(TRY_CAST(${text} AS TIMESTAMP))`,
      );
    case "binary":
      return `encode(${text})`;
    default:
      return undefined;
  }
}
