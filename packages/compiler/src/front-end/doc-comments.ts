import { ts } from "ts-morph";
import type { DocComment } from "../code/facts.ts";
import { pathOf } from "./program.ts";

/** The JSDoc of each decorated method, and of each constant or statement that is made by a call. */
export function docComments(file: ts.SourceFile): DocComment[] {
  const comments: DocComment[] = [];
  const lineAt = (position: number): number => file.getLineAndCharacterOfPosition(position).line + 1;
  const visit = (node: ts.Node): void => {
    const declaring = declaringParts(node);
    const [first, last] = [declaring[0], declaring.at(-1)];
    const doc = first && ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc);
    const text = ts.getTextOfJSDocComment(doc?.comment)?.trim();
    if (first && last && text) {
      comments.push({ file: pathOf(file), firstLine: lineAt(first.getStart()), lastLine: lineAt(last.end), text });
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return comments;
}

function declaringParts(node: ts.Node): readonly ts.Node[] {
  if (ts.isMethodDeclaration(node)) return ts.getDecorators(node) ?? [];
  const value = ts.isVariableDeclaration(node) ? node.initializer : ts.isExpressionStatement(node) && node.expression;
  return value && ts.isCallExpression(value) ? [value] : [];
}
