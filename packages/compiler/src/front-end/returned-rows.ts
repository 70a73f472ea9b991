import { ts } from "ts-morph";
import { bare, descendants, type FunctionNode, isFunctionWithBody } from "./syntax.ts";
import { optionsOf } from "./value-shape.ts";

/**
 * A row as a function's text builds it. Text tells what types can't: the order of the columns, and which
 * are passed through when the input's type is annotated or unknown.
 */
export interface RowLiteral {
  /** Null is where the input row is spread. */
  readonly order: readonly (string | null)[];
  /** Whether it has all columns of an input whose names TypeScript doesn't know. */
  readonly spreadsUnknownRow: boolean;
  /** Whether it has properties that nobody knows. */
  readonly spreadsUnknownValue: boolean;
  /** The input column that a property is a copy of. */
  sourceOf(name: string): string | undefined;
}

/** One for each way in which the function returns a row. */
export function returnedRows(fn: FunctionNode, checker: ts.TypeChecker): RowLiteral[] {
  return new Returns(fn, checker).rows();
}

const COMPUTED_ROW: RowLiteral = {
  order: [],
  spreadsUnknownRow: false,
  spreadsUnknownValue: false,
  sourceOf: () => undefined,
};

class Returns {
  private readonly assigned: ReadonlySet<string>;

  constructor(
    private readonly fn: FunctionNode,
    private readonly checker: ts.TypeChecker,
  ) {
    this.assigned = new Set(descendants(fn.body).flatMap((node) => assignedBy(node)?.getText() ?? []));
  }

  rows(): RowLiteral[] {
    const { body } = this.fn;
    const statements = descendants(body, (node) => !ts.isFunctionLike(node)).filter(ts.isReturnStatement);
    const results = ts.isBlock(body) ? statements.flatMap(({ expression }) => expression ?? []) : [body];
    return results.flatMap((result) => this.rowsIn(result));
  }

  private rowsIn(given: ts.Node): RowLiteral[] {
    const node = bare(given);
    if (ts.isConditionalExpression(node)) return [...this.rowsIn(node.whenTrue), ...this.rowsIn(node.whenFalse)];
    if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap((element) => this.rowsIn(element));
    if (ts.isObjectLiteralExpression(node)) return [this.literal(node.properties)];
    if (this.isInput(node)) return [this.literal([node])];
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return [COMPUTED_ROW];
    const [callback] = node.arguments;
    const { name, expression: items } = node.expression;
    if (!callback || !isFunctionWithBody(callback) || !/^(map|flatMap)$/.test(name.text)) return [COMPUTED_ROW];
    // Over a batch, the callback gets the rows. Over anything else, the row is still this function's.
    if (this.isInput(items)) return returnedRows(callback, this.checker);
    return ts.isBlock(callback.body) ? [COMPUTED_ROW] : this.rowsIn(callback.body);
  }

  /** `parts` are an object literal's properties, or expressions whose properties it has. */
  private literal(parts: readonly ts.Node[]): RowLiteral {
    const order: (string | null)[] = [];
    const sources = new Map<string, string | undefined>();
    let [spreadsUnknownRow, spreadsUnknownValue] = [false, false];
    for (const part of parts) {
      if (ts.isPropertyAssignment(part) || ts.isShorthandPropertyAssignment(part)) {
        const name = keyOf(part.name);
        if (name === undefined) continue;
        order.push(name);
        sources.set(name, this.columnAt(ts.isPropertyAssignment(part) ? part.initializer : part.name));
      } else if (ts.isSpreadAssignment(part) || ts.isExpression(part)) {
        const spread = bare(ts.isSpreadAssignment(part) ? part.expression : part);
        const types = optionsOf(this.checker.getTypeAtLocation(spread));
        const names = types.flatMap((type) => type.getProperties().map(({ name }) => name));
        const unknown = types.some((type) => type.flags & ts.TypeFlags.Any || type.getStringIndexType());
        const isInput = this.isInput(spread);
        order.push(...(isInput ? [null] : names));
        for (const name of names) sources.set(name, isInput && !this.isAssigned(spread, name) ? name : undefined);
        spreadsUnknownRow ||= unknown && isInput;
        spreadsUnknownValue ||= unknown && !isInput;
      }
    }
    return { order, spreadsUnknownRow, spreadsUnknownValue, sourceOf: (name) => sources.get(name) };
  }

  /** For `row.id`, `row["id"]`, and an `id` destructured from the row. */
  private columnAt(given: ts.Node): string | undefined {
    const node = bare(given);
    if (this.assigned.has(node.getText())) return undefined;
    if (ts.isPropertyAccessExpression(node)) return this.isInput(node.expression) ? node.name.text : undefined;
    if (ts.isElementAccessExpression(node)) {
      const key = node.argumentExpression;
      return this.isInput(node.expression) && ts.isStringLiteralLike(key) ? key.text : undefined;
    }
    const element = this.declarationOf(node);
    if (!element || !ts.isBindingElement(element) || element.initializer || element.dotDotDotToken) return undefined;
    const holder = element.parent.parent;
    const source = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
    const fromInput = holder === this.fn.parameters[0] || (source !== undefined && this.isInput(source));
    return fromInput && ts.isObjectBindingPattern(element.parent)
      ? keyOf(element.propertyName ?? element.name)
      : undefined;
  }

  private isAssigned(row: ts.Node, name: string): boolean {
    return [`.${name}`, `["${name}"]`, `['${name}']`].some((access) => this.assigned.has(row.getText() + access));
  }

  private isInput(given: ts.Node): boolean {
    const [node, parameter] = [bare(given), this.fn.parameters[0]];
    return parameter !== undefined && this.declarationOf(node) === parameter && !this.assigned.has(node.getText());
  }

  private declarationOf(node: ts.Node): ts.Node | undefined {
    if (!ts.isIdentifier(node)) return undefined;
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? this.checker.getShorthandAssignmentValueSymbol(node.parent)
      : this.checker.getSymbolAtLocation(node);
    return symbol?.valueDeclaration;
  }
}

function keyOf(name: ts.Node): string | undefined {
  return ts.isIdentifier(name) || ts.isStringLiteralLike(name) ? name.text : undefined;
}

function assignedBy(node: ts.Node): ts.Node | undefined {
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment ? node.left : undefined;
}
