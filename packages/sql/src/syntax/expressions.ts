import { FALSE, type Literal, stringLiteral, TRUE } from "@millrace/plan";
import type { Expression } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { seesSubquery } from "./keywords.ts";
import { parsePrimary } from "./primaries.ts";
import { parseSubquery } from "./queries.ts";
import { unsupported } from "./script.ts";

const COMPARISON = 1;

/** Each binary operator's precedence, and its name in the registry. */
const BINARY: Readonly<Record<string, readonly [precedence: number, name: string]>> = {
  "=": [COMPARISON, "="],
  "==": [COMPARISON, "="],
  "<=>": [COMPARISON, "<=>"],
  "<>": [COMPARISON, "!="],
  "!=": [COMPARISON, "!="],
  "<": [COMPARISON, "<"],
  "<=": [COMPARISON, "<="],
  ">": [COMPARISON, ">"],
  ">=": [COMPARISON, ">="],
  "|": [2, "|"],
  "^": [3, "^"],
  "&": [4, "&"],
  "<<": [5, "shiftleft"],
  ">>": [5, "shiftright"],
  ">>>": [5, "shiftrightunsigned"],
  "+": [6, "+"],
  "-": [6, "-"],
  "||": [6, "concat"],
  "*": [7, "*"],
  "/": [7, "/"],
  "%": [7, "%"],
  DIV: [7, "div"],
};

const PREFIX: Readonly<Record<string, string>> = { "-": "negative", "+": "positive", "~": "~" };
const PREDICATES = ["BETWEEN", "IN", "LIKE", "ILIKE", "RLIKE", "REGEXP"];

export function operator(name: string, at: number, args: readonly Expression[]): Expression {
  return { kind: "operator", name, args, at };
}

export function constant(literal: Literal, at: number): Expression {
  return { kind: "literal", literal, at };
}

export function parseExpression(cursor: Cursor): Expression {
  return cursor.nested(() => chain(cursor, "OR", () => chain(cursor, "AND", () => parseNegation(cursor))));
}

export function parseExpressions(cursor: Cursor): Expression[] {
  return cursor.list(() => parseExpression(cursor));
}

/** An expression without predicates or logic, where a word such as IN or AND goes on the enclosing syntax. */
export function parseValue(cursor: Cursor): Expression {
  return parseBinary(cursor, COMPARISON);
}

function chain(cursor: Cursor, word: string, operand: () => Expression): Expression {
  const first = operand();
  const { at } = cursor;
  const operands = [first];
  while (cursor.accept(word)) operands.push(cursor.beside(operand));
  return operands.length === 1 ? first : operator(word.toLowerCase(), at, operands);
}

function parseNegation(cursor: Cursor): Expression {
  const { at } = cursor;
  if (!cursor.acceptAny("NOT", "!")) return parsePredicate(cursor, parseValue(cursor));
  return operator("not", at, [cursor.nested(() => parseNegation(cursor))]);
}

function negatedIf(negated: boolean, test: Expression): Expression {
  return negated ? operator("not", test.at, [test]) : test;
}

function parsePredicate(cursor: Cursor, value: Expression): Expression {
  const { at } = cursor;
  if (cursor.accept("IS")) return parseIs(cursor, value, at);
  const negated = PREDICATES.includes(cursor.peek(1).key) && cursor.accept("NOT");
  const word = cursor.acceptAny(...PREDICATES);
  switch (word) {
    case undefined:
      return value;
    case "BETWEEN": {
      const low = parseValue(cursor);
      cursor.expect("AND");
      return negatedIf(negated, operator("between", at, [value, low, parseValue(cursor)]));
    }
    case "IN":
      return negatedIf(negated, parseIn(cursor, value, at));
    case "LIKE":
    case "ILIKE":
      return parseLike(cursor, (pattern) => negatedIf(negated, operator(word.toLowerCase(), at, [value, ...pattern])));
    default:
      return negatedIf(negated, operator("rlike", at, [value, parseValue(cursor)]));
  }
}

function parseIs(cursor: Cursor, value: Expression, at: number): Expression {
  const negated = cursor.accept("NOT");
  const test = cursor.expectAny("NULL", "TRUE", "FALSE", "UNKNOWN", "DISTINCT FROM");
  if (test === "NULL" || test === "UNKNOWN") return operator(negated ? "isnotnull" : "isnull", at, [value]);
  if (test === "DISTINCT FROM") return negatedIf(!negated, operator("<=>", at, [value, parseValue(cursor)]));
  return negatedIf(negated, operator("<=>", at, [value, constant(test === "TRUE" ? TRUE : FALSE, at)]));
}

function parseIn(cursor: Cursor, value: Expression, at: number): Expression {
  if (!seesSubquery(cursor))
    return operator("in", at, [value, ...cursor.parenthesized(() => parseExpressions(cursor))]);
  const operands = value.kind === "tuple" ? value.items.map((item) => item.expression) : [value];
  return { kind: "subquery", test: "in", operands, query: parseSubquery(cursor), at };
}

function parseLike(cursor: Cursor, test: (pattern: readonly Expression[]) => Expression): Expression {
  const { at } = cursor;
  const quantifier = cursor.peek(1).key === "(" ? cursor.acceptAny("ANY", "SOME", "ALL") : undefined;
  if (quantifier) {
    const tests = cursor.parenthesized(() => parseExpressions(cursor)).map((pattern) => test([pattern]));
    return operator(quantifier === "ALL" ? "and" : "or", at, tests);
  }
  const pattern = parseValue(cursor);
  return test(cursor.accept("ESCAPE") ? [pattern, constant(stringLiteral(cursor.string()), at)] : [pattern]);
}

function parseBinary(cursor: Cursor, least: number): Expression {
  let left = parseUnary(cursor);
  while (true) {
    const { at } = cursor;
    const symbol = operatorAt(cursor);
    const [precedence, name] = BINARY[symbol] ?? [0, ""];
    if (precedence < least) return left;
    for (let tokens = /^>+$/.test(symbol) ? symbol.length : 1; tokens > 0; tokens--) cursor.next();
    if (precedence === COMPARISON) refuseQuantifier(cursor);
    left = operator(name, at, [left, cursor.nested(() => parseBinary(cursor, precedence + 1))]);
    cursor.link();
  }
}

function operatorAt(cursor: Cursor): string {
  const { key, at } = cursor.peek();
  return key === ">" ? (/^>+/.exec(cursor.script.text.slice(at, at + 3))?.[0] ?? key) : key;
}

function refuseQuantifier(cursor: Cursor): void {
  const { key, at } = cursor.peek();
  if (!["ANY", "SOME", "ALL"].includes(key) || cursor.peek(1).key !== "(" || cursor.peek(2).key !== "SELECT") return;
  throw unsupported(
    cursor.script,
    at,
    `A comparison with ${key} (…)`,
    "Use IN, EXISTS, or the min or max of the rows.",
  );
}

function parseUnary(cursor: Cursor): Expression {
  const { key, at } = cursor.peek();
  const name = key === "-" && cursor.peek(1).kind === "number" ? undefined : PREFIX[key];
  if (name === undefined) return parsePrimary(cursor);
  cursor.next();
  return operator(name, at, [cursor.nested(() => parseUnary(cursor))]);
}
