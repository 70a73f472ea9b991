import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  FLOAT,
  INT,
  parseType,
  STRING,
  TIMESTAMP,
} from "@millrace/plan";
import { isCallback, isObject } from "../arguments.ts";
import { checksOf, type ZodSchema } from "./zod-definition.ts";

export interface Scalar {
  readonly type: DataType;
  /** Whether the schema refuses values that the type holds. */
  readonly narrower: boolean;
}

const EXACT_BIGINT: DataType = { kind: "bigint", asBigInt: true };

/** The formats that say no more than a SQL type does. */
function formatType(format: unknown): DataType | undefined {
  switch (format) {
    case "safeint":
      return BIGINT;
    case "int32":
      return INT;
    case "int64":
      return EXACT_BIGINT;
    case "float32":
      return FLOAT;
    case "float64":
      return DOUBLE;
    case "date":
      return DATE;
    default:
      return typeof format === "string" && format.startsWith("decimal(") ? parseType(format) : undefined;
  }
}

/** The SQL type of a schema that holds no other schemas. */
export function scalarOf(schema: ZodSchema): Scalar | undefined {
  const { def, bag } = schema._zod;
  const checks = checksOf(def);
  const formatted = (fallback: DataType): Scalar => {
    const types = checks.flatMap((check) => formatType(check.format) ?? []);
    return { type: types[0] ?? fallback, narrower: checks.length > Math.min(types.length, 1) };
  };
  switch (def.type) {
    case "string":
      return formatted(STRING);
    case "number":
      return formatted(checks.some((check) => check.format === "uint32") ? BIGINT : DOUBLE);
    case "bigint":
      return formatted(EXACT_BIGINT);
    case "boolean":
      return formatted(BOOLEAN);
    case "date":
      return formatted(TIMESTAMP);
    case "template_literal":
      return { type: STRING, narrower: true };
    case "enum":
      return isObject(def.entries) ? oneOf(enumValues(def.entries)) : undefined;
    case "literal":
      return Array.isArray(def.values) ? oneOf(def.values.filter((value) => value !== null)) : undefined;
    case "custom":
      return isCallback(bag.Class) && bag.Class.name === "Uint8Array"
        ? { type: BINARY, narrower: checks.length > 1 }
        : undefined;
    default:
      return undefined;
  }
}

/** A numeric TypeScript enum also maps its values back to their names. */
function enumValues(entries: Readonly<Record<string, unknown>>): unknown[] {
  return Object.entries(entries)
    .filter(([key, value]) => typeof value !== "string" || entries[value] !== Number(key))
    .map(([, value]) => value);
}

function oneOf(values: readonly unknown[]): Scalar | undefined {
  const tests: readonly (readonly [(value: unknown) => boolean, DataType])[] = [
    [(value) => typeof value === "string", STRING],
    [(value) => typeof value === "boolean", BOOLEAN],
    [(value) => typeof value === "bigint", EXACT_BIGINT],
    [Number.isSafeInteger, BIGINT],
    [(value) => typeof value === "number", DOUBLE],
  ];
  const type = tests.find(([test]) => values.every(test))?.[1];
  return type && { type, narrower: true };
}
