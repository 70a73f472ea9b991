import { buildGraph, type Graph } from "@millrace/compiler";
import { afterEach, expect, it, vi } from "vitest";
import { Folder } from "../../../test/support/folder.ts";
import { compile, graphOf, ORDERS } from "./project-folder.ts";

afterEach(() => vi.unstubAllEnvs());

function fingerprints(graph: Graph | undefined) {
  return Object.fromEntries(graph?.flows.map(({ name, fingerprint }) => [name, fingerprint]) ?? []);
}

function changed(before: Graph | undefined, after: Graph | undefined) {
  const [old, now] = [fingerprints(before), fingerprints(after)];
  return Object.keys(old)
    .filter((name) => old[name] !== now[name])
    .sort();
}

/** Each `«old|new»` is an edit. Every dataset whose name starts with "edited" reaches one; the others reach none. */
const FILES = {
  "node_modules/upgraded/package.json": `{ "name": "upgraded", "version": "«1.0.0|1.0.1»", "main": "index.js" }`,
  "node_modules/upgraded/index.js": "exports.shout = (text) => text.toUpperCase();",
  "node_modules/upgraded/index.d.ts": "export function shout(text: string): string;",
  "lib/rates.json": `{ "eur": «1.1|1.2» }`,
  "lib/deep.ts": "export default function deep(n: number): number { return n > 9 ? n : deep(n + «1|2»); }",
  "lib/helpers.ts": `
    import deep from "./deep.ts";
    «|export const added = () => 0;»
    export function edited(n: number) { return n * «2|3»; }
    export function indirect(n: number) { return deep(n); }
    «export function reformatted(n: number) { return { "a": n + 1, b: 'x' }.a }|
    /** Now documented. */
    export function reformatted(
      n: number, // the input
    ): number {
      return ({ a: (n + 1) as number, b: "x", }).a;
    }»`,
  "lib/index.ts": `export * from "./helpers.ts";`,
  "transformations/orders.ts": ORDERS,
  "transformations/views.ts": `
    import { defineSource, fn, materializedView, read, readStream, sqlFunction, table, z } from "millrace";
    import { shout } from "upgraded";
    import * as lib from "../lib/index.ts";
    import { edited, indirect, reformatted } from "../lib/index.ts";
    import rates from "../lib/rates.json";
    import { orders } from "./orders.ts";
    const all = read(orders);

    export const editedHelper = table(() => all.map((o) => ({ n: edited(o.id) })));
    export const editedIndirectly = table(() => all.map((o) => ({ n: indirect(o.id) })));
    export const editedInNamespace = table(() => all.map((o) => ({ n: lib.edited(o.id) })));
    export const sameInNamespace = table(() => all.map((o) => ({ n: lib.reformatted(o.id) })));
    export const sameReformatted = table(«|{ comment: "New" },» () => all.map(«o|/* row */ (o)» => ({ n: reformatted(o.id) })));
    export const editedOperator = table(() => all.map((o) => ({ n: «-|+»o.id })));
    export const editedPlan = table(() => all.filter((o) => o.id.gt(«1|2»)));
    export const editedVersion = table({ version: «1|2» }, () => all);
    export const editedPackage = table(() => all.map((o) => ({ loud: shout(o.customer) })));
    export const editedJson = table(() => all.map((o) => ({ n: o.id * rates.eur })));

    const format = new Intl.NumberFormat("«en|de»");
    export const editedInstance = table(() => all.map((o) => ({ text: format.format(o.id) })));
    const lookup = new Map<string, number>();
    lookup.set("a", «1|2»);
    export const editedFilledMap = table(() => all.map((o) => ({ n: lookup.get(o.customer) })));
    class Meter { constructor(private readonly unit: number) {} read(n: number) { return n «*|/» this.unit; } }
    const meter = new Meter(2);
    export const editedClass = table(() => all.map((o) => ({ n: meter.read(o.id) })));

    const through = (name: string, f: (row: { id: number }) => { n: number }) => table({ name }, () => all.map(f));
    for (const [name, factor] of [["editedLoop", «2|3»], ["sameLoop", 5]«|, ["added", 7]»] as const) {
      table({ name }, () => all.map((o) => ({ n: o.id * factor })));
      through(name + "Argument", (o) => ({ n: o.id + factor }));
    }

    const scale = (n: number) => n * «10|20»;
    export const scaled = sqlFunction({ parameters: [z.int()], returns: z.int() }, (n) => scale(n));
    export const editedSqlFunction = table(() => all.select((o) => ({ n: fn("scaled", o.id) })));
    export const loud = sqlFunction({ parameters: [z.string()], returns: z.string() }, shout);
    export const editedPackageFunction = table(() => all.select((o) => ({ text: fn("loud", o.customer) })));
    const Cleaned = z.object({ text: z.string().«trim|toLowerCase»() });
    export const editedSchema = table(() => readStream.pushed({ schema: Cleaned }));
    const Checked = z.object({ n: z.int().refine((n) => scale(n) > 0) });
    export const editedRefinement = table(() => readStream.pushed({ schema: Checked }));
    const Kept = z.object({ n: z.int().refine((n) => «|/* still */» n > 0) });
    export const sameRefinement = table(() => readStream.pushed({ schema: Kept }));
    const counter = (step: number) =>
      defineSource({ name: "counter", schema: "n INT", latest: () => 1, *read() { yield { n: step }; } });
    export const editedSource = table(() => readStream(counter(«1|2»)));
    export const sameSource = table(() => readStream(counter(4)));

    export class Shop {
      static rate = «1|2»;
      static tax(n: number) { return n * 1.2; }
      private readonly fee: number;
      constructor() { this.fee = «1|2»; }
      withFee(n: number) { return n + this.fee; }
      @materializedView() static editedStatic() { return all.map((o) => ({ n: o.id * Shop.rate })); }
      @materializedView() static sameStatic() { return all.map((o) => ({ n: Shop.tax(o.id) })); }
      @materializedView() editedField() { return all.map((o) => ({ n: this.withFee(o.id) })); }
    }`,
};

