import { atOrigin, type Field, MillraceError, messageOf, type Origin, type Row, valueToJson } from "@millrace/plan";
import { isCallback, isObject } from "../arguments.ts";

const MAX_SHOWN_VALUE = 40;
const MAX_SHOWN_COLUMNS = 8;

export interface UserCode {
  /** The subject of "… failed on …". */
  readonly label: string;
  readonly origin: Origin;
}

/** A row in brief, for a message. */
export function showValues(row: Row, fields: readonly Field[]): string {
  const shown = fields.slice(0, MAX_SHOWN_COLUMNS).map(({ name, type }, index) => {
    const text = valueToJson(row[index] ?? null, type);
    return `${name}: ${text.length > MAX_SHOWN_VALUE ? `${text.slice(0, MAX_SHOWN_VALUE)}…` : text}`;
  });
  return `{ ${[...shown, ...(fields.length > MAX_SHOWN_COLUMNS ? ["…"] : [])].join(", ")} }`;
}

/**
 * Calls users' code and converts its result, staying synchronous if the code is. What the code throws is
 * transient, since it may have called the network. A result that doesn't fit would only repeat.
 */
export function guarded<Input, Output>(
  { label, origin }: UserCode,
  run: (input: Input) => unknown,
  convert: (result: unknown) => Output,
  show: (input: Input) => string,
): (input: Input) => Output | Promise<Output> {
  const fail = (cause: unknown, input: Input): never => {
    if (cause instanceof MillraceError) {
      cause.origin ??= origin;
      throw cause;
    }
    throw new MillraceError("USER_FUNCTION_FAILED", `${label} failed on ${show(input)}: ${messageOf(cause)}`, {
      hint: "Correct the function, or filter such rows out before it.",
      transient: true,
      origin,
      cause,
    });
  };
  const finish = (result: unknown): Output => atOrigin(origin, () => convert(result));
  return (input) => {
    let result: unknown;
    try {
      result = run(input);
    } catch (cause) {
      return fail(cause, input);
    }
    if (!isObject(result) || !isCallback(result.then)) return finish(result);
    return Promise.resolve(result).then(finish, (cause: unknown) => fail(cause, input));
  };
}
