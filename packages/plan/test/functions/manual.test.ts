import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type FunctionDefinition, functionFamilies } from "@millrace/plan";
import { expect, it } from "vitest";

const PAGE = join(import.meta.dirname, "../../../../docs/functions.md");
const MARKER =
  "<!-- Generated from the function registry. Update with: npx vitest run --project unit functions/manual -u -->";

function row({ name, aliases = [], parameters, summary }: FunctionDefinition): string {
  const operator = parameters === "a" ? `${name}a` : `a ${name} b`;
  const usage = /^\w/.test(name) ? `${name}(${parameters})` : operator;
  const others = aliases.map((alias) => `\`${alias}\``).join(", ");
  const cells = [`\`${usage}\``, others ? `${summary} Also ${others}.` : summary];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

it("the manual lists every function", async () => {
  const [prose] = readFileSync(PAGE, "utf8").split(MARKER);
  const sections = Object.entries(functionFamilies()).map(([family, functions]) => {
    const rows = functions.filter(({ internal }) => !internal).map(row);
    return [`## ${family}`, "", "| Function | Gives |", "|---|---|", ...rows].join("\n");
  });
  await expect(`${prose}${MARKER}\n\n${sections.join("\n\n")}\n`).toMatchFileSnapshot(PAGE);
});
