import { digest } from "../digest.ts";
import { bundleModules } from "../loading/bundle.ts";
import { currentDigest } from "../loading/cache.ts";
import type { Host } from "../loading/host.ts";
import type { CompiledCode } from "../loading/load-definitions.ts";
import { docComments } from "./doc-comments.ts";
import { instrument } from "./instrument.ts";
import { Packages } from "./packages.ts";
import { checkProgram, pathOf } from "./program.ts";
import { Units } from "./units.ts";

/** Type-checks, analyses and bundles a project's TypeScript. Importing this module loads ts-morph and esbuild. */
export async function compileScripts(scripts: readonly string[], root: string, host: Host): Promise<CompiledCode> {
  const { program, files, emitOptions, settingsFiles, diagnostics } = checkProgram(scripts, root, host);
  const modules = files.filter((file) => isRun(file.fileName) && program.getSyntacticDiagnostics(file).length === 0);
  const packages = new Packages();
  const units = new Units(program.getTypeChecker(), new Set(modules), packages);
  for (const file of files) packages.noteImportsOf(file);
  const sources = instrument(modules, program.getTypeChecker(), units);
  const facts = { units: units.list(), comments: modules.flatMap(docComments) };
  const entries = scripts.filter(isRun);
  const bundle = await bundleModules(entries, { folder: root, sources, compilerOptions: emitOptions });
  const inputs = {
    ...Object.fromEntries([...settingsFiles, ...packages.manifests].map((file) => [file, currentDigest(file)])),
    ...bundle.inputs,
    ...Object.fromEntries(files.map((file) => [pathOf(file), digest(file.text)])),
  };
  return { ...bundle, facts, inputs, diagnostics: [...diagnostics, ...bundle.diagnostics] };
}

function isRun(file: string): boolean {
  return !/\.d\.[cm]?ts$/.test(file);
}
