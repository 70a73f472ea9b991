import { basename, resolve } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { type Diagnostic, type Location, present } from "@millrace/plan";
import { type BuildOptions, build, type Loader, type Message, type Plugin, transform } from "esbuild";
import MagicString from "magic-string";
import { LINKER } from "../code/linkage.ts";
import { digest } from "../digest.ts";
import type { AmendedSource } from "../front-end/analysis.ts";
import type { Inputs } from "./cache.ts";
import { readText, realPath } from "./files.ts";
import { importsPlugin } from "./imports-plugin.ts";

/** Modules of the user's, as the body of one function. It is plain data, kept between starts. */
export interface Bundle {
  readonly code: string;
  /** A source map, whose paths start at `folder`. */
  readonly map: string;
  readonly folder: string;
  /** What must be imported before it runs. */
  readonly imports: readonly string[];
  readonly inputs: Inputs;
  /** A file with one of these faults throws when it is imported, so that the other files still load. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface BundleOptions {
  readonly folder: string;
  /** Files as the front end read and amended them, by real path. */
  readonly sources?: ReadonlyMap<string, AmendedSource>;
  readonly compilerOptions?: Readonly<Record<string, unknown>>;
}

const META = `${LINKER}_meta`;

export async function bundleModules(files: readonly string[], options: BundleOptions): Promise<Bundle> {
  const folder = realPath(options.folder);
  const sources = new Sources(options.sources);
  const diagnostics: Diagnostic[] = [];
  const entry = files
    .map((file) => JSON.stringify(file))
    .map((file) => `${LINKER}.entry(${file}, () => import(${file}));`);
  for (;;) {
    const imports = new Set<string>();
    try {
      const { outputFiles = [] } = await build({
        ...buildOptions(folder),
        stdin: { contents: entry.join("\n"), resolveDir: folder },
        tsconfigRaw: JSON.stringify({ compilerOptions: options.compilerOptions ?? {} }),
        plugins: [importsPlugin(imports), sources.plugin()],
      });
      const output = (suffix: string): string =>
        present(
          outputFiles.find(({ path }) => path.endsWith(suffix)),
          suffix,
        ).text;
      return {
        code: output(".js"),
        map: output(".map"),
        folder,
        imports: [...imports],
        inputs: sources.inputs,
        diagnostics,
      };
    } catch (error) {
      const faults = messagesOf(error).map((message) => sources.diagnosticOf(message, folder));
      diagnostics.push(...faults);
      const fresh = faults.flatMap(({ location }) =>
        location && !sources.broken.has(location.file) ? [location.file] : [],
      );
      if (fresh.length === 0) return { code: "", map: "", folder, imports: [], inputs: sources.inputs, diagnostics };
      for (const file of fresh) sources.broken.add(file);
    }
  }
}

function buildOptions(folder: string): BuildOptions {
  return {
    absWorkingDir: folder,
    outfile: "bundle.js",
    bundle: true,
    write: false,
    format: "esm",
    platform: "node",
    target: "node20.19",
    // As Node itself resolves packages.
    mainFields: ["main"],
    conditions: [],
    sourcemap: "external",
    sourcesContent: false,
    treeShaking: false,
    ignoreAnnotations: true,
    logLevel: "silent",
    supported: { hashbang: false },
    define: { "import.meta": META, __dirname: `${META}.dirname`, __filename: `${META}.filename` },
  };
}

/** Gives esbuild the user's files, and remembers what it gave. */
class Sources {
  readonly inputs: Record<string, string> = {};
  readonly broken = new Set<string>();
  private readonly maps = new Map<string, string>();

  constructor(private readonly amended: ReadonlyMap<string, AmendedSource> = new Map()) {}

  plugin(): Plugin {
    return {
      name: "sources",
      setup: (bundler) => bundler.onLoad({ filter: /./, namespace: "file" }, ({ path }) => this.load(path)),
    };
  }

  private load(file: string): { contents: string; loader: Loader } {
    if (this.broken.has(file)) return { contents: `module.exports = ${LINKER}.broken();`, loader: "js" };
    const { text: original, insertions } = this.amended.get(file) ?? { text: readText(file), insertions: [] };
    const source = new MagicString(original);
    for (const { position, text, opens } of insertions) source[opens ? "prependRight" : "appendLeft"](position, text);
    this.inputs[file] = digest(original);
    if (!/\.[cm]?[jt]sx?$/.test(file)) return { contents: original, loader: "default" };
    if (/import\.meta|__dirname|__filename/.test(original)) {
      const start = /^#!.*\n/.exec(original)?.[0].length ?? 0;
      source.appendLeft(start, `const ${META} = ${LINKER}.meta(${JSON.stringify(file)});`);
    }
    if (!source.hasChanged()) return { contents: original, loader: "default" };
    const map = source.generateMap({ hires: "boundary", source: encodeURIComponent(basename(file)) });
    this.maps.set(file, map.toString());
    return { contents: `${source.toString()}\n//# sourceMappingURL=${map.toUrl()}`, loader: "default" };
  }

  diagnosticOf({ text, location: place }: Message, folder: string): Diagnostic {
    const location = place ? this.original(resolve(folder, place.file), place) : undefined;
    if (!/^(Could not resolve|No matching export|No loader)/.test(text)) {
      return { severity: "error", code: "SYNTAX_ERROR", message: `${text}.`, location };
    }
    const hint = "Correct the import. If it names a package, install that in the project.";
    return { severity: "error", code: "UNRESOLVED_IMPORT", message: `${text}.`, hint, location };
  }

  private original(file: string, place: Place): Location {
    const map = this.maps.get(file);
    const given = { line: place.line, column: columnOf(place) };
    const { line, column } = map === undefined ? given : originalPositionFor(new TraceMap(map), given);
    return { file, line: line ?? given.line, column: (column ?? 0) + 1 };
  }
}

type Place = NonNullable<Message["location"]>;

/** esbuild counts bytes. */
function columnOf({ lineText, column }: Place): number {
  return Buffer.from(lineText).subarray(0, column).toString().length;
}

function messagesOf(error: unknown): readonly Message[] {
  if (error instanceof Error && "errors" in error && Array.isArray(error.errors)) return error.errors;
  throw error;
}

/** Where text that isn't valid JSON goes wrong. */
export async function jsonFault(file: string, text: string): Promise<Location> {
  const [message] = await transform(text, { loader: "json", logLevel: "silent" }).then(() => [], messagesOf);
  const place = message?.location;
  return place ? { file, line: place.line, column: columnOf(place) + 1 } : { file, line: 1, column: 1 };
}
