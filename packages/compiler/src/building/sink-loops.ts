import { isAbsolute, relative, sep } from "node:path";
import type { Diagnostic } from "@millrace/plan";
import type { Graph } from "../graph.ts";

/** Warns of each sink that writes its files into a folder from which its own rows come. */
export function sinkLoopWarnings(graph: Graph): Diagnostic[] {
  return graph.datasets.flatMap((dataset) => {
    const { name, sink } = dataset;
    if (sink?.folder === undefined) return [];
    const written = sink.folder;
    const sources = [dataset, ...graph.ancestors(name)].flatMap(({ flows }) =>
      flows.flatMap((flow) => [...flow.sources.keys()]),
    );
    const looping = sources.find(({ folder }) => folder !== undefined && isListedIn(folder, written));
    if (!looping) return [];
    const message = `The sink "${name}" writes into ${looping.identity}, which it reads from, so its rows may come round again without end.`;
    return [
      {
        severity: "warning",
        code: "SINK_FEEDS_SOURCE",
        message,
        hint: "Give it a folder outside that one.",
        location: dataset.location,
      },
    ];
  });
}

/** Readers skip names that start with a dot or an underscore, and `..` leads out. */
function isListedIn(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && !way.split(sep).some((part) => /^[._]/.test(part));
}
