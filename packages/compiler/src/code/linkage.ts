/** The name under which a bundle's code reaches its linker. */
export const LINKER = "__millrace";

/** The directive that opens a function's body, so that the function's text names its unit. */
export function unitMarker(unit: number): string {
  return `"millrace unit ${unit}";`;
}

export function markedUnit(functionText: string): number | undefined {
  const [, unit] = /"millrace unit (\d+)"/.exec(functionText) ?? [];
  return unit === undefined || functionText.startsWith("class") ? undefined : Number(unit);
}

/** Reads variables, each under the number of the unit that declares it. */
export type Variables = Readonly<Record<number, () => unknown>>;

/** What the front end's additions to users' code call. */
export interface Instrumentation {
  /** A module's top-level variables. */
  variables(variables: Variables): void;
  /** Gives back a function, or an object of methods, whose local variables these are. */
  closure<T extends object>(value: T, locals: () => Variables, name?: string): T;
  /** Stands in for the argument of one call of `map`, `flatMap`, `mapBatches` or `sqlFunction`. */
  argument(argument: unknown, unit: number, locals: () => Variables): unknown;
  /** A class with decorated instance methods. */
  adopt(owner: unknown): void;
}
