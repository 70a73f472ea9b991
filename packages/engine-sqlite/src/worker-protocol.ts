import { isLocation, type Location, MillraceError } from "@millrace/plan";
import type { LocalConnection } from "./local-connection.ts";

export type Method = keyof LocalConnection;

/** A call of one of the worker's connection's methods. */
export type Request = { [M in Method]: { readonly method: M; readonly args: Parameters<LocalConnection[M]> } }[Method];

export type Reply<Result> = { readonly result: Result } | { readonly error: SentError };

/** An error as it crosses threads, where its class would be lost. */
export type SentError =
  | { readonly other: unknown }
  | (Pick<MillraceError, "code" | "message" | "hint" | "transient" | "cause"> & { readonly origin: Location | undefined });

export function sendableError(error: unknown): SentError {
  if (!(error instanceof MillraceError)) return { other: error };
  const { code, message, hint, transient, cause, origin } = error;
  return { code, message, hint, transient, cause, origin: origin && isLocation(origin) ? origin : undefined };
}

export function receivedError(sent: SentError): unknown {
  return "other" in sent ? sent.other : new MillraceError(sent.code, sent.message, sent);
}
