import { BINARY, BOOLEAN, type DataType, DOUBLE, STRING, TIMESTAMP } from "@millrace/plan";
import { ts } from "ts-morph";
import type { MemberShape, ValueShape } from "../code/facts.ts";

const { TypeFlags } = ts;
const ABSENT = TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Never;

/** Bounds the work for a type that is a web of objects, such as a client's, and no row. */
const MAX_PARTS = 20_000;
const MAX_DEPTH = 32;

const PRIMITIVES: readonly (readonly [ts.TypeFlags, DataType])[] = [
  [TypeFlags.StringLike, STRING],
  [TypeFlags.NumberLike, DOUBLE],
  [TypeFlags.BigIntLike, { kind: "bigint", asBigInt: true }],
  [TypeFlags.BooleanLike, BOOLEAN],
];

const CLASSES = new Map([
  ["Date", TIMESTAMP],
  ["Uint8Array", BINARY],
  ["Buffer", BINARY],
]);

/** The members of a union, without null and undefined. */
export function optionsOf(type: ts.Type): ts.Type[] {
  return (type.isUnion() ? type.types : [type]).filter((option) => !(option.flags & ABSENT));
}

/** Reads one TypeScript type in SQL's terms. */
export class ShapeReader {
  private readonly open: ts.Type[] = [];
  private parts = 0;

  constructor(private readonly checker: ts.TypeChecker) {}

  shapeOf(types: readonly ts.Type[]): ValueShape {
    const options = types.flatMap(optionsOf);
    const [first] = options;
    if (first && (++this.parts > MAX_PARTS || this.open.length > MAX_DEPTH || this.open.includes(first))) {
      return this.unknown(first);
    }
    // Objects of a union make one struct, with the members of them all.
    const structs = options.filter((option) => this.isStruct(option));
    const shapes = options.filter((option) => !structs.includes(option)).map((option) => this.single(option));
    if (structs.length > 0)
      shapes.push({ kind: "struct", members: this.inside(structs, () => this.membersOf(structs)) });
    const distinct = [...new Map(shapes.map((shape) => [JSON.stringify(shape), shape])).values()];
    return distinct.length === 1 && distinct[0] ? distinct[0] : { kind: "union", options: distinct };
  }

  membersOf(objects: readonly ts.Type[]): MemberShape[] {
    const members = new Map<string, ts.Type[]>();
    for (const property of objects.flatMap(namedProperties)) {
      members.set(property.name, [...(members.get(property.name) ?? []), this.checker.getTypeOfSymbol(property)]);
    }
    return [...members].map(([name, types]) => ({ name, shape: this.shapeOf(types) }));
  }

  /** An object of data: one with named properties, and no method. */
  isStruct(type: ts.Type): boolean {
    const parts = type.isIntersection() ? type.types : [type];
    if (!parts.every(({ flags }) => flags & TypeFlags.Object) || type.getCallSignatures().length > 0) return false;
    const properties = namedProperties(type);
    return properties.length > 0 && !properties.some(({ flags }) => flags & ts.SymbolFlags.Method);
  }

  private single(type: ts.Type): ValueShape {
    const path = this.passedFrom(type);
    const parts = type.isIntersection() ? type.types : [type];
    const [shape = this.unknown(type)] = this.inside([type], () => parts.flatMap((part) => this.plain(part) ?? []));
    return path === undefined ? shape : { kind: "passed", path, otherwise: shape };
  }

  private plain(type: ts.Type): ValueShape | undefined {
    const name = type.getSymbol()?.name ?? "";
    const scalar = PRIMITIVES.find(([flags]) => type.flags & flags)?.[1] ?? CLASSES.get(name);
    if (scalar) return { kind: "scalar", type: scalar };
    if (!(type.flags & TypeFlags.Object)) return undefined;
    const args = isReference(type) ? this.checker.getTypeArguments(type) : [];
    const element = this.checker.isArrayLikeType(type)
      ? type.getNumberIndexType()
      : /^(Readonly)?Set$/.test(name) && args[0];
    if (element) return { kind: "array", element: this.shapeOf([element]) };
    if (/^(Readonly)?Map$/.test(name)) {
      return { kind: "map", key: this.shapeOf(args.slice(0, 1)), value: this.shapeOf(args.slice(1, 2)) };
    }
    const value = type.getStringIndexType();
    return value && { kind: "map", key: { kind: "scalar", type: STRING }, value: this.shapeOf([value]) };
  }

  /** The path in the mark that `InputRow` puts on a column's type. */
  private passedFrom(type: ts.Type): string | undefined {
    const mark = type.isIntersection() && type.getProperties().find(({ name }) => name.startsWith("__@passedFrom"));
    const tuple = mark ? this.checker.getTypeOfSymbol(mark).getNonNullableType() : undefined;
    const [path] = tuple && isReference(tuple) ? this.checker.getTypeArguments(tuple) : [];
    return path?.isStringLiteral() ? path.value : undefined;
  }

  private inside<T>(types: readonly ts.Type[], read: () => T): T {
    this.open.push(...types);
    const result = read();
    this.open.length -= types.length;
    return result;
  }

  private unknown(type: ts.Type): ValueShape {
    return { kind: "unknown", text: this.checker.typeToString(type) };
  }
}

function namedProperties(type: ts.Type): ts.Symbol[] {
  return type.getProperties().filter(({ name }) => !name.startsWith("__@") && !name.startsWith("#"));
}

function isReference(type: ts.Type): type is ts.TypeReference {
  return "objectFlags" in type && Boolean(Number(type.objectFlags) & ts.ObjectFlags.Reference);
}
