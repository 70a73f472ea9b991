import { digest } from "../digest.ts";
import { currentDigest } from "../loading/cache.ts";
import type { Analysis, AnalysisRequest } from "./analysis.ts";
import { docComments } from "./doc-comments.ts";
import { instrument } from "./instrument.ts";
import { Packages } from "./packages.ts";
import { checkProgram, pathOf } from "./program.ts";
import { Units } from "./units.ts";

/** Type-checks and reads a project's TypeScript. Importing this module loads ts-morph. */
export function analyse(request: AnalysisRequest): Analysis {
  const { program, files, emitOptions, settingsFiles, diagnostics } = checkProgram(request);
  const modules = files.filter((file) => !file.isDeclarationFile && program.getSyntacticDiagnostics(file).length === 0);
  const packages = new Packages();
  const units = new Units(program.getTypeChecker(), new Set(modules), packages);
  for (const file of files) packages.noteImportsOf(file);
  const sources = instrument(modules, program.getTypeChecker(), units);
  const facts = { units: units.list(), comments: modules.flatMap(docComments) };
  const inputs = Object.fromEntries([
    ...[...settingsFiles, ...packages.manifests].map((file) => [file, currentDigest(file)]),
    ...files.map((file) => [pathOf(file), digest(file.text)]),
  ]);
  return { facts, sources, emitOptions, inputs, diagnostics };
}
