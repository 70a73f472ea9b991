import { stringLiteral } from "@millrace/plan";
import type { CaseExpression, Expression, Star } from "./ast.ts";
import { parseArgument, parseCall } from "./calls.ts";
import type { Cursor } from "./cursor.ts";
import { constant, operator, parseExpression } from "./expressions.ts";
import { isReserved, seesSubquery } from "./keywords.ts";
import { parseLiteral } from "./literals.ts";
import { parseSubquery } from "./queries.ts";
import { unsupported } from "./script.ts";
import { parseDataType } from "./types.ts";

/** An operand, with the fields, subscripts, paths and casts that follow it. */
export function parsePrimary(cursor: Cursor): Expression {
  let input = parseAtom(cursor);
  while (true) {
    const { at } = cursor;
    if (cursor.accept(".")) {
      input = { kind: "field", input, name: cursor.name("a field name").text, at };
    } else if (cursor.accept("[")) {
      input = { kind: "index", input, index: parseExpression(cursor), at };
      cursor.expect("]");
    } else if (cursor.acceptAny("::", "? ::")) {
      input = { kind: "cast", input, lenient: cursor.peek(-2).key === "?", type: parseDataType(cursor), at };
    } else if (cursor.accept(":")) {
      input = operator("json_path", at, [input, constant(stringLiteral(parseJsonPath(cursor)), at)]);
    } else {
      cursor.refuse({ COLLATE: "Text is compared by code point. Use lower(…) to ignore case." });
      return input;
    }
    cursor.link();
  }
}

function parseAtom(cursor: Cursor): Expression {
  const { at, key } = cursor.peek();
  const literal = parseLiteral(cursor);
  if (literal) return constant(literal, at);
  if (cursor.accept("*")) return parseStar(cursor, [], at);
  if (seesSubquery(cursor)) return { kind: "subquery", test: "scalar", operands: [], query: parseSubquery(cursor), at };
  if (seesLambda(cursor)) return parseLambda(cursor);
  if (key === "(") return parseParentheses(cursor);
  if (key === "?" || (key === ":" && cursor.seesName(1))) {
    const hint = "Use the configuration in a .sql file, or interpolate the value in the sql template.";
    throw unsupported(cursor.script, at, "A parameter marker", hint);
  }
  if (!cursor.seesName() || isReserved(key)) throw cursor.unexpected("an expression");
  if (cursor.accept("CASE")) return parseCase(cursor, at);
  const parts = [cursor.name().text];
  if (key === "EXISTS" && seesSubquery(cursor)) {
    return { kind: "subquery", test: "exists", operands: [], query: parseSubquery(cursor), at };
  }
  while (cursor.accept(".")) {
    if (cursor.accept("*")) return parseStar(cursor, parts, at);
    parts.push(cursor.name("a column or field name").text);
    cursor.link();
  }
  return cursor.sees("(") ? parseCall(cursor, parts.join("."), at) : { kind: "reference", parts, at };
}

function parseParentheses(cursor: Cursor): Expression {
  const { at } = cursor;
  const items = cursor.parenthesized(() => cursor.list(() => parseArgument(cursor)));
  const [only] = items;
  return only && items.length === 1 && only.aliases.length === 0 ? only.expression : { kind: "tuple", items, at };
}

function seesLambda(cursor: Cursor): boolean {
  return cursor.peek(cursor.sees("(") ? cursor.pastParentheses(0) : 1).key === "->";
}

function parseLambda(cursor: Cursor): Expression {
  const { at } = cursor;
  const parameters = (cursor.sees("(") ? cursor.names() : [cursor.name()]).map((name) => name.text);
  cursor.expect("->");
  return { kind: "lambda", parameters, body: parseExpression(cursor), at };
}

function parseStar(cursor: Cursor, qualifier: readonly string[], at: number): Star {
  const excepts = cursor.sees("EXCEPT (") && !["SELECT", "WITH", "("].includes(cursor.peek(2).key);
  if (!excepts) return { kind: "star", qualifier, except: [], at };
  cursor.next();
  const except = cursor.parenthesized(() =>
    cursor.list(() => ({ at: cursor.at, parts: cursor.dottedName("a column name") })),
  );
  return { kind: "star", qualifier, except, at };
}

function parseCase(cursor: Cursor, at: number): CaseExpression {
  const subject = cursor.sees("WHEN") ? undefined : parseExpression(cursor);
  const branches: CaseExpression["branches"][number][] = [];
  cursor.expect("WHEN");
  do {
    const test = parseExpression(cursor);
    cursor.expect("THEN");
    branches.push({ when: subject ? operator("=", test.at, [subject, test]) : test, result: parseExpression(cursor) });
  } while (cursor.accept("WHEN"));
  const otherwise = cursor.accept("ELSE") ? parseExpression(cursor) : undefined;
  cursor.expect("END");
  return { kind: "case", branches, otherwise, at };
}

/** The path after a colon, as `json_path` takes it. */
function parseJsonPath(cursor: Cursor): string {
  const written = (): string => cursor.script.text.slice(cursor.at, cursor.next().end);
  const key = (): string => {
    if (!cursor.seesName()) throw cursor.unexpected("a JSON field name");
    return written();
  };
  let path = cursor.sees("[") ? "" : key();
  while (true) {
    if (cursor.accept(".")) path += `.${key()}`;
    else if (cursor.accept("[")) {
      const { kind } = cursor.peek();
      if (kind !== "number" && kind !== "string" && !cursor.sees("*")) throw cursor.unexpected("an index, a key or *");
      path += kind === "string" ? `['${cursor.next().text}']` : `[${written()}]`;
      cursor.expect("]");
    } else return path;
  }
}
