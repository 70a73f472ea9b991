import {
  type Binder,
  columnsFor,
  type Field,
  MillraceError,
  mapRows,
  type Origin,
  type Plan,
  type Row,
  type RowCheck,
  type SourceRequest,
  sameType,
  visibleColumns,
} from "@millrace/plan";
import { type RowSchema, rowParser, rowSchema } from "../schema/row-schema.ts";
import { schemaFingerprint } from "../schema/zod-definition.ts";
import { selectItems } from "./steps.ts";

export type Request = Omit<SourceRequest, "fields" | "check" | "origin">;

/** A source under the user's schema, if there is one. Rows that the schema refuses go to the quarantine. */
export function bindSource(request: Request, given: unknown, binder: Binder, origin: Origin): Plan {
  if (given === undefined) return binder.source({ ...request, origin });
  const schema = rowSchema(given);
  if (!schema.refined) return binder.source({ ...request, fields: schema.input, origin });
  const fingerprint = schemaFingerprint(schema.refined.schema, binder);
  const source = (check: RowCheck): Plan =>
    binder.source({ ...request, fields: schema.input, check: Object.assign(check, { fingerprint }), origin });
  const parse = rowParser(schema, schema.refined);
  if (sameColumns(schema.input, schema.output)) return source(parse);
  // A source's check can't change its columns: it only refuses rows, and a map converts those that pass.
  const input = source((row) => {
    const parsed = parse(row);
    return "rejected" in parsed ? parsed : row;
  });
  return converted(input, schema, parse, fingerprint, origin);
}

function sameColumns(left: readonly Field[], right: readonly Field[]): boolean {
  return sameType({ kind: "struct", fields: left }, { kind: "struct", fields: right });
}

function converted(input: Plan, schema: RowSchema, parse: RowCheck, fingerprint: string, origin: Origin): Plan {
  const apply = (row: Row): Row[] => {
    const parsed = parse(row);
    if (!("rejected" in parsed)) return [parsed];
    throw new MillraceError("INVALID_VALUE", `A schema passed a row, and then refused it: ${parsed.rejected}.`, {
      hint: "Make its refinements depend on the row alone.",
      origin,
    });
  };
  const args = visibleColumns(input).slice(0, schema.input.length);
  const [carried, produced] = [input.columns.filter((column) => !args.includes(column)), columnsFor(schema.output)];
  const node = mapRows(input, {
    function: { label: "schema", takes: "row", apply, fingerprint, origin },
    args,
    carried,
    produced,
  });
  return selectItems(
    node,
    [...produced, ...carried].map((column) => ({ column, expr: column })),
  );
}
