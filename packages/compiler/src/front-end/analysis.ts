import type { Diagnostic } from "@millrace/plan";
import type { CodeFacts } from "../code/facts.ts";
import type { Inputs } from "../loading/cache.ts";
import type { Host } from "../loading/host.ts";

/** What the front end takes. Like what it gives, it is plain data that can cross to another thread. */
export interface AnalysisRequest extends Pick<Host, "typesFile" | "typeRoots"> {
  readonly scripts: readonly string[];
  readonly root: string;
}

export interface Analysis {
  readonly facts: CodeFacts;
  /** By real path. */
  readonly sources: ReadonlyMap<string, AmendedSource>;
  /** The options that change what the code does, in tsconfig.json's form. */
  readonly emitOptions: Readonly<Record<string, unknown>>;
  readonly inputs: Inputs;
  readonly diagnostics: readonly Diagnostic[];
}

/** A file as it was read, and what to add to it. No addition moves a line. */
export interface AmendedSource {
  readonly text: string;
  readonly insertions: readonly Insertion[];
}

/** At one position, a later insertion lies outside an earlier one. */
export interface Insertion {
  readonly position: number;
  readonly text: string;
  /** Whether it goes with the code after it, and not the code before. */
  readonly opens: boolean;
}
