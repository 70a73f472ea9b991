import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Project } from "ts-morph";
import { describe, expect, it } from "vitest";

const pathOf = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const FILES = readdirSync(pathOf("typings"));

function errorsIn(names: readonly string[], experimentalDecorators: boolean) {
  const project = new Project({
    tsConfigFilePath: pathOf("../../../tsconfig.json"),
    skipAddingFilesFromTsConfig: true,
    compilerOptions: {
      experimentalDecorators,
      paths: { millrace: [pathOf("../src/public.ts")], "@millrace/*": [`${pathOf("../../")}*/src/index.ts`] },
    },
  });
  const files = names.map((name) => project.addSourceFileAtPath(pathOf(`typings/${name}`)));
  return project.formatDiagnosticsWithColorAndContext(
    files.flatMap((file) => project.getProgram().getSemanticDiagnostics(file)),
  );
}

// The files under typings/ are never run: `expectTypeOf` and `@ts-expect-error` fail in the type checker.
describe("the type checker", () => {
  it("infers rows, and rejects wrong columns and definitions", () => {
    expect(errorsIn(FILES, false)).toBe("");
  });

  it("does the same under experimentalDecorators", () => {
    expect(errorsIn(["decorators.ts"], true)).toBe("");
  });
});
