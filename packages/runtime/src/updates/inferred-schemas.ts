import type { Flow } from "@millrace/compiler";
import type { Catalog, CatalogChange } from "@millrace/engine";
import { type Field, present, type Source } from "@millrace/plan";

/** A read met new columns. Its batch is given up, and runs again once the graph is built with them. */
export class SchemaEvolution extends Error {
  readonly change: CatalogChange;

  constructor(source: Source, fields: readonly Field[], message: string) {
    super(message);
    this.change = storeSchema(present(source.schemaKey, "schema key"), fields);
  }
}

function propertyOf(schemaKey: string): string {
  return `schema:${schemaKey}`;
}

function storeSchema(schemaKey: string, fields: readonly Field[]): CatalogChange {
  return { kind: "setProperty", key: propertyOf(schemaKey), value: JSON.stringify(fields) };
}

export function storedSchema(catalog: Catalog, schemaKey: string): readonly Field[] | undefined {
  const stored = catalog.properties.get(propertyOf(schemaKey));
  return typeof stored === "string" ? JSON.parse(stored) : undefined;
}

export function schemaKeysOf(flows: readonly Flow[]): Set<string> {
  return new Set(flows.flatMap((flow) => [...flow.sources.keys()].flatMap(({ schemaKey }) => schemaKey ?? [])));
}

/** Stores the columns that were just inferred, so that later files don't retype them. */
export function schemaChanges(
  flows: readonly Flow[],
  catalog: Catalog,
  inferredAgain: ReadonlySet<string>,
): CatalogChange[] {
  return flows.flatMap((flow) =>
    [...flow.sources.keys()].flatMap(({ schemaKey, fields }) => {
      if (schemaKey === undefined) return [];
      return inferredAgain.has(schemaKey) || !catalog.properties.has(propertyOf(schemaKey))
        ? [storeSchema(schemaKey, fields)]
        : [];
    }),
  );
}
