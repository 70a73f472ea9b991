import {
  BIGINT,
  call,
  caseWhen,
  type Expr,
  expressionKey,
  extend,
  INT,
  join,
  literal,
  MillraceError,
  newColumn,
  type Plan,
  present,
  replaceInExpr,
  substituteColumns,
  TINYINT,
  values,
} from "@millrace/plan";

/** One bit of `grouping_id` each. */
const MAX_KEYS = 63;

export interface Expansion {
  readonly plan: Plan;
  readonly keys: readonly Expr[];
  /** The expression over `keys`. Aggregates still see the input's own values. */
  rewrite(expr: Expr): Expr;
}

/** Repeats each row once for each set, with NULL for the keys that the set lacks, so that one grouping does them all. */
export function expandGroupingSets(
  input: Plan,
  written: readonly Expr[],
  sets: readonly (readonly Expr[])[],
): Expansion {
  const keys = new Map(written.map((key) => [expressionKey(key), key]));
  const order = [...keys.keys()];
  if (keys.size > MAX_KEYS) throw invalid(`Grouping sets can have ${MAX_KEYS} keys in all.`, "Use fewer.");
  const fields = [
    { name: "set", type: INT },
    { name: "grouping_id", type: BIGINT },
    ...order.map(() => ({ name: "grouping", type: TINYINT })),
  ];
  const rows = sets.map((set, index) => {
    const held = new Set(set.map(expressionKey));
    const bits = order.map((key) => (held.has(key) ? 0 : 1));
    return [index, BigInt(`0b0${bits.join("")}`), ...bits];
  });
  const table = values(fields, rows);
  const [, id, ...flags] = table.columns;
  const masked = [...keys.values()].map((key, index) => {
    const when = call("=", [present(flags[index], "flag"), literal(0, TINYINT)]);
    return { column: newColumn("key", key.type), expr: caseWhen([{ when, result: key }]), key };
  });
  const maskedColumns = new Map(masked.flatMap(({ key, column }) => (key.kind === "column" ? [[key.id, column]] : [])));

  const groupingValue = (name: string, args: readonly Expr[]): Expr => {
    const positions = args.map((arg) => order.indexOf(expressionKey(arg)));
    if (name === "grouping") {
      const flag = args.length === 1 ? flags[positions[0] ?? -1] : undefined;
      if (flag) return flag;
      throw invalid("grouping takes one of the grouping's keys.", "Write the key as GROUP BY does.");
    }
    const complete = args.length === order.length && positions.every((position, index) => position === index);
    if (args.length === 0 || complete) return present(id, "grouping id");
    throw invalid("grouping_id takes all of the grouping's keys, in order.", "Leave its arguments out.");
  };
  const rewrite = (expr: Expr): Expr =>
    replaceInExpr(expr, (part) => {
      if (part.kind === "aggregate") return part;
      if (part.kind === "call" && /^grouping(_id)?$/.test(part.name)) return groupingValue(part.name, part.args);
      const key = part.kind === "literal" && part !== expr ? undefined : masked[order.indexOf(expressionKey(part))];
      if (key || part.kind !== "subquery") return key?.column;
      return substituteColumns({ ...part, operands: part.operands.map(rewrite) }, maskedColumns);
    });
  const items = masked.map(({ column, expr }) => ({ column, expr }));
  const plan = extend(join("inner", input, table), items);
  return { plan, keys: [...table.columns, ...items.map(({ column }) => column)], rewrite };
}

function invalid(message: string, hint: string): MillraceError {
  return new MillraceError("INVALID_GROUPING", message, { hint });
}