function edition(side: "$1" | "$2") {
  return Object.fromEntries(
    Object.entries(FILES).map(([name, text]) => [name, text.replace(/«([^|]*)\|([^»]*)»/g, side)]),
  );
}

it("changes with all that a flow's functions reach, and with nothing else", async () => {
  const folder = new Folder(edition("$1"));
  const before = await graphOf(folder);
  folder.write(edition("$2"));
  const edited = before.flows.map(({ name }) => name).filter((name) => name.startsWith("edited"));
  expect(edited).toHaveLength(20);
  expect(changed(before, await graphOf(folder))).toEqual(edited.sort());
});

it("follows captured values when no file has changed, but not what rows do to them", async () => {
  const folder = new Folder({
    "transformations/orders.ts": ORDERS,
    "transformations/views.ts": `
      import { configuration, read, table } from "millrace";
      import { orders } from "./orders.ts";
      const rate = Number(process.env.RATE) * Number(configuration("scale", "1"));
      function convert(n: number) { return n * rate; }
      export const converted = table(() => read(orders).map((o) => ({ n: convert(o.id) })));
      let calls = 0;
      const seen = new Set<number>();
      export const counted = table(() => read(orders).select("id").map((o) => ({ n: ++calls + seen.add(o.id).size })));`,
  });
  vi.stubEnv("RATE", "1");
  const first = await compile(folder);
  const node = first.graph?.dataset("counted")?.flows[0]?.plan;
  if (node?.kind !== "map" || node.function.takes !== "row") throw new Error("The flow ends in no map");
  expect(await node.function.apply([7n])).toEqual([[2]]);
  expect(changed(first.graph, (await buildGraph(first.project, first.definitions)).graph)).toEqual([]);
  expect(changed(first.graph, await graphOf(folder))).toEqual([]);
  vi.stubEnv("RATE", "2");
  expect(changed(first.graph, await graphOf(folder))).toEqual(["converted"]);
  vi.stubEnv("RATE", "1");
  folder.write({ "pipeline.json": `{ "configuration": { "scale": 3 } }` });
  expect(changed(first.graph, await graphOf(folder))).toEqual(["converted"]);
});
