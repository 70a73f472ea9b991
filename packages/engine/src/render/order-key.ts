import type { DataType, Value } from "@millrace/plan";

type Writer = (value: Value) => Buffer;

const [END, ABSENT, PRESENT] = [Buffer.of(0), Buffer.of(1), Buffer.of(2)];
/** Added to whole numbers, it makes those of 38 digits positive and gives them one length. */
const BIAS = 3n << 127n;

/** Bytes that sort as values of the type do. No key is the start of another, so keys can be strung together. */
export function orderKeyWriter(type: DataType): Writer {
  const write = presentWriter(type);
  return (value) => (value === null ? ABSENT : Buffer.concat([PRESENT, write(value)]));
}

function itemsOf(value: Value): readonly Value[] {
  return Array.isArray(value) ? value : [];
}

function presentWriter(type: DataType): Writer {
  switch (type.kind) {
    case "array": {
      const element = orderKeyWriter(type.element);
      return (value) => Buffer.concat([...itemsOf(value).map(element), END]);
    }
    case "map": {
      const entry = tupleWriter([type.key, type.value]);
      return (value) => Buffer.concat([...itemsOf(value).map(entry).sort(Buffer.compare), END]);
    }
    case "struct":
      return tupleWriter(type.fields.map((field) => field.type));
    case "string":
    case "binary":
      return (value) =>
        Buffer.from(
          `${Buffer.from(value instanceof Uint8Array ? value : Buffer.from(String(value))).toString("hex")} `,
        );
    case "float":
    case "double":
      return (value) => wholeKey(doubleRank(Number(value)));
    default:
      return (value) => wholeKey(typeof value === "bigint" ? value : BigInt(Number(value)));
  }
}

function tupleWriter(types: readonly DataType[]): Writer {
  const members = types.map(orderKeyWriter);
  return (value) => Buffer.concat(members.map((write, index) => write(itemsOf(value)[index] ?? null)));
}

function wholeKey(value: bigint): Buffer {
  return Buffer.from((value + BIAS).toString(16));
}

/** The bits of a double that isn't negative grow with it. */
function doubleRank(value: number): bigint {
  if (Number.isNaN(value)) return 1n << 63n;
  const bits = new BigInt64Array(new Float64Array([Math.abs(value)]).buffer)[0] ?? 0n;
  return value < 0 ? -bits : bits;
}
