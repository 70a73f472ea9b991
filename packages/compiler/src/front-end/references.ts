import { ts } from "ts-morph";
import { contains, descendants, specifierOf, thisOwner } from "./syntax.ts";

/** Something outside a piece of code that the code names: a declaration in the project, or a package. */
export type Reference = { readonly declaration: ts.Node } | { readonly specifier: ts.StringLiteralLike };

/** Finds what code names. `modules` are the project's files that run. */
export class References {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly modules: ReadonlySet<ts.SourceFile>,
  ) {}

  within(root: ts.Node): Reference[] {
    return descendants(root, (node) => !(ts.isDecorator(node) && node.parent === root))
      .flatMap((node) => this.madeBy(node))
      .filter((reference) => !("declaration" in reference && contains(root, reference.declaration)));
  }

  private madeBy(node: ts.Node): Reference[] {
    const specifier = specifierOf(node);
    if (specifier) return [this.moduleAt(specifier)];
    if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) return this.ofThis(node);
    if (!ts.isIdentifier(node)) return [];
    const { parent } = node;
    if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) {
      return this.to(this.checker.getShorthandAssignmentValueSymbol(parent));
    }
    const isLabel = ["name", "propertyName", "label"].some((role) => Reflect.get(parent, role) === node);
    return isLabel ? [] : this.narrowed(node, this.to(this.checker.getSymbolAtLocation(node)));
  }

  /** `Shop.rate` and `prices.rate` reach one member, and not the whole class or module. */
  private narrowed(node: ts.Node, whole: Reference[]): Reference[] {
    const isContainer = (one: Reference): boolean =>
      "declaration" in one && (ts.isClassLike(one.declaration) || ts.isSourceFile(one.declaration));
    const { parent } = node;
    if (!whole.some(isContainer) || !ts.isPropertyAccessExpression(parent)) return whole;
    const member = this.to(this.checker.getSymbolAtLocation(parent.name));
    return member.length > 0 ? this.narrowed(parent, member) : whole;
  }

  private ofThis(node: ts.Node): Reference[] {
    const owner = thisOwner(node)?.parent;
    if (!owner || !(ts.isClassLike(owner) || ts.isObjectLiteralExpression(owner))) return [];
    const { parent } = node;
    const member = ts.isPropertyAccessExpression(parent) ? this.to(this.checker.getSymbolAtLocation(parent.name)) : [];
    return member.length > 0 ? member : [{ declaration: owner }];
  }

  private moduleAt(specifier: ts.StringLiteralLike): Reference {
    const file = this.checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
    return file && this.modules.has(file) ? { declaration: file } : { specifier };
  }

  /** Follows imports and re-exports until they leave the project. */
  private to(symbol: ts.Symbol | undefined, followed: readonly ts.Symbol[] = []): Reference[] {
    if (!symbol || followed.includes(symbol)) return [];
    const own = (symbol.declarations ?? []).filter((declaration) => this.modules.has(declaration.getSourceFile()));
    const [alias] = symbol.flags & ts.SymbolFlags.Alias ? own : [];
    if (!alias) return own.filter(runs).map((declaration) => ({ declaration }));
    const reached = this.to(this.checker.getImmediateAliasedSymbol(symbol), [...followed, symbol]);
    if (reached.length > 0) return reached;
    const statement = ts.findAncestor(alias, (node) => ts.isSourceFile(node.parent)) ?? alias;
    const [specifier] = descendants(statement).flatMap((node) => specifierOf(node) ?? []);
    if (!specifier) return [];
    // Imported data counts by its value.
    return [specifier.text.endsWith(".json") ? { declaration: alias } : this.moduleAt(specifier)];
  }
}

function runs(declaration: ts.Declaration): boolean {
  const isType = ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration);
  return !isType && !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient);
}
