import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join } from "node:path";
import type { ts } from "ts-morph";
import { findUpward, readText } from "../loading/files.ts";
import { HOST_MODULE } from "../loading/host.ts";
import { isRecord } from "../project/settings.ts";
import { pathOf } from "./program.ts";
import { descendants, specifierOf } from "./syntax.ts";

/** The installed packages that a project imports. */
export class Packages {
  /** Their package.json files: a change to one may change types and fingerprints. */
  readonly manifests = new Set<string>();

  noteImportsOf(file: ts.SourceFile): void {
    for (const node of descendants(file)) {
      const specifier = specifierOf(node);
      if (specifier) this.identify(specifier.text, file);
    }
  }

  /** What an import stands for, with its version. Millrace has none: an upgrade must not look like an edit. */
  identify(specifier: string, importer: ts.SourceFile): string {
    if (specifier === HOST_MODULE || isBuiltin(specifier)) return specifier.replace(/^node:/, "");
    if (specifier.startsWith(".") || isAbsolute(specifier)) return specifier;
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    const manifest = findUpward(dirname(pathOf(importer)), join("node_modules", name, "package.json"));
    if (manifest === undefined) return specifier;
    this.manifests.add(manifest);
    return `${specifier}@${versionIn(readText(manifest))}`;
  }
}

/** A manifest that isn't JSON is for the bundler to report. */
function versionIn(text: string): string {
  try {
    const manifest: unknown = JSON.parse(text);
    return isRecord(manifest) ? String(manifest.version) : "";
  } catch {
    return "";
  }
}
