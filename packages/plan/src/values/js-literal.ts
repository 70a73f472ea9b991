import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  type DataType,
  DOUBLE,
  INT,
  isNumeric,
  mapType,
  STRING,
  structType,
  TIMESTAMP,
  VOID,
} from "../data-type.ts";
import { MillraceError } from "../error.ts";
import { type Literal, literal } from "../expression.ts";
import { commonType } from "./common-type.ts";
import { describeJs, fromJs, isRecord } from "./from-js.ts";

const MAX_LITERAL_DEPTH = 64;

/** A JavaScript value as a constant. A whole number is an INT or a BIGINT where it fits, and any other a DOUBLE. */
export function literalOf(js: unknown): Literal {
  const type = typeOfJs(js, 0);
  return literal(fromJs(type, "literal")(js), type);
}

function typeOfJs(js: unknown, depth: number): DataType {
  if (js === null || js === undefined) return VOID;
  if (typeof js === "boolean") return BOOLEAN;
  if (typeof js === "string") return STRING;
  if (typeof js === "bigint") return { kind: "bigint", asBigInt: true };
  if (typeof js === "number") return js === (js | 0) ? INT : Number.isSafeInteger(js) ? BIGINT : DOUBLE;
  if (js instanceof Date && !Number.isNaN(js.getTime())) return TIMESTAMP;
  if (js instanceof Uint8Array) return BINARY;
  if (depth >= MAX_LITERAL_DEPTH) throw invalidLiteral(`a value that nests more than ${MAX_LITERAL_DEPTH} deep`);
  if (Array.isArray(js) || js instanceof Set) return arrayType(sharedType([...js], depth));
  if (js instanceof Map) return mapType(sharedType([...js.keys()], depth), sharedType([...js.values()], depth));
  if (!isRecord(js)) throw invalidLiteral(describeJs(js));
  return structType(Object.entries(js).map(([name, member]) => ({ name, type: typeOfJs(member, depth + 1) })));
}

function sharedType(items: readonly unknown[], depth: number): DataType {
  const types = items.map((item) => typeOfJs(item, depth + 1));
  const common = commonType(types);
  const alike = (type: DataType): boolean => type.kind === "void" || type.kind === common?.kind || isNumeric(type);
  if (common && types.every(alike)) return common;
  throw invalidLiteral("a collection of values of different types");
}

function invalidLiteral(what: string): MillraceError {
  return new MillraceError("INVALID_LITERAL", `SQL has no value for ${what}.`, {
    hint: "Use null, a boolean, number, bigint, string, Date or Uint8Array, or an array, Map or object of those.",
  });
}
