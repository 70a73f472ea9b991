import {
  arrayType,
  type DataType,
  type Field,
  MillraceError,
  mapType,
  STRING,
  sameType,
  structType,
} from "@millrace/plan";
import { isCallback, isObject } from "../arguments.ts";
import { refuseDuplicates } from "../expressions/columns.ts";
import { scalarOf } from "./scalar-types.ts";
import { asZod, checksOf, explainIssues, safeParse, type ZodSchema } from "./zod-definition.ts";

/** A zod schema in SQL's terms. */
export interface Shape {
  readonly schema: ZodSchema;
  /** Where it is in the outermost schema, for messages. */
  readonly path: string;
  /** The type that it takes, and the type that it gives. Only a pipe makes them differ. */
  readonly input: DataType;
  readonly output: DataType;
  /** The form in which it takes SQL's NULL, if it takes it. */
  readonly absent: "null" | "undefined" | "refused";
  readonly givesNull: boolean;
  readonly comment: string | undefined;
  /** Whether zod has to run, because it refuses or changes values that the type holds. */
  readonly checks: boolean;
  readonly changes: boolean;
  /** Turns the NULLs in a value into the form that the schema takes. */
  readonly prepare: (value: unknown) => unknown;
}

type Parts = Omit<Shape, "schema" | "path">;
type Side = "input" | "output";
type Child = (schema: unknown, step?: string) => Shape;

const MAX_SCHEMA_DEPTH = 64;

export function shapeOf(value: unknown, path: string, depth = 0): Shape {
  const schema = asZod(value, path === "" ? "A schema" : `The schema of "${path}"`);
  if (depth > MAX_SCHEMA_DEPTH) {
    throw unsupported(path.split(".")[0] ?? "", `it is recursive, or nests more than ${MAX_SCHEMA_DEPTH} deep`);
  }
  const child: Child = (inner, step) => shapeOf(inner, [path, step].filter(Boolean).join("."), depth + 1);
  const scalar = scalarOf(schema);
  const parts = scalar ? { ...plain(scalar.type), checks: scalar.narrower } : compound(schema, child, path);
  const added = scalar ? [] : checksOf(schema._zod.def);
  const overwrites = checksOf(schema._zod.def).some((check) => check.check === "overwrite");
  return {
    ...parts,
    schema,
    path,
    comment: schema.description ?? parts.comment,
    checks: parts.checks || added.length > 0,
    changes: parts.changes || overwrites,
  };
}

export function fieldOf(name: string, shape: Shape, side: Side): Field {
  const required = side === "input" ? shape.absent === "refused" : !shape.givesNull;
  return { name, type: shape[side], required, ...(shape.comment === undefined ? {} : { comment: shape.comment }) };
}

/** Runs the schema on a value, if it has anything to add to the type. */
export function parser(shape: Shape): (value: unknown) => unknown {
  if (!shape.checks) return (value) => value;
  return (value) => {
    const result = safeParse(shape.schema, value);
    if (result.success) return result.data;
    throw new MillraceError("INVALID_VALUE", `A value breaks its schema: ${explainIssues(result.error.issues)}.`, {
      hint: "Correct the value, or loosen the schema.",
    });
  };
}

function plain(input: DataType, output = input, within: readonly Shape[] = []): Parts {
  return {
    input,
    output,
    absent: "refused",
    givesNull: false,
    comment: undefined,
    checks: within.some((shape) => shape.checks),
    changes: within.some((shape) => shape.changes),
    prepare: (value) => value,
  };
}

function taking(absent: "null" | "undefined", inner: Parts): Parts {
  const form = absent === "null" ? null : undefined;
  return { ...inner, absent, prepare: (value) => (value === null ? form : inner.prepare(value)) };
}

function orNull(absent: "null" | "undefined", inner: Parts): Parts {
  return { ...(inner.absent === "refused" ? taking(absent, inner) : inner), givesNull: true };
}

