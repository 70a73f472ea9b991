import { type Binder, type Declaration, MillraceError } from "@millrace/plan";
import { fileScript, placed } from "../syntax/script.ts";
import { outlineOf } from "./split.ts";
import { parseStatement } from "./statement.ts";
import { statementScript } from "./substitution.ts";

export interface DeclaredFile {
  readonly declarations: readonly Declaration[];
  /** One for each statement that can't be read. The others are still declared. */
  readonly errors: readonly MillraceError[];
}

/** Reads a file of pipeline statements. It reads no dataset: queries are lowered when their declarations are bound. */
export function declareSqlFile(file: string, text: string, binder: Binder): DeclaredFile {
  const whole = fileScript(file, text.replace(/^\uFEFF/, ""));
  const { statements, magicCells } = outlineOf(whole.text);
  for (const { command, at } of magicCells) {
    binder.warn("NOTEBOOK_CELL_SKIPPED", `This ${command} cell is not run.`, {
      hint: "Only a notebook's plain SQL cells are a part of the pipeline. Rewrite it, or remove it.",
      origin: whole.locate(at),
    });
  }
  const declarations: Declaration[] = [];
  const errors: MillraceError[] = [];
  const settings = new Map<string, string>();
  for (const extent of statements) {
    try {
      const values = new Map([...Object.entries(binder.configuration), ...settings]);
      const statement = placed(whole, extent.start, () => parseStatement(statementScript(whole, extent, values)));
      if (statement.kind !== "setting") {
        // A dataset's own properties come before what an earlier SET says.
        const own = statement.kind === "dataset" ? (statement.properties ?? {}) : {};
        const conf = {
          ...Object.fromEntries([...settings].filter(([key]) => !Object.hasOwn(own, key))),
          ...statement.conf,
        };
        declarations.push({ ...statement, conf: Object.keys(conf).length > 0 ? conf : undefined });
      } else if (statement.value === undefined) settings.delete(statement.key);
      else settings.set(statement.key, statement.value);
    } catch (error) {
      if (!(error instanceof MillraceError)) throw error;
      errors.push(error);
    }
  }
  return { declarations, errors };
}
