import {
  allExpressions,
  BIGINT,
  call,
  check,
  columnsFor,
  intLiteral,
  mapRows,
  optimize,
  present,
  type Row,
} from "@millrace/plan";
import { expect, test } from "vitest";
import type { EngineUnderTest } from "../../../test/engines.ts";
import { Bench, type Edit, openEngine } from "./bench.ts";
import { Dice, FIELDS, randomQuery, randomRow, SHAPES, type Shape, TABLES } from "./random-queries.ts";

const SEEDS_PER_TEST = 25;
const BATCHES = 4;
const MOST_DRAWS = 5;

function defineNames(bench: Bench) {
  const facts = { fingerprint: "", origin: undefined };
  bench.functions.twice = {
    ...facts,
    name: "twice",
    parameters: [BIGINT],
    returns: BIGINT,
    apply: ([value]) => (typeof value === "bigint" ? value * 2n : null),
  };
  bench.views.repeated = () => {
    const input = bench.scan("a");
    const apply = (row: Row) => Array.from({ length: Number(row[0]) }, () => row);
    const fn = { ...facts, label: "flatMap", takes: "row", apply } as const;
    return mapRows(input, { function: fn, args: input.columns, carried: [], produced: columnsFor(FIELDS) });
  };
  bench.views.checked = () => {
    const input = bench.scan("b");
    const predicate = call("<", [present(input.columns[0], "k"), intLiteral(3)]);
    return check(input, "checked", [
      { name: "small", action: "drop", predicate, failAbove: undefined, origin: undefined },
    ]);
  };
}

/** Inserts, copies, updates and deletes, which are also made in `rows`. */
function randomEdit(dice: Dice, rows: Row[]): Edit {
  const leaving = dice.oneIn(12) ? rows.length : Math.min(dice.pick([0, 0, 1, 2, 3]), rows.length);
  const remove = Array.from({ length: leaving }, () => rows.splice(dice.below(rows.length), 1)).flat();
  const updated = remove
    .filter(() => dice.oneIn(3))
    .map((row) => {
      const column = dice.below(row.length);
      return row.with(column, randomRow(dice)[column] ?? null);
    });
  const inserted = Array.from({ length: dice.below(4) }, () =>
    rows.length > 0 && dice.oneIn(3) ? dice.pick(rows) : randomRow(dice),
  );
  rows.push(...updated, ...inserted);
  return { remove, add: [...updated, ...inserted] };
}

/** Now and then the optimizer must leave a subquery, as over a limit. Such a view is recomputed, so another is drawn. */
function joinableQuery(bench: Bench, dice: Dice, shape: Shape) {
  for (let draw = 0; draw < MOST_DRAWS; draw++) {
    const query = randomQuery(dice, shape);
    if (!allExpressions(optimize(bench.lower(query))).some(({ kind }) => kind === "subquery")) return query;
  }
  throw new Error("Subqueries are no longer turned into joins");
}

async function runCase(bench: Bench, dice: Dice, query: string) {
  const contents = TABLES.map((name) => ({ name, rows: Array.from({ length: dice.below(9) }, () => randomRow(dice)) }));
  await bench.edit(Object.fromEntries(contents.map(({ name, rows }) => [name, { add: rows }])));
  const view = await bench.view(query);
  expect(await view.rows(), "when built").toEqual(await view.recomputed());
  for (let batch = 1; batch <= BATCHES; batch++) {
    for (let commits = dice.pick([1, 1, 2]); commits > 0; commits--) {
      const edited = contents.filter(() => !dice.oneIn(4));
      await bench.edit(Object.fromEntries(edited.map(({ name, rows }) => [name, randomEdit(dice, rows)])));
    }
    // Now and then as on an engine with no indexes. Either way it is the delta that runs, or the test fails.
    await view.refresh(bench.engine.capabilities.indexes && !dice.oneIn(5));
    expect(await view.rows(), `after batch ${batch}`).toEqual(await view.recomputed());
    if (dice.oneIn(20)) await view.rebuild();
  }
  await bench.dropAll();
}

/** Checks incremental refreshes against recomputes, with one random query and its edits for each seed. */
export function randomCases({ open }: EngineUnderTest, firstSeed: number, cases: number) {
  const shapes = Object.values(SHAPES);
  const starts = Array.from(
    { length: Math.ceil(cases / SEEDS_PER_TEST) },
    (_, index) => firstSeed + index * SEEDS_PER_TEST,
  );
  test.each(starts)("equal a recompute after every batch, from seed %i", async (start) => {
    const bench = new Bench(await openEngine(open), Object.fromEntries(TABLES.map((name) => [name, FIELDS])));
    defineNames(bench);
    for (let seed = start; seed < Math.min(start + SEEDS_PER_TEST, firstSeed + cases); seed++) {
      const dice = new Dice(seed);
      const query = joinableQuery(bench, dice, present(shapes[seed % shapes.length], "shape"));
      await runCase(bench, dice, query).catch((error) => {
        error.message = `MILLRACE_SEED=${seed} MILLRACE_CASES=1\n${query}\n${error.message}`;
        throw error;
      });
    }
  });
}
