import {
  assign,
  BIGINT,
  bigintLiteral,
  call,
  coerce,
  commonType,
  type Expr,
  evaluateConstant,
  explode,
  type Field,
  INT,
  isConstant,
  isIntegral,
  MillraceError,
  newColumn,
  type Plan,
  present,
  project,
  typeName,
  unionAll,
  values,
} from "@millrace/plan";
import type { Expression, FunctionCall } from "../syntax/ast.ts";
import { errorAt, placed } from "../syntax/script.ts";
import { lowerArguments, plainCall } from "./calls.ts";
import { lowerPerRow } from "./expressions.ts";
import { countSelects } from "./limits.ts";
import type { Scope } from "./scope.ts";

const MAX_RANGE_ROWS = 10_000_000n;

/** What a SELECT without FROM reads. */
export function oneRow(): Plan {
  const plan = values([{ name: "one", type: INT }], [[1]]);
  return { ...plan, columns: plan.columns.map((column) => ({ ...column, hidden: true })) };
}

/** VALUES. As in Spark, its columns are `col1`, `col2` and so on, whatever aliases its values have. */
export function lowerValues(written: readonly Expression[], scope: Scope): Plan {
  const itemsOf = (row: Expression): Extract<Expression, { kind: "tuple" }>["items"] =>
    row.kind === "tuple" ? row.items : [{ expression: row, aliases: [] }];
  const header = itemsOf(present(written[0], "row"));
  const rows = written.map((row) => {
    const items = itemsOf(row);
    if (items.length === header.length) return items.map((item) => lowerPerRow(item.expression, scope, "in VALUES"));
    const message = `This row has ${items.length} values, and the first has ${header.length}.`;
    throw errorAt(scope.script, row.at, "INVALID_INLINE_TABLE", message, "Give every row the same columns.");
  });
  const fields = header.map((_, index): Field => {
    const name = `col${index + 1}`;
    const types = [...new Map(rows.flatMap((row) => row[index] ?? []).map(({ type }) => [typeName(type), type]))];
    const type = commonType(types.map(([, one]) => one));
    if (type) return { name, type };
    const message = `Column ${index + 1} of VALUES is ${types.map(([text]) => text).join(" and ")}.`;
    throw new MillraceError("INVALID_INLINE_TABLE", message, { hint: "Cast its values to one type." });
  });
  const typed = rows.map((row) => fields.map(({ type }, index) => coerce(present(row[index], "value"), type)));
  if (typed.every((row) => row.every(isConstant))) {
    const evaluated = typed.map((row, index) =>
      placed(scope.script, present(written[index], "row").at, () => row.map(evaluateConstant)),
    );
    return values(fields, evaluated);
  }
  countSelects(scope, typed.length);
  const selectOf = (row: readonly Expr[]): Plan =>
    project(
      oneRow(),
      fields.map(({ name, type }, index) => ({ column: newColumn(name, type), expr: present(row[index], "value") })),
    );
  return unionAll(typed.map(selectOf));
}

/** `range([start,] end[, step[, partitions]])`: one BIGINT column, `id`. */
export function lowerRange(written: FunctionCall, scope: Scope): Plan {
  const args = lowerArguments(plainCall(written, scope), scope).map((arg) =>
    isIntegral(arg.type) && isConstant(arg) ? evaluateConstant(coerce(arg, BIGINT)) : null,
  );
  const numbers = args.filter((arg) => typeof arg === "bigint");
  const [start, end, step = 1n] = numbers.length === 1 ? [0n, ...numbers] : numbers;
  if (start === undefined || end === undefined || step === 0n || numbers.length < args.length || args.length > 4) {
    throw new MillraceError("DATATYPE_MISMATCH", "range takes constant whole numbers, and a step that isn't 0.", {
      hint: "Call it as range(end) or range(start, end[, step]).",
    });
  }
  const count = (end - start + step - (step > 0n ? 1n : -1n)) / step;
  if (count <= 0n) return values([{ name: "id", type: BIGINT }], []);
  if (count > MAX_RANGE_ROWS) {
    throw new MillraceError("SQL_TOO_LARGE", `range gives at most ${MAX_RANGE_ROWS} rows.`, {
      hint: "Cross join two smaller ranges.",
    });
  }
  const ids = explode(oneRow(), call("sequence", [start, start + (count - 1n) * step, step].map(bigintLiteral)), false);
  return project(ids, [assign("id", ids.element)]);
}
