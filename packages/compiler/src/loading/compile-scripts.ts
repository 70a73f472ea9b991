import type { CodeFacts } from "../code/facts.ts";
import { type Bundle, bundleModules } from "./bundle.ts";
import { readText } from "./files.ts";
import type { Host } from "./host.ts";

/** A project's TypeScript, ready to run. */
export interface CompiledCode extends Bundle {
  readonly facts: CodeFacts;
}

/** Type-checks, analyses and bundles. Importing this module loads esbuild. */
export async function compileScripts(scripts: readonly string[], root: string, host: Host): Promise<CompiledCode> {
  // An unreadable file is refused here, since an error loses its code on the way out of a thread.
  for (const file of scripts) readText(file);
  const { analyseApart } = await import("../front-end/thread.ts");
  const analysis = await analyseApart({ scripts, root, typesFile: host.typesFile, typeRoots: host.typeRoots });
  const { facts, sources, emitOptions, inputs, diagnostics } = analysis;
  const entries = scripts.filter((file) => !/\.d\.[cm]?ts$/.test(file));
  const bundle = await bundleModules(entries, { folder: root, sources, compilerOptions: emitOptions });
  return {
    ...bundle,
    facts,
    inputs: { ...bundle.inputs, ...inputs },
    diagnostics: [...diagnostics, ...bundle.diagnostics],
  };
}
