import {
  type DataType,
  type Field,
  MillraceError,
  messageOf,
  objectToRow,
  parseFields,
  type Row,
  type RowCheck,
  rowToObject,
} from "@millrace/plan";
import { invalidArgument } from "../arguments.ts";
import { type Shape, shapeOf } from "./shape.ts";
import { explainIssues, safeParse } from "./zod-definition.ts";

/** The columns that a user's schema takes and gives. */
export interface RowSchema {
  readonly input: readonly Field[];
  readonly output: readonly Field[];
  /** Present only if the schema holds refinements, defaults or transforms that types can't express. */
  readonly refined: Shape | undefined;
}

export function rowSchema(schema: unknown): RowSchema {
  if (typeof schema === "string") {
    const fields = parseFields(schema);
    return { input: fields, output: fields, refined: undefined };
  }
  const shape = shapeOf(schema, "");
  const fieldsIn = (type: DataType): readonly Field[] => {
    if (type.kind === "struct" && type.fields.length > 0) return type.fields;
    throw invalidArgument("A schema of rows", "a z.object with at least one property", schema);
  };
  return { input: fieldsIn(shape.input), output: fieldsIn(shape.output), refined: shape.checks ? shape : undefined };
}

/** Runs the schema on a row of its input columns, giving one of its output columns. */
export function rowParser({ input, output }: RowSchema, shape: Shape): RowCheck {
  const [read, write] = [rowToObject(input), objectToRow(output)];
  return (row) => {
    let result: ReturnType<typeof safeParse>;
    try {
      result = safeParse(shape.schema, shape.prepare(read(row)));
    } catch (error) {
      if (error instanceof MillraceError && error.code === "UNSUPPORTED_SCHEMA") throw error;
      return { rejected: messageOf(error) };
    }
    return result.success ? stored(write, result.data) : { rejected: explainIssues(result.error.issues) };
  };
}

/** A result that doesn't fit is the schema's fault and not the row's, so it fails the flow. */
function stored(write: (object: unknown) => Row, object: unknown): Row {
  try {
    return write(object);
  } catch (cause) {
    throw new MillraceError("INVALID_VALUE", `A schema's transform gave a value of another type. ${messageOf(cause)}`, {
      hint: "Say what it gives: .transform(…).pipe(z.number()).",
      cause,
    });
  }
}
