import { allOf, type Expr, freeColumns, idsOf, join, type Plan } from "@millrace/plan";
import { added, negated, settle } from "../change.ts";
import type { Circuit } from "../circuit.ts";
import type { Grouped } from "../groups/by-group.ts";
import { matching, sameAs } from "../lookup.ts";
import type { Operator } from "../operator.ts";
import { computedBy } from "../operator.ts";
import { distinctRows } from "../operators/distinct.ts";
import { filtered } from "../operators/filter.ts";
import { narrowed, projected } from "../operators/project.ts";
import { existingLookup } from "../operators/stored.ts";
import type { Pass } from "../pass.ts";
import { columnsOf, computed } from "../plans.ts";
import { innerJoin } from "./inner-join.ts";
import { joinTerms } from "./terms.ts";

/** A row has a match exactly if one of these marks meets the condition, and no two marks do. */
interface Marks {
  readonly marks: Grouped;
  readonly condition: Expr;
}

/** The two sides of a join. `pairs` gives their inner join, which only a condition with more than keys needs. */
export interface Matching {
  readonly kept: Operator;
  readonly other: Operator;
  readonly condition: Expr;
  readonly pairs: () => Operator;
}

export interface AntiJoin extends Operator {
  /** Of a few rows that have the kept side's columns, those that had no match before the change. */
  unmatchedOf(pass: Pass, rows: Plan): Plan;
}

/**
 * A semi join is an inner join with the distinct keys of the other side. So a row's matches are never
 * counted again, and only a key's first row or its last changes anything. State: a count for each key.
 */
export function semiJoin(circuit: Circuit, sides: Matching): Operator {
  const { kept, other, condition } = sides;
  return computedBy(matched(circuit, kept, marksOf(circuit, sides)), join("semi", kept.rows, other.rows, condition));
}

/** Δ anti(L, R) = ΔL − Δ semi(L, R), on the same state as the semi join. */
export function antiJoin(circuit: Circuit, sides: Matching): AntiJoin {
  const { kept, other, condition } = sides;
  const found = marksOf(circuit, sides);
  const semi = matched(circuit, kept, found);
  const unmatchedOf = (pass: Pass, rows: Plan): Plan => {
    const marks = found.marks.state;
    pass.useIndex(marks.index(pass.context));
    return join("anti", rows, marks.read(pass.context), found.condition);
  };
  return {
    rows: join("anti", kept.rows, other.rows, condition),
    unmatchedOf,
    change(pass) {
      const own = pass.settledChangeOf(kept);
      const ofSemi = pass.changeOf(found.marks) && pass.changeOf(semi);
      if (!ofSemi) return own && { rows: unmatchedOf(pass, own.rows), retracts: own.retracts };
      const parts = [...(own ? [own.rows] : []), negated(ofSemi.rows)];
      return settle({ rows: added(kept.rows.columns, parts), retracts: true });
    },
    lookup(keys) {
      const lookup = existingLookup(circuit, kept, keys);
      return lookup && ((pass, probe, sought) => unmatchedOf(pass, lookup(pass, probe, sought)));
    },
  };
}

function matched(circuit: Circuit, kept: Operator, { marks, condition }: Marks): Operator {
  return narrowed(innerJoin(circuit, kept, marks, condition), kept.rows.columns);
}

function marksOf(circuit: Circuit, { kept, other, condition, pairs }: Matching): Marks {
  const terms = joinTerms(condition, kept.rows.columns, other.rows.columns);
  if (terms.residual.length === 0 && terms.fallible.length === 0) {
    const items = terms.keys.map(({ right }) => computed(right));
    const sought = terms.keys.map(({ left, nullSafe }) => ({ value: left, nullSafe }));
    return {
      marks: distinctRows(circuit, projected(filtered(other, allOf(terms.right)), items)),
      condition: allOf([...terms.left, matching(columnsOf(items), sought)]),
    };
  }
  // Whether a row has a match depends only on those of its columns that the condition reads.
  const own = idsOf(kept.rows.columns);
  const read = freeColumns(condition).filter(({ id }) => own.has(id));
  const items = read.map((column) => computed(column));
  return {
    marks: distinctRows(circuit, projected(pairs(), items)),
    condition: matching(columnsOf(items), sameAs(read)),
  };
}
