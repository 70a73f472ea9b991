import { Graph as Digraph } from "@dagrejs/graphlib";
import { nameKey, present } from "@millrace/plan";
import type { Dataset, Graph } from "../graph.ts";

/** `datasets` come each after those that it reads. Walks use no recursion, since a chain may be of any length. */
export function graphOf(datasets: readonly Dataset[]): Graph {
  const positions = new Map(datasets.map((dataset, index) => [nameKey(dataset.name), String(index)]));
  const edges = new Digraph();
  for (const [index, dataset] of datasets.entries()) {
    edges.setNode(String(index));
    for (const read of dataset.reads) edges.setEdge(present(positions.get(nameKey(read)), read), String(index));
  }
  const at = (position: number | string): Dataset => present(datasets[Number(position)], "dataset");
  const reachable = (name: string, direction: "predecessors" | "successors"): Dataset[] => {
    const start = positions.get(nameKey(name));
    if (start === undefined) return [];
    const found = new Set([start]);
    for (const node of found) for (const neighbour of edges[direction](node) ?? []) found.add(neighbour);
    found.delete(start);
    return [...found].sort((left, right) => Number(left) - Number(right)).map(at);
  };
  return {
    datasets,
    flows: datasets.flatMap((dataset) => dataset.flows),
    dataset: (name) => {
      const position = positions.get(nameKey(name));
      return position === undefined ? undefined : at(position);
    },
    ancestors: (name) => reachable(name, "predecessors"),
    descendants: (name) => reachable(name, "successors"),
  };
}
