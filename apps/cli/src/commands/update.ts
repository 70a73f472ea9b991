import type { Runtime, SelectionOptions, UpdateReport, UpdateRequest } from "@millrace/runtime";
import { Option } from "commander";
import { showProgress } from "../display/progress.ts";
import { summaryOf } from "../display/summary.ts";
import { printJson, printLines } from "../display/terminal.ts";
import { EXIT, type ExitCode } from "../exit-code.ts";
import { type AddCommand, addNames, interruption, type SharedOptions } from "../invocation.ts";

interface UpdateOptions extends SelectionOptions {
  readonly mode?: "triggered" | "continuous";
}

export function addUpdateCommand(add: AddCommand): void {
  add<UpdateOptions>("update", "refresh the tables, once or continuously", async (runtime, options) => {
    const { refresh, fullRefresh, fullRefreshAll, allowDataLoss } = options;
    const continuous = options.mode === undefined ? runtime.project.continuous : options.mode === "continuous";
    const report = await withProgress(runtime, async (shown) => {
      const request = { ...shown, refresh, fullRefresh, fullRefreshAll, allowDataLoss };
      return continuous ? (await runtime.start("continuous update", request)).finished : runtime.update(request);
    });
    return printReport(report, options);
  })
    .addOption(
      new Option("--mode <mode>", 'in place of the project\'s "continuous"').choices(["triggered", "continuous"]),
    )
    .option("--refresh <names>", "only these tables; +a adds the ancestors of a, and a+ its descendants", addNames)
    .option("--full-refresh <names>", "clear these tables and build them again", addNames)
    .option("--full-refresh-all", "clear every table and build it again")
    .option("--allow-data-loss", "go ahead with a full refresh although some input is gone");
}

/** Runs an update that shows its progress and stops at Ctrl-C. */
export async function withProgress<T>(runtime: Runtime, update: (request: UpdateRequest) => Promise<T>): Promise<T> {
  const progress = showProgress();
  runtime.listen((event) => progress.onEvent(event));
  return update({ observer: progress.observer, signal: interruption() }).finally(() => progress.end());
}

export async function printReport(report: UpdateReport | undefined, { json }: SharedOptions): Promise<ExitCode> {
  if (report) await (json ? printJson(report) : printLines(summaryOf(report)));
  return report === undefined || report.state === "COMPLETED" ? EXIT.done : EXIT.failed;
}
