import type { Diagnostic } from "@millrace/plan";

const SHOWN_PER_CODE = 5;

/** Collects warnings without repeats. Of a fault that many files share, it keeps a few and counts the rest. */
export class Warnings {
  readonly #byCode = new Map<string, Map<string, Diagnostic>>();

  add(warning: Diagnostic): void {
    const alike = this.#byCode.get(warning.code) ?? new Map<string, Diagnostic>();
    this.#byCode.set(warning.code, alike.set(warning.message, warning));
  }

  list(): Diagnostic[] {
    return [...this.#byCode.values()].flatMap((alike) =>
      [...alike.values()].slice(0, SHOWN_PER_CODE).map((warning, index) => {
        const more = index === SHOWN_PER_CODE - 1 ? alike.size - SHOWN_PER_CODE : 0;
        return more > 0 ? { ...warning, message: `${warning.message} There are ${more} more like it.` } : warning;
      }),
    );
  }
}
