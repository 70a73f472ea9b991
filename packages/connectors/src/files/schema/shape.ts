import {
  arrayType,
  BIGINT,
  BOOLEAN,
  commonType,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  type JsonNode,
  JsonNumber,
  MAX_DECIMAL_PRECISION,
  MillraceError,
  parseBigint,
  STRING,
  sameType,
  structType,
  TIMESTAMP,
} from "@millrace/plan";
import { MAX_COLUMNS, MAX_INFERRED_DEPTH } from "../../limits.ts";
import { columnKey } from "../sheet.ts";
import { holdsAsDouble } from "../values/numbers.ts";
import { NOT_FINITE } from "../values/text-reader.ts";

type Kind = "boolean" | "number" | "date" | "timestamp" | "string" | "array" | "struct";

/** What a text looks like: a kind, a plain number, or undefined for no value. */
export type Classifier = (text: string) => Kind | { readonly plain: string } | undefined;

/** A double prints with no more digits than this. */
const DOUBLE_DIGITS = 17;

/** What has been seen of one column, and the narrowest type that holds it all. */
export class Shape {
  readonly #depth: number;
  readonly #kinds = new Set<Kind>();
  readonly #members = new Map<string, { readonly name: string; readonly shape: Shape }>();
  readonly #stated: DataType[] = [];
  #element: Shape | undefined;
  #wholeDigits = 0;
  #scale = 0;
  #fitsBigint = true;
  #fitsDouble = true;
  #needsDouble = false;

  constructor(depth = 0) {
    this.#depth = depth;
  }

  member(name: string): Shape {
    const key = columnKey(name);
    let member = this.#members.get(key);
    if (!member) {
      if (this.#members.size >= MAX_COLUMNS) {
        throw new MillraceError(
          "TOO_MANY_COLUMNS",
          `The files have over ${MAX_COLUMNS} different keys in one object.`,
          {
            hint: "Declare a schema, or give that column a MAP type in schemaHints.",
          },
        );
      }
      member = { name: name.trim() || "_c", shape: this.#inner() };
      this.#members.set(key, member);
    }
    return member.shape;
  }

  /** For a format that states its types. */
  state(type: DataType): void {
    if (!this.#stated.some((known) => sameType(known, type))) this.#stated.push(type);
  }

  see(node: JsonNode, classify: Classifier): void {
    if (node === null || this.#kinds.has("string")) return;
    if (node instanceof JsonNumber) this.#seeNumber(node.text);
    else if (typeof node === "boolean") this.#kinds.add("boolean");
    else if (typeof node === "string") {
      const found = classify(node);
      if (typeof found === "object") this.#seeNumber(found.plain);
      else if (found) this.#kinds.add(found);
    } else if (Array.isArray(node)) {
      this.#kinds.add("array");
      this.#element ??= this.#inner();
      for (const item of node) this.#element.see(item, classify);
    } else {
      this.#kinds.add("struct");
      for (const [name, member] of node) this.member(name).see(member, classify);
    }
  }

  fields(): Field[] {
    return [...this.#members.values()].map(({ name, shape }) => ({ name, type: shape.#type() }));
  }

  #type(): DataType {
    const [stated, ...others] = this.#stated;
    if (stated) return others.length === 0 ? stated : (commonType(this.#stated) ?? stated);
    switch ([...this.#kinds].sort().join()) {
      case "boolean":
        return BOOLEAN;
      case "number":
        return this.#numberType();
      case "date":
        return DATE;
      case "timestamp":
      case "date,timestamp":
        return TIMESTAMP;
      case "array":
        return arrayType(this.#element ? this.#element.#type() : STRING);
      case "struct":
        return this.#members.size > 0 ? structType(this.fields()) : STRING;
      default:
        return STRING;
    }
  }

  #inner(): Shape {
    if (this.#depth <= MAX_INFERRED_DEPTH) return new Shape(this.#depth + 1);
    throw new MillraceError("NESTED_TOO_DEEP", `A value nests more than ${MAX_INFERRED_DEPTH} deep.`, {
      hint: "Give its column the type STRING in schemaHints, to keep it as JSON text.",
    });
  }

  #seeNumber(plain: string): void {
    this.#kinds.add("number");
    if (NOT_FINITE.test(plain) || /e/i.test(plain)) {
      this.#needsDouble = true;
      this.#fitsBigint = false;
      return;
    }
    const [whole = "", fraction = ""] = plain.replace("-", "").split(".");
    this.#wholeDigits = Math.max(this.#wholeDigits, whole.length);
    this.#scale = Math.max(this.#scale, fraction.length);
    this.#fitsBigint &&= fraction === "" && (whole.length < 19 || parseBigint(plain) !== undefined);
    if (plain.length <= 15) return;
    const significant = /[1-9](?:\d*[1-9])?/.exec(whole + fraction)?.[0].length ?? 0;
    this.#fitsDouble &&= fraction === "" ? holdsAsDouble(plain) : significant <= DOUBLE_DIGITS;
  }

  #numberType(): DataType {
    if (this.#fitsBigint) return BIGINT;
    if (this.#fitsDouble && (this.#scale > 0 || this.#needsDouble)) return DOUBLE;
    const exact = !this.#needsDouble && this.#wholeDigits + this.#scale <= MAX_DECIMAL_PRECISION;
    if (exact) return decimalType(MAX_DECIMAL_PRECISION, this.#scale);
    return this.#scale > 0 && this.#wholeDigits <= 15 ? DOUBLE : STRING;
  }
}
