import { nodesOf, optimize, subqueriesOf } from "@millrace/plan";
import { expect, it } from "vitest";
import { lower, recordedTables } from "./millrace.ts";
import { readTopics } from "./suite.ts";

const queries = readTopics().find(({ name }) => name === "order-book")?.queries ?? [];
const tables = new Map(recordedTables().map(({ table }) => [table.name, table]));

it("has a query in the shape of each of TPC-H's", () => {
  expect(queries).toHaveLength(22);
});

it.each(queries)("$name becomes joins by key, with no subquery left", (query) => {
  const nodes = nodesOf(optimize(lower(query, tables)));
  expect(nodes.flatMap(subqueriesOf)).toEqual([]);
  const isOneRow = (node: (typeof nodes)[number]): boolean =>
    node.kind === "aggregate" ? node.groups.length === 0 : node.kind === "project" && isOneRow(node.input);
  const products = nodes.filter(
    (node) =>
      node.kind === "join" && node.type === "inner" && node.condition.kind === "literal" && !isOneRow(node.right),
  );
  expect(products).toHaveLength(0);
});
