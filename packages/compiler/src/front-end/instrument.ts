import { ts } from "ts-morph";
import { LINKER, unitMarker } from "../code/linkage.ts";
import type { AmendedSource, Insertion } from "./analysis.ts";
import { pathOf } from "./program.ts";
import { rowShapeOfCall, rowShapeOfFunction } from "./row-shape.ts";
import { bare, type FunctionNode, isErased, isFunctionWithBody } from "./syntax.ts";
import type { Readings, Units } from "./units.ts";

const ROW_METHODS = ["map", "flatMap", "mapBatches"];
const CALLBACK_METHODS =
  /^(map|flatMap|filter|reduce|forEach|some|every|find\w*|sort|toSorted|replace(All)?|then|catch)$/;

/**
 * Adds to each file what ties its running functions to their units: see `Instrumentation`. Nothing is
 * added within a row function, or to the callbacks of JavaScript's own methods, which run for every row.
 */
export function instrument(
  files: readonly ts.SourceFile[],
  checker: ts.TypeChecker,
  units: Units,
): Map<string, AmendedSource> {
  const amended = files.map((file) => new Amendments(file, checker, units));
  for (const amendments of amended) amendments.visit(amendments.file);
  return new Map(amended.map((amendments) => [pathOf(amendments.file), amendments.finish()]));
}

function variablesText(readings: Readings): string {
  return `{ ${[...readings].map(([unit, reading]) => `${unit}: () => ${reading}`).join(", ")} }`;
}

class Amendments {
  private readonly insertions: Insertion[] = [];

  constructor(
    readonly file: ts.SourceFile,
    private readonly checker: ts.TypeChecker,
    private readonly units: Units,
  ) {}

  finish(): AmendedSource {
    const { text } = this.file;
    const variables = this.units.topLevelOf(this.file);
    if (variables.size > 0) this.append(text.length, `\n;${LINKER}.variables(${variablesText(variables)});`);
    return { text, insertions: this.insertions };
  }

  /** Inner nodes come first, so that what an outer one adds lies around theirs. */
  visit(node: ts.Node): void {
    if (isErased(node)) return;
    const isArgument = this.isRowArgument(node) || this.isSqlFunction(node);
    if (!isArgument || !isFunctionWithBody(bare(node))) {
      ts.forEachChild(node, (child) => this.visit(child));
      if (isFunctionWithBody(node) && !ts.isConstructorDeclaration(node)) this.mark(node);
      if (isClosure(node) && !this.isPassingCallback(node)) this.recordLocals(node);
    }
    if (isArgument && ts.isCallExpression(node.parent)) {
      const unit = this.units.add(
        node,
        this.isRowArgument(node) ? rowShapeOfCall(node.parent, this.checker) : undefined,
      );
      this.surround(node, `${LINKER}.argument(`, `, ${unit}, () => (${variablesText(this.units.localsAt(node))}))`);
    }
    // A decorator that isn't called would leave no frame of its own in a stack.
    if (ts.isDecorator(node) && !ts.isCallExpression(node.expression)) {
      this.surround(node.expression, `((...${LINKER}_args) => `, `(...${LINKER}_args))`);
    }
    if (ts.isClassDeclaration(node) && node.name && node.members.some(isDecorated)) {
      this.append(node.end, `;${LINKER}.adopt(${node.name.text});`);
    }
  }

  private isRowArgument(node: ts.Node): boolean {
    const call = node.parent;
    if (!call || !ts.isCallExpression(call) || call.arguments[0] !== node || ts.isSpreadElement(node)) return false;
    const callee = call.expression;
    if (!ts.isPropertyAccessExpression(callee) || !ROW_METHODS.includes(callee.name.text)) return false;
    return this.checker.getTypeAtLocation(callee).getNonNullableType().getSymbol()?.name === "RowMethod";
  }

  private isSqlFunction(node: ts.Node): boolean {
    const call = node.parent;
    if (!call || !ts.isCallExpression(call) || call.arguments[1] !== node || ts.isSpreadElement(node)) return false;
    return this.checker.getTypeAtLocation(call.expression).getSymbol()?.name === "sqlFunction";
  }

  /** Such a function is called and forgotten, so no definition can hold it. */
  private isPassingCallback({ parent: call }: ts.Node): boolean {
    if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return false;
    const { name } = call.expression;
    const method = CALLBACK_METHODS.test(name.text) ? this.checker.getSymbolAtLocation(name) : undefined;
    return /[\\/]lib\.[\w.]+\.d\.ts$/.test(method?.declarations?.[0]?.getSourceFile().fileName ?? "");
  }

  private mark(node: FunctionNode): void {
    const marker = unitMarker(this.units.add(node, rowShapeOfFunction(node, this.checker)));
    if (ts.isBlock(node.body)) this.append(node.body.getStart() + 1, marker);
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
    this.insertions.push({ position: node.getStart(), text: before, opens: true });
    this.append(node.end, after);
  }

  private append(position: number, text: string): void {
    this.insertions.push({ position, text, opens: false });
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
