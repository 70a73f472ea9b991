import { present } from "@millrace/plan";
import { ts } from "ts-morph";
import type { RowShape, Unit } from "../code/facts.ts";
import { digest } from "../digest.ts";
import type { Packages } from "./packages.ts";
import { type Reference, References } from "./references.ts";
import { contains, thisOwner } from "./syntax.ts";
import { syntaxDigest } from "./syntax-digest.ts";

/** An expression that reads a variable, under the number of the variable's unit. */
export type Readings = ReadonlyMap<number, string>;

/** Numbers a project's functions, and all that they reach. */
export class Units {
  private readonly numbers = new Map<ts.Node | string, number>();
  private readonly subjects: (ts.Node | string)[] = [];
  private readonly used = new Map<number, readonly number[]>();
  private readonly outputs = new Map<number, RowShape | undefined>();
  private readonly references: References;

  constructor(
    private readonly checker: ts.TypeChecker,
    modules: ReadonlySet<ts.SourceFile>,
    private readonly packages: Packages,
  ) {
    this.references = new References(checker, modules);
  }

  /** For a function, or an expression that gives one. */
  add(node: ts.Node, output: RowShape | undefined): number {
    const unit = this.numberOf(node);
    this.outputs.set(unit, output);
    return unit;
  }

  list(): Unit[] {
    this.reachAll();
    return this.subjects.map((subject, unit) => ({
      digest: typeof subject === "string" ? digest(subject) : syntaxDigest(codeOf(subject)),
      uses: this.usesOf(unit),
      capturesLocals: this.usesOf(unit).some((used) => isLocal(this.subjects[used])) || undefined,
      output: this.outputs.get(unit),
    }));
  }

  /** The local variables and members of `this` that the code at `site` reaches, and that can be read there. */
  localsAt(site: ts.Node): Readings {
    const readings = new Map<number, string>();
    const reached = new Set(this.usesOf(this.numberOf(site)));
    for (const unit of reached) {
      const subject = present(this.subjects[unit], "unit");
      if (typeof subject === "string" || contains(site, subject)) continue;
      const reading = isMember(subject) ? this.memberAt(site, subject) : isLocal(subject) && this.nameAt(site, subject);
      if (reading) readings.set(unit, reading);
      if (reading || isLocal(subject)) for (const used of this.usesOf(unit)) reached.add(used);
    }
    return readings;
  }

  /** A file's top-level variables and static fields that some function reaches. Call it after the last `add`. */
  topLevelOf(file: ts.SourceFile): Readings {
    this.reachAll();
    const readings = new Map<number, string>();
    for (const [unit, subject] of this.subjects.entries()) {
      if (typeof subject === "string" || subject.getSourceFile() !== file || isLocal(subject)) continue;
      if (isVariable(subject) && this.nameAt(file, subject)) readings.set(unit, String(nameOf(subject)));
      if (!ts.isPropertyDeclaration(subject) || !isStatic(subject) || !ts.isIdentifier(subject.name)) continue;
      const owner = this.nameAt(file, subject.parent);
      if (owner) readings.set(unit, `${owner}.${subject.name.text}`);
    }
    return readings;
  }

  private reachAll(): void {
    // The list grows as it is walked.
    for (const unit of this.subjects.keys()) this.usesOf(unit);
  }

  private numberOf(subject: ts.Node | string): number {
    const number = this.numbers.get(subject) ?? this.subjects.push(subject) - 1;
    this.numbers.set(subject, number);
    return number;
  }

  private usesOf(unit: number): readonly number[] {
    const known = this.used.get(unit);
    if (known) return known;
    const subject = present(this.subjects[unit], "unit");
    const references = typeof subject === "string" ? [] : this.references.within(codeOf(subject));
    const uses = [...new Set(references.map((reference) => this.numberOf(this.subjectOf(reference))))];
    this.used.set(unit, uses);
    return uses;
  }

  private subjectOf(reference: Reference): ts.Node | string {
    if ("declaration" in reference) return reference.declaration;
    return this.packages.identify(reference.specifier.text, reference.specifier.getSourceFile());
  }

  /** A declaration's name, unless another hides it at `site`. */
  private nameAt(site: ts.Node, declaration: ts.Node): string | undefined {
    const name = nameOf(declaration);
    const found = name && this.checker.resolveName(name, site, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
    const declarations = found ? this.checker.getExportSymbolOfSymbol(found).declarations : undefined;
    return declarations?.some((one) => one === declaration) ? name : undefined;
  }

  private memberAt(site: ts.Node, member: ts.Node): string | undefined {
    const [owner, name] = [thisOwner(site), nameOf(member)];
    if (!owner || !ts.isClassLike(owner.parent) || name === undefined || ts.isAccessor(member)) return undefined;
    const ownClass = ts.findAncestor(member, ts.isClassLike) === owner.parent;
    const readable = ownClass || (!name.startsWith("#") && owner.parent.heritageClauses !== undefined);
    return readable && isStatic(owner) === isStatic(member) ? `this.${name}` : undefined;
  }
}

/** A destructured variable is made by its whole declaration. */
function codeOf(declaration: ts.Node): ts.Node {
  return ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
}

function nameOf(node: ts.Node): string | undefined {
  const name: ts.Node | undefined = Reflect.get(node, "name");
  return name && ts.isMemberName(name) ? name.text : undefined;
}

function isVariable(node: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node) ||
    ts.isImportClause(node) ||
    ts.isImportSpecifier(node) ||
    ts.isNamespaceImport(node)
  );
}

function isMember(node: ts.Node): boolean {
  return ts.isClassElement(node) || (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent));
}

function isStatic(node: ts.Node): boolean {
  return (
    ts.canHaveModifiers(node) &&
    Boolean(ts.getModifiers(node)?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword))
  );
}

/** Whether a declaration is in a function, a block or a loop, and so may have many values in one run. */
function isLocal(subject: ts.Node | string | undefined): boolean {
  if (typeof subject !== "object" || isMember(subject)) return false;
  const opensScope = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) || ts.isBlock(node) || ts.isCaseBlock(node) || ts.isIterationStatement(node, false);
  return ts.findAncestor(subject.parent, opensScope) !== undefined;
}
