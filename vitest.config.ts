import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { defineConfig, type Plugin, type TestProjectInlineConfiguration } from "vitest/config";

/** Vite leaves standard decorators as they are, and Node can't parse them. */
const lowerDecorators: Plugin = {
  name: "lower-decorators",
  enforce: "pre",
  async transform(code, id) {
    if (!id.endsWith(".ts") || !/^\s*@\w+/m.test(code)) return undefined;
    return transform(code, { loader: "ts", target: "es2022", sourcemap: true, sourcefile: id });
  },
};

function suite(name: string, include: string, exclude: string[], timeoutMs: number): TestProjectInlineConfiguration {
  return {
    plugins: [lowerDecorators],
    resolve: {
      alias: [
        { find: /^millrace$/, replacement: fileURLToPath(new URL("packages/millrace/src/index.ts", import.meta.url)) },
        {
          find: "@millrace/dsl/public",
          replacement: fileURLToPath(new URL("packages/dsl/src/public.ts", import.meta.url)),
        },
        {
          find: /^@millrace\/([\w-]+)$/,
          replacement: fileURLToPath(new URL("packages/$1/src/index.ts", import.meta.url)),
        },
      ],
    },
    test: {
      name,
      include: [`{packages,apps}/*/test/**/${include}`, `test/**/${include}`],
      exclude: ["**/node_modules/**", "**/fixtures/**", ...exclude],
      testTimeout: timeoutMs,
      hookTimeout: timeoutMs,
    },
  };
}

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      suite("unit", "*.test.ts", ["**/*.integration.test.ts", "**/*.corpus.test.ts"], 120_000),
      suite("corpus", "*.corpus.test.ts", [], 120_000),
      suite("integration", "*.integration.test.ts", [], 900_000),
    ],
  },
});
