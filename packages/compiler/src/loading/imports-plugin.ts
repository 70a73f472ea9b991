import { isBuiltin } from "node:module";
import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from "esbuild";
import { LINKER } from "../code/linkage.ts";
import { HOST_MODULE } from "./host.ts";

const OWN_LOOKUP = Symbol("own lookup");

/**
 * Leaves the host, Node's modules and installed packages out of a bundle. Each becomes a call of the
 * linker, so the bundle has no import statement and runs as a plain function.
 */
export function importsPlugin(imports: Set<string>): Plugin {
  const setup = (build: PluginBuild): void => {
    build.onResolve({ filter: /./, namespace: "imported" }, ({ path }) => ({ path, namespace: "members" }));
    build.onResolve({ filter: /./ }, (request) => (request.pluginData === OWN_LOOKUP ? null : link(request, build)));
    const module = (namespace: string, text: (target: string) => string): void =>
      build.onLoad({ filter: /./, namespace }, ({ path }) => {
        if (namespace === "imported") imports.add(path);
        return { contents: text(JSON.stringify(path)) };
      });
    module("imported", (target) => `export * from ${target}; export default ${LINKER}.imported(${target}).default;`);
    module("members", (target) => `module.exports = ${LINKER}.imported(${target});`);
    module("required", (target) => `module.exports = ${LINKER}.require(${target});`);
    // `import()` adopts a thenable, so its caller gets the real module, loaded only then.
    module("awaited", (target) => `exports.then = (...handlers) => ${LINKER}.import(${target}).then(...handlers);`);
  };
  return { name: "imports", setup };
}

async function link(request: OnResolveArgs, build: PluginBuild): Promise<OnResolveResult | null> {
  const { path, kind, importer, resolveDir } = request;
  const namespace = kind === "require-call" ? "required" : kind === "dynamic-import" ? "awaited" : "imported";
  if (path === HOST_MODULE || isBuiltin(path)) return { path, namespace };
  if (path.startsWith(".") || isAbsolute(path)) return null;
  const found = await build.resolve(path, { kind, importer, resolveDir, pluginData: OWN_LOOKUP });
  const nodeRunsIt = found.path.includes(`${sep}node_modules${sep}`) && !/\.([cm]?tsx?|json)$/.test(found.path);
  if (found.errors.length > 0 || !nodeRunsIt) return null;
  return { path: kind === "require-call" ? found.path : pathToFileURL(found.path).href, namespace };
}
