import type { LocalConnection } from "./local-connection.ts";

type Method = keyof LocalConnection;

/** A call of one of the worker's connection's methods. */
export type Request = { [M in Method]: { readonly method: M; readonly args: Parameters<LocalConnection[M]> } }[Method];
