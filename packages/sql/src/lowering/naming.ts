import type { DataType } from "@millrace/plan";
import type { Expression, SelectItem } from "../syntax/ast.ts";

/** Functions that are short for a cast. */
const CONVERSION = /^(boolean|tinyint|smallint|int|bigint|float|double|decimal|string|binary|date|timestamp)$/;

/** The name of the column or field that an expression reads, if that is all it does. */
export function ownName(expression: Expression): string | undefined {
  if (expression.kind === "reference") return expression.parts.at(-1);
  return expression.kind === "field" ? expression.name : undefined;
}

/** The name of a selected column that has no alias. A cast keeps its column's, and a JSON path takes its last key. */
export function impliedName({ expression, text }: SelectItem, type: DataType): string {
  if (expression.kind === "call" && expression.name === "from_json" && type.kind === "map") return "entries";
  if (expression.kind === "call" && /^(session_)?window$/.test(expression.name)) return expression.name;
  const value = expression.kind === "literal" ? expression.literal.value : undefined;
  if (typeof value === "string") return value || text;
  return typeof value === "boolean" ? String(value) : (inheritedName(expression) ?? text);
}

function inheritedName(expression: Expression): string | undefined {
  switch (expression.kind) {
    case "cast":
      return inheritedName(expression.input);
    case "call": {
      const [only] = expression.args;
      return only && CONVERSION.test(expression.name) ? inheritedName(only.expression) : undefined;
    }
    case "operator": {
      const path = expression.name === "json_path" ? expression.args[1] : undefined;
      if (path?.kind !== "literal") return undefined;
      const keys = String(path.literal.value).matchAll(/`([^`]+)`|\['([^']+)'\]|\[[^\]]*\]|([^.[]+)/g);
      return Array.from(keys, ([, quoted, bracketed, bare]) => quoted ?? bracketed ?? bare).findLast(Boolean);
    }
    default:
      return ownName(expression);
  }
}