function compound(schema: ZodSchema, child: Child, path: string): Parts {
  const { def } = schema._zod;
  switch (def.type) {
    case "nullable":
      return orNull("null", child(def.innerType));
    case "optional":
      return orNull("undefined", child(def.innerType));
    case "default":
    case "prefault":
    case "catch":
      return { ...taking("undefined", child(def.innerType)), checks: true, changes: true };
    case "nonoptional":
      return { ...child(def.innerType), checks: true };
    case "readonly":
      return child(def.innerType);
    case "lazy":
      return child(isCallback(def.getter) ? def.getter() : undefined);
    case "pipe":
      return pipe(asZod(def.in, "A pipe's input"), asZod(def.out, "A pipe's output"), child);
    case "object":
      return struct(isObject(def.shape) ? def.shape : {}, child);
    case "array":
      return array(child(def.element));
    case "record":
    case "map":
      return map(child(def.keyType, "key"), child(def.valueType, "value"), def.type, path);
    case "union":
      return union(Array.isArray(def.options) ? def.options : [], child, path);
    default:
      throw unsupported(path, `SQL has no type for zod's ${String(def.type)}`);
  }
}

/** A bare transform doesn't say what it gives, so it is taken to keep the type. A preprocessor is given text. */
function pipe(first: ZodSchema, second: ZodSchema, child: Child): Parts {
  const effects = { checks: true, changes: true };
  if (first._zod.def.type === "transform") {
    return { ...child(second), input: STRING, absent: "null", prepare: (value) => value, ...effects };
  }
  if (second._zod.def.type === "transform") return { ...child(first), givesNull: true, ...effects };
  const { output, givesNull } = child(second);
  return { ...child(first), output, givesNull, ...effects };
}

function struct(schemas: Readonly<Record<string, unknown>>, child: Child): Parts {
  refuseDuplicates(Object.keys(schemas));
  const members = Object.entries(schemas).map(([name, schema]) => ({ name, shape: child(schema, name) }));
  const type = (side: Side): DataType => structType(members.map(({ name, shape }) => fieldOf(name, shape, side)));
  const shapes = members.map(({ shape }) => shape);
  const prepare = (value: unknown): unknown => {
    if (!isObject(value)) return value;
    const entries = members.map(({ name, shape }) => [name, shape.prepare(value[name])]);
    return Object.fromEntries(entries.filter(([, member]) => member !== undefined));
  };
  return { ...plain(type("input"), type("output"), shapes), prepare };
}

function array(element: Shape): Parts {
  return {
    ...plain(arrayType(element.input), arrayType(element.output), [element]),
    prepare: (value) => (Array.isArray(value) ? value.map(element.prepare) : value),
  };
}

/** Users' code sees a MAP as an object when its keys are strings, and as a `Map` otherwise. */
function map(key: Shape, value: Shape, form: "record" | "map", path: string): Parts {
  if ((key.input.kind === "string") !== (form === "record")) {
    throw unsupported(path, "a MAP with string keys is a z.record, and one with other keys is a z.map");
  }
  const prepare = (given: unknown): unknown => {
    if (!isObject(given)) return given;
    const pairs = given instanceof Map ? [...given] : Object.entries(given);
    const entries = pairs.map(([name, item]): [unknown, unknown] => [name, value.prepare(item)]);
    return form === "map" ? new Map(entries) : Object.fromEntries(entries);
  };
  return { ...plain(mapType(key.input, value.input), mapType(key.output, value.output), [key, value]), prepare };
}

function union(options: readonly unknown[], child: Child, path: string): Parts {
  const kindOf = (option: unknown): unknown => asZod(option, "A union's member")._zod.def.type;
  const absent = (["null", "undefined"] as const).find((kind) => options.some((option) => kindOf(option) === kind));
  const shapes = options
    .filter((option) => !["null", "undefined"].includes(String(kindOf(option))))
    .map((option) => child(option));
  const [first] = shapes;
  if (!first || shapes.some(({ input, output }) => !sameType(input, first.input) || !sameType(output, first.output))) {
    throw unsupported(path, "the members of a union must have one SQL type");
  }
  const several = shapes.length > 1;
  const merged = { ...first, checks: first.checks || several, changes: shapes.some((shape) => shape.changes) };
  const form = absent ?? shapes.map((shape) => shape.absent).find((kind) => kind !== "refused");
  return form ? orNull(form, merged) : merged;
}

function unsupported(path: string, reason: string): MillraceError {
  const subject = path === "" ? "This schema" : `The schema of "${path}"`;
  return new MillraceError("UNSUPPORTED_SCHEMA", `${subject} can't be stored: ${reason}.`, {
    hint: "Use strings, numbers, bigints, booleans, dates, enums and decimal(p, s), or objects, arrays and records of them.",
  });
}
