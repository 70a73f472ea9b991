import { ts } from "ts-morph";
import { digest } from "../digest.ts";
import { bare, isErased } from "./syntax.ts";

/** By name, because the numbers change from one TypeScript to the next. */
const KIND_NAMES = new Map(
  Object.entries(ts.SyntaxKind).flatMap(([name, kind]) =>
    /^(First|Last|\d)/.test(name) ? [] : [[kind, name] as const],
  ),
);

const WITHOUT_EFFECT: readonly ts.SyntaxKind[] = [
  ts.SyntaxKind.EmptyStatement,
  ts.SyntaxKind.SemicolonClassElement,
  ts.SyntaxKind.ExportKeyword,
  ts.SyntaxKind.DefaultKeyword,
  ts.SyntaxKind.QuestionToken,
  ts.SyntaxKind.PublicKeyword,
  ts.SyntaxKind.PrivateKeyword,
  ts.SyntaxKind.ProtectedKeyword,
  ts.SyntaxKind.ReadonlyKeyword,
  ts.SyntaxKind.OverrideKeyword,
];

/** The same for code that differs only in comments, layout, quotes, parentheses or types. */
export function syntaxDigest(root: ts.Node): string {
  const parts: string[] = [];
  const write = (given: ts.Node): void => {
    const node = bare(given);
    if (isErased(node) || WITHOUT_EFFECT.includes(node.kind)) return;
    // A definition's options, such as its comment, are no part of what its method does.
    if (ts.isDecorator(node) && node.parent === root) return;
    parts.push(`(${labelOf(node)}`);
    ts.forEachChild(node, write);
    parts.push(")");
  };
  write(root);
  return digest(parts.join(""));
}

function labelOf(node: ts.Node): string {
  const kind = KIND_NAMES.get(node.kind);
  if (ts.isMemberName(node) || (ts.isStringLiteral(node) && isKey(node))) return `name ${JSON.stringify(node.text)}`;
  if (ts.isTemplateLiteralToken(node) && isTagged(node)) return `raw ${JSON.stringify(node.rawText)}`;
  if (ts.isStringLiteralLike(node)) return `string ${JSON.stringify(node.text)}`;
  if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node) || ts.isJsxText(node)) {
    return `${kind} ${JSON.stringify(node.text)}`;
  }
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    return `${kind} ${KIND_NAMES.get(node.operator)}`;
  }
  if (ts.isVariableDeclarationList(node)) return `${kind} ${node.getFirstToken()?.getText()}`;
  // Which of its three parts are left out can't be told from the others.
  if (ts.isForStatement(node)) return `${kind} ${[node.initializer, node.condition, node.incrementor].map(Boolean)}`;
  if (ts.isBindingElement(node)) return `${kind} ${Boolean(node.propertyName)}`;
  return String(kind);
}

function isKey(node: ts.Node): boolean {
  return "name" in node.parent && node.parent.name === node;
}

function isTagged(token: ts.Node): boolean {
  return ts.isTaggedTemplateExpression(ts.findAncestor(token, ts.isTemplateLiteral)?.parent ?? token);
}
