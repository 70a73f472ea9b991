import { MillraceError } from "@millrace/plan";
import { declareSqlFile } from "@millrace/sql";
import { Binders } from "../binding/binder.ts";
import { resolveSuspended } from "../binding/suspension.ts";
import type { Declared, Definitions } from "../definitions.ts";
import { Report } from "../diagnostics.ts";
import type { Project } from "../graph.ts";

export interface SqlFile {
  readonly file: string;
  readonly text: string;
}

/** The definitions, with those of some SQL files added. */
export async function withSqlFiles(
  definitions: Definitions,
  project: Project,
  sqlFiles: readonly SqlFile[],
): Promise<Definitions> {
  const report = new Report(definitions);
  const binder = new Binders(project, definitions, () => undefined).for({
    dataset: () => {
      throw new Error("Internal error: a dataset was read while statements were being declared");
    },
    warn: (...warning) => report.warn(...warning),
  });
  const declared: Declared[] = [...definitions.declared];
  const unloaded = [...definitions.unloaded];
  for (const { file, text } of sqlFiles) {
    const { declarations, errors } = await resolveSuspended(() => declareSqlFile(file, text, binder())).catch(
      (error: unknown) => {
        if (error instanceof MillraceError) return { declarations: [], errors: [error] };
        throw error;
      },
    );
    for (const error of errors) report.error(error, { file, line: 1, column: 1 });
    if (errors.length > 0) unloaded.push(...(text.match(DECLARED_NAMES) ?? []));
    for (const declaration of declarations) {
      declared.push({ declaration, name: declaration.name, comment: declaration.comment });
    }
  }
  return {
    ...definitions,
    declared,
    unloaded,
    diagnostics: [...definitions.diagnostics, ...report.diagnostics()],
    files: [...definitions.files, ...sqlFiles.map(({ file }) => file)],
  };
}

/** Where a statement, even a broken one, names what it creates or writes. */
const DECLARED_NAMES = /\b(?:TABLE|VIEW|INTO|EXISTS)\s+(?:IF\s+NOT\s+EXISTS\s+|ONCE\s+)?[^\s(;]+/gi;
