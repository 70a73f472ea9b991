import { relative } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, it, vi } from "vitest";
import { Folder } from "../../../test/support/folder.ts";
import { compileScripts } from "../src/loading/compile-scripts.ts";
import { compile, graphOf, ORDERS } from "./project-folder.ts";

vi.mock("../src/loading/compile-scripts.ts", { spy: true });

const SHOP = `
import { expectOrDrop, materializedView, read, readStream, table } from "millrace";
import { orders } from "./orders.ts";

class Shop {
  private readonly least = 5;

  /** Orders with an amount. */
  @table()
  @expectOrDrop("known", "amount IS NOT NULL")
  static valid() { return readStream(orders); }

  /**
   * The first few.
   * @see valid
   */
  @materializedView
  few() { return read(Shop.valid).limit(this.least); }

  /** Overruled. */
  @materializedView({ name: "renamed", comment: "Given", refreshPolicy: "full" })
  static original() { return read(orders); }
}

/** A constant. */
export const constant = table(() => read(orders));
for (const name of ["a", "b"]) table({ name }, () => read(orders));
`;

it.each([
  ["standard decorators", {}],
  ["experimentalDecorators", { "tsconfig.json": `{ "compilerOptions": { "experimentalDecorators": true, /* c */ } }` }],
])("gives datasets their names, comments and lines under %s", async (_, files) => {
  const folder = new Folder({
    "transformations/orders.ts": ORDERS,
    "transformations/shop é #1 100%.ts": SHOP,
    ...files,
  });
  const graph = await graphOf(folder);
  const described = graph.datasets.map(({ name, comment, location }) => [name, [comment, location?.line]]);
  expect(Object.fromEntries(described)).toEqual({
    orders: [undefined, 10],
    valid: ["Orders with an amount.", 9],
    few: ["The first few.", 17],
    renamed: ["Given", 21],
    constant: ["A constant.", 26],
    a: [undefined, 27],
    b: [undefined, 27],
  });
  expect(graph.dataset("few")?.location?.file).toBe(folder.path("transformations/shop é #1 100%.ts"));
  expect(["renamed", "few"].map((name) => graph.dataset(name)?.refreshPolicy)).toEqual(["full", "auto"]);
});

it("runs modules as Node would, with packages of both kinds and the project's path aliases", async () => {
  const folder = new Folder({
    "tsconfig.json": `{ "extends": "./base.json", "compilerOptions": { "noUnusedLocals": true } }`,
    "base.json": `{ "compilerOptions": { "noImplicitAny": false, "paths": { "~/*": ["./lib/*"] } } }`,
    "node_modules/modern/package.json": `{ "type": "module", "exports": { "import": "./index.js" } }`,
    "node_modules/modern/index.js": `export const named = await Promise.resolve("named"); export default "default";`,
    "node_modules/classic/package.json": `{ "main": "main.js" }`,
    "node_modules/classic/main.js": `module.exports = () => "classic";`,
    "lib/old.cjs": `module.exports = require("classic")() + require("node:path").basename(__dirname);`,
    "lib/aliased.ts": `export const aliased: Ambient = "aliased";`,
    "types/ambient.d.ts": "type Ambient = string;",
    "transformations/plain.js": `
      import { sql, table } from "millrace";
      export const plain = table(() => sql\`SELECT 1 AS n\`.map((row) => ({ n: row.n, text: "x" })));`,
    "transformations/all.ts": `#!/usr/bin/env node
      import { basename } from "node:path";
      import classic from "classic";
      import { sql, table } from "millrace";
      import modern, { named } from "modern";
      import { aliased } from "~/aliased";
      import old from "../lib/old.cjs";
      const unused = 1;
      const late = await import("modern");
      const comment = [modern, named, late.default, classic(), old, aliased, basename(import.meta.url)].join(" ");
      export const all = table({ comment }, () => sql\`SELECT 1 AS n\`);`,
  });
  const graph = await graphOf(folder);
  expect(graph.dataset("all")?.comment).toBe("default named default classic classiclib aliased all.ts");
  expect(graph.dataset("plain")?.fields.map(({ type }) => type.kind)).toEqual(["int", "string"]);
});

it("compiles again only after a change to a file that was read, and frees earlier loads", async () => {
  const folder = new Folder({
    "transformations/orders.ts": `import type { Name } from "../types.ts"; const name: Name = "a"; ${ORDERS}`,
    "types.ts": "export type Name = string;",
  });
  const compilations = () => vi.mocked(compileScripts).mock.calls.length;
  const start = compilations();
  const first = await compile(folder).then(({ definitions: { files, declared } }) => ({
    files: files.map((file) => relative(folder.root, file)),
    declaration: new WeakRef(declared[0]?.declaration ?? expect.unreachable()),
  }));
  expect(first.files).toEqual(["transformations/orders.ts", "types.ts"]);

  folder.write({ "types.ts": "export type Name = string;", "transformations/a.sql": "CREATE VIEW a AS SELECT 1 AS n" });
  expect((await graphOf(folder)).datasets).toHaveLength(2);
  expect(compilations()).toBe(start + 1);

  folder.write({ ".pipeline/cache/definitions.json": "{ damaged" });
  await graphOf(folder);
  folder.write({ "types.ts": "export type Name = number;" });
  expect((await compile(folder)).diagnostics).toMatchObject([{ code: "TYPE_ERROR" }]);
  expect(compilations()).toBe(start + 3);

  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  expect(first.declaration.deref()).toBeUndefined();
});
