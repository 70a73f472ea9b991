import {
  BOOLEAN,
  type ColumnDeclaration,
  type ExpectationDeclaration,
  type Expr,
  literal,
  MillraceError,
  type Origin,
  sameName,
  storeAs,
} from "@millrace/plan";
import { type RowSchema, rowParser, rowSchema } from "./row-schema.ts";
import type { Shape } from "./shape.ts";
import { schemaFingerprint } from "./zod-definition.ts";

export interface TableSchema {
  readonly columns: readonly ColumnDeclaration[] | undefined;
  readonly expectations: readonly ExpectationDeclaration[];
}

/** A dataset's `schema` option. Refinements become an expectation, so that they hold for every flow. */
export function tableSchema(option: unknown, origin: Origin): TableSchema {
  if (option === undefined) return { columns: undefined, expectations: [] };
  const schema = rowSchema(option);
  if (schema.refined?.changes) {
    throw new MillraceError("UNSUPPORTED_SCHEMA", "A dataset's schema can't have defaults or transforms.", {
      hint: "Give that schema to the source or to map, or compute the values in the query.",
    });
  }
  return { columns: schema.output, expectations: schema.refined ? [conformity(schema, schema.refined, origin)] : [] };
}

function conformity(schema: RowSchema, shape: Shape, origin: Origin): ExpectationDeclaration {
  const predicate: ExpectationDeclaration["predicate"] = (columns, binder) => {
    const parse = rowParser(schema, shape);
    const args = schema.input.map(({ name, type }): Expr => {
      const column = columns.find((candidate) => sameName(candidate.name, name));
      return column ? storeAs(column, type) : literal(null, type);
    });
    return {
      kind: "userCall",
      type: BOOLEAN,
      args,
      function: {
        name: "matches_schema",
        parameters: schema.input.map((field) => field.type),
        returns: BOOLEAN,
        apply: (row) => !("rejected" in parse(row)),
        fingerprint: schemaFingerprint(shape.schema, binder),
        origin,
      },
    };
  };
  return { name: "schema", action: "fail", predicate, origin };
}
