import {
  columnsFor,
  fieldsOf,
  mapRows,
  objectToRow,
  type Plan,
  type Row,
  type RowFunction,
  rowToObject,
  visibleColumns,
} from "@millrace/plan";
import { asCallback, invalidArgument, isPlainObject, Options } from "../arguments.ts";
import { refuseDuplicates } from "../expressions/columns.ts";
import { rowSchema } from "../schema/row-schema.ts";
import { parser } from "../schema/shape.ts";
import type { InputOf, RowOfSchema, Schema } from "../schema/types.ts";
import { schemaFingerprint } from "../schema/zod-definition.ts";
import type { Query } from "./query.ts";
import type { Flat } from "./row-types.ts";
import type { Step } from "./steps.ts";
import { guarded, showValues } from "./user-code.ts";

type Gives<Out, Count> = Count extends "one" ? Out | Promise<Out> : readonly Out[] | Promise<readonly Out[]>;

export interface RowMethod<Input, Count extends "one" | "many"> {
  /** The output's columns come from its type. One that is passed through keeps its SQL type. */
  <Out extends object>(transform: (input: Input) => Gives<Out, Count>): Query<Flat<Out>>;
  /** The output's columns come from the schema. */
  <S extends Schema>(
    transform: (input: Input) => Gives<NoInfer<InputOf<S>>, Count>,
    schema: S | { readonly schema: S },
  ): Query<RowOfSchema<S>>;
}

export type RowMethodName = "map" | "flatMap" | "mapBatches";

export function rowFunctionStep(step: Step, method: RowMethodName, transform: unknown, settings: unknown): Plan {
  const implementation = asCallback(transform, `The argument of ${method}`);
  const given = isPlainObject(settings) ? new Options(method, settings, ["schema"]).value("schema") : settings;
  const schema = given === undefined ? undefined : rowSchema(given);
  const args = visibleColumns(step.input);
  refuseDuplicates(args.map((column) => column.name));
  const input = fieldsOf(args);
  const facts = step.binder.rowFunction(implementation, input);
  const output = schema?.output ?? facts.outputFields();
  refuseDuplicates(output.map((field) => field.name));

  const [read, write] = [rowToObject(input), objectToRow(output)];
  const parse = schema?.refined && parser(schema.refined);
  const toRow = parse ? (object: unknown): Row => write(parse(object)) : write;
  const toRows = (result: unknown): Row[] => {
    if (method === "map") return [toRow(result)];
    if (Array.isArray(result)) return Array.from(result, (object) => toRow(object));
    throw invalidArgument(`The result of ${method}`, "an array of rows", result, "Give [] for none.");
  };

  const code = { label: `The function given to ${method}`, origin: step.origin };
  const fingerprint =
    facts.fingerprint + (schema?.refined ? schemaFingerprint(schema.refined.schema, step.binder) : "");
  const identity = { label: method, fingerprint, origin: step.origin };
  const ofRow = guarded(
    code,
    (row: Row) => implementation(read(row)),
    toRows,
    (row) => `the row ${showValues(row, input)}`,
  );
  const ofBatch = guarded(
    code,
    (rows: readonly Row[]) => implementation(rows.map((row) => read(row))),
    toRows,
    (rows) => `a batch of ${rows.length} that starts with ${showValues(rows[0] ?? [], input)}`,
  );
  const fn: RowFunction =
    method === "mapBatches"
      ? { ...identity, takes: "batch", apply: async (rows) => ofBatch(rows) }
      : { ...identity, takes: "row", apply: ofRow };
  return mapRows(step.input, { function: fn, args, carried: [], produced: columnsFor(output) });
}
