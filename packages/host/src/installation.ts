import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { Host } from "@millrace/compiler";
import manifest from "../../../package.json" with { type: "json" };

export const VERSION: string = manifest.version;

/** This copy of Millrace, as users' definitions are to see it. `api` is what `millrace` exports. */
export function hostOf(api: Host["api"]): Host {
  const built = fileURLToPath(new URL("./index.d.ts", import.meta.url));
  return {
    api,
    version: VERSION,
    typesFile: existsSync(built) ? built : fileURLToPath(new URL("../../millrace/src/index.ts", import.meta.url)),
    get typeRoots(): string[] {
      return [dirname(dirname(createRequire(import.meta.url).resolve("@types/node/package.json")))];
    },
  };
}
