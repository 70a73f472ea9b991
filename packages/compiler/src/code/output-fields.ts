import {
  arrayType,
  commonType,
  type DataType,
  type Field,
  isNested,
  isNumeric,
  MillraceError,
  mapType,
  nameKey,
  STRING,
  sameName,
  sameType,
  structType,
  typeName,
  VOID,
} from "@millrace/plan";
import type { MemberShape, RowShape, ValueShape } from "./facts.ts";

const SCHEMA_HINT = "or give a schema as the second argument: map(f, z.object({ … })).";

/** The columns that a function gives for this input. */
export function outputFields(row: RowShape | undefined, input: readonly Field[]): Field[] {
  if (!row) {
    throw new MillraceError("UNKNOWN_ROW_TYPE", "This function's type doesn't say which columns it returns.", {
      hint: `Return an object with named properties, ${SCHEMA_HINT}`,
    });
  }
  const own = row.members.map(({ name, shape }) => ({ name, type: typeOf(shape, name, input) }));
  const spread = row.open ? input.filter(({ name }) => !own.some((field) => field.name === name)) : [];
  const order = row.order.flatMap((name) => (name === null ? input.map((field) => field.name) : [name])).map(nameKey);
  const place = ({ name }: Field): number =>
    order.includes(nameKey(name)) ? order.indexOf(nameKey(name)) : order.length;
  return [...own, ...spread.map(({ name, type }) => ({ name, type }))].sort(
    (left, right) => place(left) - place(right),
  );
}

function typeOf(shape: ValueShape, column: string, input: readonly Field[]): DataType {
  const within = (inner: ValueShape): DataType => typeOf(inner, column, input);
  const member = ({ name, shape: inner }: MemberShape): Field => ({
    name,
    type: typeOf(inner, `${column}.${name}`, input),
  });
  switch (shape.kind) {
    case "scalar":
      return shape.type;
    case "passed":
      return typeAt(shape.path, input) ?? within(shape.otherwise);
    case "array":
      return arrayType(within(shape.element));
    case "map":
      return mapType(within(shape.key), within(shape.value));
    case "struct":
      return structType(shape.members.map(member));
    case "union":
      return united(shape.options.map(within), column);
    case "unknown":
      throw unknownType(`Column "${column}" has the type ${shape.text}, which has no SQL type.`);
  }
}

/** A column's own name may hold dots. */
function typeAt(path: string, fields: readonly Field[]): DataType | undefined {
  const whole = fields.find(({ name }) => sameName(name, path));
  if (whole) return whole.type;
  for (const { name, type } of fields) {
    if (type.kind !== "struct" || !nameKey(path).startsWith(`${nameKey(name)}.`)) continue;
    const inner = typeAt(path.slice(name.length + 1), type.fields);
    if (inner) return inner;
  }
  return undefined;
}

/** Only types that JavaScript sees in one form can share a column. */
function united(options: readonly DataType[], column: string): DataType {
  const types = options.filter((type) => type.kind !== "void");
  const [first = VOID] = types;
  if (types.every((type) => sameType(type, first))) return first;
  const isText = (type: DataType): boolean => ["string", "date", "decimal"].includes(type.kind);
  const common = types.every(isNumeric) || types.every(isNested) ? commonType(types) : undefined;
  if (types.every(isText)) return common ?? STRING;
  if (common && !types.some(isText)) return common;
  throw unknownType(`Column "${column}" may be ${[...new Set(types.map(typeName))].join(" or ")}.`);
}

function unknownType(message: string): MillraceError {
  return new MillraceError("UNKNOWN_COLUMN_TYPE", message, {
    hint: `Convert it to one type, as with String(…) or Number(…), ${SCHEMA_HINT}`,
  });
}
