import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { Analysis, AnalysisRequest } from "./analysis.ts";

/**
 * Runs the front end in a thread that ends with it, so that a daemon keeps its pace during a reload and gets
 * the type checker's memory back. Import this module only with `import()`: the thread starts at its file.
 */
export async function analyseApart(request: AnalysisRequest): Promise<Analysis> {
  // A thread can't run Millrace's own TypeScript source.
  if (import.meta.url.endsWith(".ts")) return analyseHere(request);
  const worker = new Worker(new URL(import.meta.url), { workerData: { analysisRequest: request }, execArgv: [] });
  const [analysis] = await once(worker, "message");
  void worker.terminate();
  return analysis;
}

async function analyseHere(request: AnalysisRequest): Promise<Analysis> {
  return (await import("./analyse.ts")).analyse(request);
}

if (workerData?.analysisRequest) {
  void analyseHere(workerData.analysisRequest).then((analysis) => parentPort?.postMessage(analysis));
}
