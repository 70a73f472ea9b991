import type { DataType } from "@millrace/plan";

/** What the front end learns of a project's TypeScript. It is plain data, kept between starts. */
export interface CodeFacts {
  readonly units: readonly Unit[];
  readonly comments: readonly DocComment[];
}

/** A function, a declaration or an imported package. Its number is its place in the list. */
export interface Unit {
  /** Of its syntax, without comments, formatting or types; or of a package's name and version. */
  readonly digest: string;
  /** The units outside it that it names, in order. */
  readonly uses: readonly number[];
  /** Whether it names local variables of a function around it. */
  readonly capturesLocals?: boolean | undefined;
  /** For a function that gives rows. */
  readonly output?: RowShape | undefined;
}

/** A TypeScript type in SQL's terms, as far as it can be told without the function's input. */
export type ValueShape =
  | { readonly kind: "scalar"; readonly type: DataType }
  /** The input's column at a dotted path. */
  | { readonly kind: "passed"; readonly path: string; readonly otherwise: ValueShape }
  | { readonly kind: "array"; readonly element: ValueShape }
  | { readonly kind: "map"; readonly key: ValueShape; readonly value: ValueShape }
  | { readonly kind: "struct"; readonly members: readonly MemberShape[] }
  | { readonly kind: "union"; readonly options: readonly ValueShape[] }
  /** `text` is the TypeScript type, which has no SQL type. */
  | { readonly kind: "unknown"; readonly text: string };

export interface MemberShape {
  readonly name: string;
  readonly shape: ValueShape;
}

export interface RowShape {
  readonly members: readonly MemberShape[];
  /** Names in the order written; null is where the input row is spread. */
  readonly order: readonly (string | null)[];
  /** Whether it has all of the input's columns, which TypeScript doesn't know. */
  readonly open: boolean;
}

/** The JSDoc of a declaration whose call or decorators lie between two lines. */
export interface DocComment {
  readonly file: string;
  readonly firstLine: number;
  readonly lastLine: number;
  readonly text: string;
}
