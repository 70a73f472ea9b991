import {
  BIGINT,
  cast,
  caster,
  type DataType,
  DOUBLE,
  decimalType,
  type Expr,
  type FrameBound,
  isFloating,
  type Literal,
  literal,
  present,
  type WindowCall,
} from "@millrace/plan";

const MICROS_PER_DAY = 86_400_000_000;

/** Turns a DECIMAL key into one to which the engine can add literals of that type. */
type ExactKey = (key: Expr) => Expr;

/** A RANGE's offsets are added to the key as it is stored, so both must count the same thing. */
export function inStoredUnits(call: WindowCall, exactKey: ExactKey): WindowCall {
  const { frame } = call;
  const offsets =
    frame?.unit === "range"
      ? [frame.start, frame.end].flatMap((bound) => ("offset" in bound ? [bound.offset] : []))
      : [];
  if (!frame || offsets.length === 0) return call;
  const key = present(call.orderBy[0], "sort key");
  const measure = measureFor(key.expr, offsets, exactKey);
  const convert = (bound: FrameBound): FrameBound =>
    "offset" in bound ? { ...bound, offset: measure.distance(bound.offset) } : bound;
  return {
    ...call,
    orderBy: [{ ...key, expr: measure.key }],
    frame: { ...frame, start: convert(frame.start), end: convert(frame.end) },
  };
}

interface Measure {
  readonly key: Expr;
  distance(offset: Literal): Literal;
}

function measureFor(key: Expr, offsets: readonly Literal[], exactKey: ExactKey): Measure {
  const converted =
    (to: DataType) =>
    (offset: Literal): Literal =>
      literal(caster(offset.type, to)(offset.value), to);
  const types = [key.type, ...offsets.map(({ type }) => type)];
  if (key.type.kind === "date") {
    const days = ({ type, value }: Literal): Literal =>
      literal(BigInt(Math.floor(Number(value) / (type.kind === "dayTimeInterval" ? MICROS_PER_DAY : 1))), BIGINT);
    return { key, distance: days };
  }
  if (types.some(isFloating)) return { key: cast(key, DOUBLE), distance: converted(DOUBLE) };
  if (!types.some(({ kind }) => kind === "decimal")) return { key, distance: (offset) => offset };
  const type = decimalType(38, Math.max(...types.map((own) => (own.kind === "decimal" ? own.scale : 0))));
  return { key: exactKey(cast(key, type)), distance: converted(type) };
}
