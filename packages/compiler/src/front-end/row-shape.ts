import type { ts } from "ts-morph";
import type { RowShape, ValueShape } from "../code/facts.ts";
import { returnedRows } from "./returned-rows.ts";
import { bare, type FunctionNode, isFunctionWithBody } from "./syntax.ts";
import { optionsOf, ShapeReader } from "./value-shape.ts";

/** The rows that the argument of `map`, `flatMap` or `mapBatches` gives at this call. */
export function rowShapeOfCall(call: ts.CallExpression, checker: ts.TypeChecker): RowShape | undefined {
  const [argument] = call.arguments;
  const [own] = argument ? checker.getTypeAtLocation(argument).getCallSignatures() : [];
  if (!argument || !own) return undefined;
  const parameter = own.typeParameters && checker.getResolvedSignature(call)?.parameters[0];
  const [signature = own] = parameter ? checker.getTypeOfSymbol(parameter).getCallSignatures() : [];
  const written = [bare(argument), own.declaration].find((node) => node && isFunctionWithBody(node));
  return rowShape(signature.getReturnType(), written && isFunctionWithBody(written) ? written : undefined, checker);
}

/** The rows that a function gives, in case it reaches `map` through a generic caller. */
export function rowShapeOfFunction(node: FunctionNode, checker: ts.TypeChecker): RowShape | undefined {
  const signature = node.parameters.length === 1 ? checker.getSignatureFromDeclaration(node) : undefined;
  return signature && rowShape(signature.getReturnType(), node, checker);
}

function rowShape(returned: ts.Type, written: FunctionNode | undefined, checker: ts.TypeChecker): RowShape | undefined {
  const reader = new ShapeReader(checker);
  const rows = optionsOf(checker.getAwaitedType(returned) ?? returned).flatMap((type) =>
    checker.isArrayLikeType(type) ? optionsOf(type.getNumberIndexType() ?? type) : [type],
  );
  const literals = written ? returnedRows(written, checker) : undefined;
  const open = literals?.some((literal) => literal.spreadsUnknownRow) ?? false;
  if (!open && (rows.length === 0 || !rows.every((row) => reader.isStruct(row)))) return undefined;
  if (literals?.some((literal) => literal.spreadsUnknownValue)) return undefined;
  const members = reader.membersOf(rows.filter((row) => reader.isStruct(row))).map(({ name, shape }) => {
    const [path, ...others] = new Set(literals?.map((literal) => literal.sourceOf(name)));
    const passed: ValueShape | undefined =
      path === undefined || others.length > 0 ? undefined : { kind: "passed", path, otherwise: shape };
    return { name, shape: passed ?? shape };
  });
  return { members, order: literals?.flatMap((literal) => literal.order) ?? [], open };
}
