import { MillraceError } from "@millrace/plan";

/** The code of the error that the work throws, if it throws one of ours. */
export function codeOf(work: () => unknown): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof MillraceError) return error.code;
    throw error;
  }
}
