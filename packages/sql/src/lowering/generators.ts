import {
  type Column,
  call,
  type Expr,
  evaluateConstant,
  explode,
  INT,
  isConstant,
  isIntegral,
  literal,
  MillraceError,
  newColumn,
  type Plan,
  passThrough,
  present,
  project,
  stringLiteral,
  substituteColumns,
  typeName,
  VOID,
} from "@millrace/plan";
import type { FunctionCall, Name } from "../syntax/ast.ts";
import { placed } from "../syntax/script.ts";
import { lowerArguments, plainCall, structOf } from "./calls.ts";
import type { Scope } from "./scope.ts";
import type { NamedExpr } from "./stars.ts";

/** A function that gives rows. Each is an array's elements, under some columns. */
export interface Generator {
  readonly array: Expr;
  readonly columns: readonly Column[];
  /** The input's columns, then `columns`. `array` is the generator's own, or a column that holds it. */
  apply(input: Plan, array: Expr): Plan;
}

interface Elements {
  readonly array: Expr;
  /** Whether each element is a struct whose fields are the columns. */
  readonly spread: boolean;
}

const MAX_STACKED_ROWS = 10_000;

const GENERATORS = new Map<string, (name: string, args: readonly Expr[]) => Elements>([
  ["explode", collection],
  ["explode_outer", collection],
  ["posexplode", collection],
  ["posexplode_outer", collection],
  ["inline", structs],
  ["inline_outer", structs],
  ["stack", stacked],
  ["json_tuple", jsonFields],
]);

export function isGenerator(name: string): boolean {
  return GENERATORS.has(name);
}

export function generatorNames(): string[] {
  return [...GENERATORS.keys()];
}

/** With `outer`, an input row that generates nothing is kept, with NULLs. */
export function lowerGenerator(
  written: FunctionCall,
  aliases: readonly Name[],
  outer: boolean,
  scope: Scope,
): Generator {
  const { name, at } = written;
  return placed(scope.script, at, () => {
    const args = lowerArguments(plainCall(written, scope), scope);
    const { array, spread } = present(GENERATORS.get(name), "generator")(name, args);
    const position = newColumn("pos", INT);
    const element = newColumn("col", array.type.kind === "array" ? array.type.element : VOID);
    const outputs = [...(name.startsWith("pos") ? [{ name: "pos", expr: position }] : []), ...partsOf(element, spread)];
    if (aliases.length > 0 && aliases.length !== outputs.length) {
      const message = `${name} gives ${outputs.length} columns here, and has names for ${aliases.length}.`;
      throw new MillraceError("COLUMN_COUNT_MISMATCH", message, { hint: "Name each of them, as in AS (key, value)." });
    }
    const items = outputs.map(({ name: own, expr }, index) => ({
      column: newColumn(aliases[index]?.text ?? own, expr.type),
      expr,
    }));
    const apply = (input: Plan, held: Expr): Plan => {
      const node = explode(input, held, outer || name.endsWith("_outer"));
      const actual = new Map([
        [position.id, node.position],
        [element.id, node.element],
      ]);
      const generated = items.map(({ column, expr }) => ({ column, expr: substituteColumns(expr, actual) }));
      return project(node, [...input.columns.map(passThrough), ...generated]);
    };
    return { array, columns: items.map(({ column }) => column), apply };
  });
}

function partsOf(element: Column, spread: boolean): NamedExpr[] {
  if (!spread || element.type.kind !== "struct") return [{ name: "col", expr: element }];
  return element.type.fields.map(({ name, type }, index) => ({
    name,
    expr: { kind: "field", input: element, index, type },
  }));
}

function collection(name: string, args: readonly Expr[]): Elements {
  const [only] = args;
  if (args.length === 1 && only?.type.kind === "array") return { array: only, spread: false };
  if (args.length === 1 && only?.type.kind === "map") return { array: call("map_entries", args), spread: true };
  throw misfit(name, args, "one array or map");
}

function structs(name: string, args: readonly Expr[]): Elements {
  const [only] = args;
  if (args.length === 1 && only?.type.kind === "array" && only.type.element.kind === "struct") {
    return { array: only, spread: true };
  }
  throw misfit(name, args, "one array of structs");
}

function stacked(name: string, args: readonly Expr[]): Elements {
  const [count, ...cells] = args;
  const height = count && isIntegral(count.type) && isConstant(count) ? Number(evaluateConstant(count)) : 0;
  if (height < 1 || height > MAX_STACKED_ROWS || cells.length === 0) {
    throw misfit(name, args, `a constant number of rows from 1 to ${MAX_STACKED_ROWS}, and then their values`);
  }
  const width = Math.ceil(cells.length / height);
  const rows = Array.from({ length: height }, (_, row) =>
    structOf(
      Array.from({ length: width }, (_, index) => ({
        name: `col${index}`,
        expr: cells[row * width + index] ?? literal(null, VOID),
      })),
    ),
  );
  return { array: call("array", rows), spread: true };
}

function jsonFields(name: string, args: readonly Expr[]): Elements {
  const [json, ...keys] = args;
  if (!json || keys.length === 0 || args.some(({ type }) => type.kind !== "string")) {
    throw misfit(name, args, "JSON text, and then the names of its fields");
  }
  const members = keys.map((key, index) => {
    const path = call("concat", [stringLiteral("$['"), key, stringLiteral("']")]);
    return { name: `c${index}`, expr: call("get_json_object", [json, path]) };
  });
  return { array: call("array", [structOf(members)]), spread: true };
}

function misfit(name: string, args: readonly Expr[], wanted: string): MillraceError {
  const given = args.map(({ type }) => typeName(type)).join(", ");
  return new MillraceError("DATATYPE_MISMATCH", `${name} can't take (${given}).`, { hint: `Give it ${wanted}.` });
}
