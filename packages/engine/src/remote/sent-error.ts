import { isLocation, type Location, MillraceError } from "@millrace/plan";

export type Reply<Result> = { readonly result: Result } | { readonly error: SentError };

/** An error as it crosses to another thread or process, where its class would be lost. */
export type SentError =
  | { readonly other: unknown }
  | (Pick<MillraceError, "code" | "message" | "hint" | "transient" | "cause"> & {
      readonly origin: Location | undefined;
    });

export function sendableError(error: unknown): SentError {
  if (!(error instanceof MillraceError)) return { other: error };
  const { code, message, hint, transient, cause, origin } = error;
  return { code, message, hint, transient, cause, origin: origin && isLocation(origin) ? origin : undefined };
}

export function resultOf<Result>(reply: Reply<Result>): Result {
  if (!("error" in reply)) return reply.result;
  throw errorOf(reply.error);
}

export function errorOf(error: SentError): unknown {
  return "other" in error ? error.other : new MillraceError(error.code, error.message, error);
}
