import MagicString from "magic-string";
import { ts } from "ts-morph";
import { LINKER, unitMarker } from "../code/linkage.ts";
import { pathOf } from "./program.ts";
import { rowShapeOfCall, rowShapeOfFunction } from "./row-shape.ts";
import { bare, type FunctionNode, isErased, isFunctionWithBody } from "./syntax.ts";
import type { Readings, Units } from "./units.ts";

const ROW_METHODS = ["map", "flatMap", "mapBatches"];

/**
 * Adds to each file what ties its running functions to their units: see `Instrumentation`. Nothing is
 * added within a row function, so rows pay for none of it.
 */
export function instrument(
  files: readonly ts.SourceFile[],
  checker: ts.TypeChecker,
  units: Units,
): Map<string, MagicString> {
  const amended = files.map((file) => new Amendments(file, checker, units));
  for (const amendments of amended) amendments.visit(amendments.file);
  return new Map(amended.map((amendments) => [pathOf(amendments.file), amendments.finish()]));
}

function variablesText(readings: Readings): string {
  return `{ ${[...readings].map(([unit, reading]) => `${unit}: () => ${reading}`).join(", ")} }`;
}

class Amendments {
  private readonly text: MagicString;

  constructor(
    readonly file: ts.SourceFile,
    private readonly checker: ts.TypeChecker,
    private readonly units: Units,
  ) {
    this.text = new MagicString(file.text);
  }

  finish(): MagicString {
    const variables = this.units.topLevelOf(this.file);
    return variables.size === 0 ? this.text : this.text.append(`\n;${LINKER}.variables(${variablesText(variables)});`);
  }

  /** Inner nodes come first, so that what an outer one adds lies around theirs. */
  visit(node: ts.Node): void {
    if (isErased(node)) return;
    const isArgument = this.isRowArgument(node);
    if (!isArgument || !isFunctionWithBody(bare(node))) {
      ts.forEachChild(node, (child) => this.visit(child));
      if (isFunctionWithBody(node) && !ts.isConstructorDeclaration(node)) this.mark(node);
      if (isClosure(node)) this.recordLocals(node);
    }
    if (isArgument && ts.isCallExpression(node.parent)) {
      const unit = this.units.add(node, rowShapeOfCall(node.parent, this.checker));
      this.surround(node, `${LINKER}.rowFunction(`, `, ${unit}, () => (${variablesText(this.units.localsAt(node))}))`);
    }
    // A decorator that isn't called would leave no frame of its own in a stack.
    if (ts.isDecorator(node) && !ts.isCallExpression(node.expression)) {
      this.surround(node.expression, `((...${LINKER}_args) => `, `(...${LINKER}_args))`);
    }
    if (ts.isClassDeclaration(node) && node.name && node.members.some(isDecorated)) {
      this.text.appendLeft(node.end, `;${LINKER}.adopt(${node.name.text});`);
    }
  }

  private isRowArgument(node: ts.Node): boolean {
    const call = node.parent;
    if (!call || !ts.isCallExpression(call) || call.arguments[0] !== node || ts.isSpreadElement(node)) return false;
    const callee = call.expression;
    if (!ts.isPropertyAccessExpression(callee) || !ROW_METHODS.includes(callee.name.text)) return false;
    return this.checker.getTypeAtLocation(callee).getNonNullableType().getSymbol()?.name === "RowMethod";
  }

  private mark(node: FunctionNode): void {
    const marker = unitMarker(this.units.add(node, rowShapeOfFunction(node, this.checker)));
    if (ts.isBlock(node.body)) this.text.appendLeft(node.body.getStart() + 1, marker);
    else this.surround(node.body, `{ ${marker} return `, " }");
  }

  private recordLocals(node: ts.Node): void {
    const locals = this.units.localsAt(node);
    if (locals.size === 0) return;
    const name = inferredName(node);
    const naming = name === undefined ? "" : `, ${JSON.stringify(name)}`;
    this.surround(node, `${LINKER}.closure(`, `, () => (${variablesText(locals)})${naming})`);
  }

  private surround(node: ts.Node, before: string, after: string): void {
    this.text.prependRight(node.getStart(), before).appendLeft(node.end, after);
  }
}

function isClosure(node: ts.Node): boolean {
  if (ts.isObjectLiteralExpression(node)) return node.properties.some(ts.isMethodDeclaration);
  return ts.isArrowFunction(node) || (ts.isFunctionExpression(node) && !ts.isNewExpression(node.parent));
}

function isDecorated(member: ts.Node): boolean {
  return ts.canHaveDecorators(member) && ts.getDecorators(member) !== undefined;
}

function inferredName(node: ts.Node): string | undefined {
  const { parent } = node;
  if (!ts.isArrowFunction(node) && !(ts.isFunctionExpression(node) && !node.name)) return undefined;
  const names = ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent);
  return names && (ts.isIdentifier(parent.name) || ts.isStringLiteral(parent.name)) ? parent.name.text : undefined;
}
