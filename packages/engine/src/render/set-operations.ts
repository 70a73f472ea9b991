import {
  copyColumn,
  INT,
  keepColumns,
  newColumn,
  type Plan,
  present,
  type SetOperationNode,
  type WindowCall,
  windowNode,
} from "@millrace/plan";
import type { Builder } from "./builder.ts";
import type { Draft } from "./draft.ts";
import type { Select } from "./select.ts";

/** SQLite takes at most 500 terms in one compound SELECT. */
const MOST_TERMS = 200;

export function buildSetOperation(node: SetOperationNode, builder: Builder): Select {
  const { draft } = builder;
  if (node.all && node.operator !== "union" && !draft.dialect.multisetOperations)
    return builder.build(byNumbering(node));
  const arms = flatInputs(node, builder).map((input) => {
    const select = builder.build(input);
    const unordered = { ...(select.limit ? draft.nest(select) : select), order: [] };
    return { sql: draft.print(unordered, input.columns), correlated: select.correlated };
  });
  const correlated = arms.some((arm) => arm.correlated);
  const sql = compound(
    arms.map((arm) => arm.sql),
    node,
    correlated,
    draft,
  );
  const select = draft.readNested(draft.keep(sql, node.columns.length, correlated), node.columns);
  // The engine may merge each arm into the query that reads them, where its columns are computed ones.
  return { ...select, from: select.from.map((source) => ({ ...source, indexable: [] })) };
}

function flatInputs(node: SetOperationNode, builder: Builder): Plan[] {
  if (node.operator !== "union") return [...node.inputs];
  return node.inputs.flatMap((input) => {
    const same = input.kind === "setOperation" && input.operator === "union" && (input.all || !node.all);
    return same && !builder.isShared(input) ? flatInputs(input, builder) : [input];
  });
}

function compound(arms: readonly string[], node: SetOperationNode, correlated: boolean, draft: Draft): string {
  const keyword = `\n${node.operator.toUpperCase()}${node.all ? " ALL" : ""}\n`;
  const rest = [...arms];
  while (rest.length > MOST_TERMS) {
    const first = draft.keep(rest.splice(0, MOST_TERMS).join(keyword), node.columns.length, correlated);
    const select = draft.readNested(first, node.columns);
    rest.unshift(draft.print(select, node.columns));
  }
  return rest.join(keyword);
}

/** Once the copies of each row are numbered, a multiset is a set. */
function byNumbering(node: SetOperationNode): Plan {
  const [first, ...others] = node.inputs;
  return others.reduce(
    (left, right, index) => {
      const columns = index === others.length - 1 ? node.columns : node.columns.map(copyColumn);
      const inputs = [numbered(left), numbered(right)];
      return keepColumns({ ...node, all: false, inputs, columns: [...columns, newColumn("copy", INT)] }, columns);
    },
    present(first, "input"),
  );
}

function numbered(input: Plan): Plan {
  const expr: WindowCall = {
    kind: "window",
    function: { kind: "call", name: "row_number", args: [], type: INT },
    partitionBy: input.columns,
    orderBy: [],
    frame: undefined,
    type: INT,
  };
  return windowNode(input, [{ column: newColumn("copy", INT), expr }]);
}
