import { arrayType, type DataType, INT, isNested, mapType, STRING, structType, typeName } from "../../data-type.ts";
import { MillraceError } from "../../error.ts";
import { type Call, type Expr, stringLiteral } from "../../expression.ts";
import { nameKey, unknownName } from "../../names.ts";
import { timestampAt } from "../../values/calendar.ts";
import { datetimePattern } from "../../values/datetime-pattern.ts";
import { bufferOf, excerpt, isList, type OverForms, overValues } from "../../values/form.ts";
import { jsonWriter } from "../../values/output.ts";
import { sqlTextWriter } from "../../values/sql-text.ts";
import { parseFields, parseType } from "../../values/type-text.ts";
import {
  anything,
  argumentAt,
  constant,
  constantText,
  expected,
  fit,
  literalAt,
  misfit,
  takes,
  typeAt,
} from "../arguments.ts";
import type { FunctionDefinition, Typed } from "../definition.ts";
import { INTERNAL, plain, scalar } from "../entry.ts";
import { documentOf, extractByColonPath, extractByDollarPath, nodeText } from "./json-path.ts";
import { nodeReader } from "./json-reader.ts";

type Options = Readonly<Record<string, string>>;

/** Each option's values. Without a list, it is a datetime pattern. */
type KnownOptions = Readonly<Record<string, readonly string[] | undefined>>;

const FORMATS: KnownOptions = { dateFormat: undefined, timestampFormat: undefined };

export function jsonFunctions(): FunctionDefinition[] {
  return [
    plain(
      "get_json_object(json, path)",
      "The text at a path such as `$.items[0].name`, or NULL.",
      [STRING],
      STRING,
      extractByDollarPath,
    ),
    plain("json_path(json, path)", "`json:path`.", [STRING], STRING, extractByColonPath, INTERNAL),
    plain(
      "json_field(json, name)",
      "One column of json_tuple.",
      [STRING],
      STRING,
      (text: string, name: string) => {
        const node = documentOf(text);
        const member = node instanceof Map ? (node.get(name) ?? null) : null;
        return member === null ? null : nodeText(member);
      },
      INTERNAL,
    ),
    plain("json_array_length(json)", "The length of a JSON array, or NULL.", [STRING], INT, (text: string) => {
      const node = documentOf(text);
      return Array.isArray(node) ? node.length : null;
    }),
    plain(
      "json_object_keys(json)",
      "The keys of a JSON object, or NULL.",
      [STRING],
      arrayType(STRING),
      (text: string) => {
        const node = documentOf(text);
        return node instanceof Map ? [...node.keys()] : null;
      },
    ),
    scalar(
      "from_json(json, schema[, options])",
      "The text as a struct, array or map. Options: mode, dateFormat, timestampFormat.",
      resolveFromJson,
      fromJson,
    ),
    scalar(
      "to_json(x[, options])",
      "A struct, array or map as JSON. Options: ignoreNullFields, dateFormat, timestampFormat.",
      takes([nested, options({ ...FORMATS, ignoreNullFields: ["true", "false"] })], STRING),
      toJson,
    ),
    scalar(
      "exact_json(x)",
      "JSON with every digit and every NULL.",
      takes([anything], STRING),
      (at) => jsonWriter(typeAt(at, 0)),
      INTERNAL,
    ),
  ];
}

function nested(arg: Expr): Expr {
  if (isNested(arg.type)) return arg;
  throw expected("a struct, an array or a map", arg.type);
}

function entriesAt(call: Pick<Call, "args">, index: number): [string, string][] {
  const entries = literalAt(call, index);
  return isList(entries) ? entries.filter(isList).map(([key, value]) => [String(key), String(value)]) : [];
}

/** With their names in lower case. */
function optionsAt(call: Call, index: number): Options {
  return Object.fromEntries(entriesAt(call, index).map(([key, value]) => [nameKey(key), value]));
}

function options(known: KnownOptions): (arg: Expr) => Expr {
  return (arg) => {
    const fitted = constant(mapType(STRING, STRING))(arg);
    for (const [key, value] of entriesAt({ args: [fitted] }, 0)) {
      const name = Object.keys(known).find((candidate) => nameKey(candidate) === nameKey(key));
      if (!name) throw unknownName("UNSUPPORTED_OPTION", "JSON option", key, Object.keys(known));
      const allowed = known[name];
      if (!allowed) datetimePattern(value);
      else if (!allowed.includes(nameKey(value))) throw misfit(`${name} must be ${allowed.join(" or ")}`);
    }
    return fitted;
  };
}

function resolveFromJson(args: readonly Expr[]): Typed {
  const schema = constantText(argumentAt(args, 1));
  const type = /^\s*(array|map|struct)\s*</i.test(schema) ? parseType(schema) : structType(parseFields(schema));
  requireTextKeys(type);
  const settings = args.slice(2).map(options({ ...FORMATS, mode: ["permissive", "failfast"] }));
  return { args: [fit(argumentAt(args, 0), STRING), stringLiteral(schema), ...settings], type };
}

function requireTextKeys(type: DataType): void {
  if (type.kind === "array") requireTextKeys(type.element);
  if (type.kind === "struct") for (const field of type.fields) requireTextKeys(field.type);
  if (type.kind !== "map") return;
  if (type.key.kind !== "string") throw misfit("the keys of a map in JSON are STRINGs");
  requireTextKeys(type.value);
}

function fromJson(at: Call): OverForms {
  const { type } = at;
  const settings = optionsAt(at, 2);
  const strict = nameKey(settings.mode ?? "") === "failfast";
  const read = nodeReader(type, settings, strict);
  const ofStructs = type.kind === "array" && type.element.kind === "struct";
  return (text: string) => {
    if (text.trim() === "") return null;
    const node = documentOf(text);
    const value =
      node === undefined || node === null ? undefined : read(ofStructs && node instanceof Map ? [node] : node);
    if (value !== undefined) return value;
    if (!strict) return type.kind === "struct" ? type.fields.map(() => null) : null;
    throw new MillraceError("MALFORMED_RECORD_IN_PARSING", `Can't read ${excerpt(text)} as ${typeName(type)}.`, {
      hint: "Correct the schema, or use the mode PERMISSIVE to get NULLs instead.",
    });
  };
}

function toJson(at: Call): OverForms {
  const { dateformat, timestampformat = "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", ignorenullfields = "" } = optionsAt(at, 1);
  const text = (type: DataType): OverForms<string> => {
    if (type.kind === "timestamp") return datetimePattern(timestampformat).format;
    if (type.kind === "date" && dateformat)
      return (days: number) => datetimePattern(dateformat).format(timestampAt(days));
    return type.kind === "binary" ? (bytes: Uint8Array) => bufferOf(bytes).toString("base64") : sqlTextWriter(type);
  };
  return jsonWriter(typeAt(at, 0), {
    scalar: (type) => overValues(text(type)),
    omitNullFields: nameKey(ignorenullfields) !== "false",
  });
}
