import { BIGINT, BOOLEAN, type DataType, type Field, INT, STRING } from "./data-type.ts";
import type { Origin } from "./error.ts";
import type { Plan } from "./node.ts";
import type { Value } from "./values/value.ts";

/** Resolved and typed: every operand already has the type that its function takes. */
export type Expr =
  Column | Literal | Call | Cast | Case | FieldAccess | Lambda | AggregateCall | WindowCall | Subquery | UserCall;

/** A node's output column, and the expression that reads it. The id is its identity; the name is a label. */
export interface Column {
  readonly kind: "column";
  readonly id: number;
  readonly name: string;
  readonly type: DataType;
  /** Left out of `*` and of datasets, but there when named: `_metadata`. */
  readonly hidden?: true;
}

export interface Literal {
  readonly kind: "literal";
  readonly value: Value;
  readonly type: DataType;
}

/** A scalar function or operator of the registry. Build one with `call`. */
export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Expr[];
  readonly type: DataType;
  /** Set on a window's end, which is an event time if the time that it is made from is one. */
  readonly keepsEventTime?: true;
}

export interface Cast {
  readonly kind: "cast";
  readonly input: Expr;
  /** What a value that doesn't convert gives: `try_cast` is "null". */
  readonly onFailure: "error" | "null";
  readonly type: DataType;
}

export interface Case {
  readonly kind: "case";
  readonly branches: readonly { readonly when: Expr; readonly result: Expr }[];
  readonly otherwise: Expr;
  readonly type: DataType;
}

/** One member of a struct, by position. */
export interface FieldAccess {
  readonly kind: "field";
  readonly input: Expr;
  readonly index: number;
  readonly type: DataType;
}

/** An argument of a higher-order function such as `transform`. Its type is its body's. */
export interface Lambda {
  readonly kind: "lambda";
  readonly parameters: readonly Column[];
  readonly body: Expr;
  readonly type: DataType;
}

/** In a finished plan, only directly under an aggregate node or a window call. */
export interface AggregateCall {
  readonly kind: "aggregate";
  readonly name: string;
  /** None for `count(*)`. */
  readonly args: readonly Expr[];
  readonly distinct: boolean;
  readonly filter: Expr | undefined;
  readonly type: DataType;
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** An offset is a non-negative literal: a row count, or a distance along the one sort key. */
export type FrameBound =
  | { readonly kind: "unboundedPreceding" | "currentRow" | "unboundedFollowing" }
  | { readonly kind: "preceding" | "following"; readonly offset: Literal };

export interface Frame {
  readonly unit: "rows" | "range";
  readonly start: FrameBound;
  readonly end: FrameBound;
}

/** In a finished plan, only directly under a window node. */
export interface WindowCall {
  readonly kind: "window";
  /** An aggregate, or a call of a window-only function such as `row_number` or `lead`. */
  readonly function: AggregateCall | Call;
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  /** Absent for SQL's default frame. */
  readonly frame: Frame | undefined;
  readonly type: DataType;
}

/** The plan may read columns of the enclosing query. `operands` are the left side of IN, one per column. */
export interface Subquery {
  readonly kind: "subquery";
  readonly test: "scalar" | "exists" | "in";
  readonly operands: readonly Expr[];
  readonly plan: Plan;
  readonly type: DataType;
}

/** A TypeScript function that SQL can call. */
export interface UserFunction {
  readonly name: string;
  readonly parameters: readonly DataType[];
  readonly returns: DataType;
  readonly apply: (args: readonly Value[]) => Value | Promise<Value>;
  /** Changes when its code, or anything that its code reaches, changes. */
  readonly fingerprint: string;
  readonly origin: Origin | undefined;
}

/** Never in a finished plan: `extractUserCalls` turns each into a map node. */
export interface UserCall {
  readonly kind: "userCall";
  readonly function: UserFunction;
  readonly args: readonly Expr[];
  readonly type: DataType;
}

let lastColumnId = 0;

/** A column that no plan has yet. */
export function newColumn(name: string, type: DataType): Column {
  lastColumnId += 1;
  return { kind: "column", id: lastColumnId, name, type };
}

/** A column like `column`, with an identity of its own. */
export function copyColumn(column: Column): Column {
  return { ...column, id: newColumn(column.name, column.type).id };
}

export function columnsFor(fields: readonly Field[]): Column[] {
  return fields.map((field) => newColumn(field.name, field.type));
}

export function fieldsOf(columns: readonly Column[]): Field[] {
  return columns.map(({ name, type }) => ({ name, type }));
}

export function literal(value: Value, type: DataType): Literal {
  return { kind: "literal", value, type };
}

export const TRUE: Literal = literal(true, BOOLEAN);
export const FALSE: Literal = literal(false, BOOLEAN);

export function intLiteral(value: number): Literal {
  return literal(value, INT);
}

export function bigintLiteral(value: number | bigint): Literal {
  return literal(BigInt(value), BIGINT);
}

export function stringLiteral(value: string): Literal {
  return literal(value, STRING);
}

/** Spark's default: NULLs come first ascending, and last descending. */
export function sortKey(expr: Expr, descending = false, nullsFirst = !descending): SortKey {
  return { expr, descending, nullsFirst };
}
