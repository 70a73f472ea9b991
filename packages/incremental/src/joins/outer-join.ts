import {
  type Assignment,
  type Column,
  type Expr,
  idsOf,
  join,
  literal,
  materialize,
  project,
  readsAny,
} from "@millrace/plan";
import { combined } from "../change.ts";
import type { Circuit } from "../circuit.ts";
import type { Operator } from "../operator.ts";
import { projected } from "../operators/project.ts";
import { existingLookup } from "../operators/stored.ts";
import { united } from "../plans.ts";
import { antiJoin } from "./existence-join.ts";
import { innerJoin } from "./inner-join.ts";

/** A left join is the inner join, and the left's anti join padded with NULLs. It has the state of both. */
export function leftJoin(circuit: Circuit, left: Operator, right: Operator, condition: Expr): Operator {
  const rows = join("left", left.rows, right.rows, condition);
  const pairs = innerJoin(circuit, left, right, condition);
  const alone = antiJoin(circuit, { kept: left, other: right, condition, pairs: () => pairs });
  const padded = projected(alone, padding(rows.columns, right));
  return {
    rows,
    change: (pass) => combined(rows.columns, [pass.changeOf(pairs), pass.changeOf(padded)]),
    lookup(keys) {
      if (keys.some((key) => readsAny(key, idsOf(right.rows.columns)))) return undefined;
      const lookup = existingLookup(circuit, left, keys);
      if (!lookup) return undefined;
      return (pass, probe, sought) => {
        const found = materialize(lookup(pass, probe, sought));
        const columns = [...probe.columns, ...rows.columns];
        const unmatched = project(alone.unmatchedOf(pass, found), padding(columns, right));
        return united(columns, [pairs.fromLeft(pass, found), unmatched]);
      };
    },
  };
}

/** A full join is the inner join, and each side's anti join padded with NULLs. */
export function fullJoin(circuit: Circuit, left: Operator, right: Operator, condition: Expr): Operator {
  const rows = join("full", left.rows, right.rows, condition);
  const pairs = innerJoin(circuit, left, right, condition);
  const alone = (kept: Operator, other: Operator): Operator =>
    projected(antiJoin(circuit, { kept, other, condition, pairs: () => pairs }), padding(rows.columns, other));
  const parts = [pairs, alone(left, right), alone(right, left)];
  return {
    rows,
    change: (pass) =>
      combined(
        rows.columns,
        parts.map((part) => pass.changeOf(part)),
      ),
    lookup: () => undefined,
  };
}

function padding(columns: readonly Column[], absent: Operator): Assignment[] {
  const ids = idsOf(absent.rows.columns);
  return columns.map((column) => ({ column, expr: ids.has(column.id) ? literal(null, column.type) : column }));
}
