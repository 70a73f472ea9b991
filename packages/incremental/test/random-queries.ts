import { BIGINT, DOUBLE, decimalType, type Field, INT, present, type Row, STRING } from "@millrace/plan";

/** Every table has these columns, and so has every query, so that any operator fits on any other. */
export const FIELDS: readonly Field[] = [
  { name: "k", type: INT },
  { name: "s", type: STRING },
  { name: "n", type: BIGINT },
  { name: "d", type: DOUBLE },
  { name: "m", type: decimalType(10, 2) },
];
export const TABLES = ["a", "b", "c"];

const NAMES = FIELDS.map(({ name }) => name);
const TYPES = ["INT", "STRING", "BIGINT", "DOUBLE", "DECIMAL(10,2)"];
const ALL = NAMES.join(", ");

/** A linear congruential generator, of which only the high bits are used. */
export class Dice {
  #state: bigint;

  constructor(seed: number) {
    this.#state = BigInt(seed) * 0x9e3779b97f4a7c15n;
  }

  below(bound: number) {
    this.#state = BigInt.asUintN(64, this.#state * 6364136223846793005n + 1442695040888963407n);
    return Number(this.#state >> 33n) % bound;
  }

  pick<T>(choices: readonly T[]): T {
    return present(choices[this.below(choices.length)], "choice");
  }

  oneIn(chances: number) {
    return this.below(chances) === 0;
  }
}

/** Few values, so that rows match and repeat. The doubles add up exactly in any order. */
export function randomRow(dice: Dice): Row {
  return [
    dice.pick([null, 0, 1, 1, 2, 3]),
    dice.pick([null, "x", "x", "y", "z"]),
    dice.pick([null, -2n, 0n, 1n, 2n, 3n, 5n]),
    dice.pick([null, 0.5, 1.25, -3, 8, 2 ** -12]),
    dice.pick([null, 10n, 25n, -150n, 333n]),
  ];
}

export type Shape = (dice: Dice, input: () => string) => string;

const cast = (exprs: readonly string[]) =>
  exprs.map((expr, index) => `CAST(${expr} AS ${TYPES[index]}) AS ${NAMES[index]}`).join(", ");
const replacing = (name: string, expr: string, from = "") =>
  cast(NAMES.map((own) => (own === name ? expr : `${from}${own}`)));
/** Takes away the last digits, which depend on the order of rows. */
const coarse = (expr: string) => `floor(${expr} * 8 + 0.123457D)`;
const direction = (dice: Dice) => dice.pick(["", " DESC", " NULLS LAST", " DESC NULLS FIRST"]);
const totalOrder = (dice: Dice) => {
  const first = dice.pick(NAMES);
  return [first, ...NAMES.filter((name) => name !== first)].map((name) => name + direction(dice)).join(", ");
};
const partition = (dice: Dice) => `PARTITION BY ${dice.pick(["k", "s", "k, s", "n % 2"])}`;
const predicate = (dice: Dice) =>
  dice.pick(["k > 0", "s = 'x' OR n < 2", "n IS NOT NULL", "d < 2", "k IS NULL OR m > 0", "k <> 0 AND n / k < 3"]);
const condition = (dice: Dice) =>
  dice.pick([
    "l.k = r.k",
    "l.k = r.k",
    "l.k = r.n",
    "l.k <=> r.k",
    "l.s = r.s AND l.k = r.k",
    "l.k + 1 = r.k",
    "l.s = upper(r.s) OR l.n = r.n",
    "l.k = r.k AND l.n < r.n",
    "l.s = r.s AND l.n > 0 AND r.d < 2",
    "l.k = r.k AND l.n + r.n > 1",
    "l.k > r.k + 1",
  ]);

function aggregates(dice: Dice, keys: readonly string[]) {
  const where = () => (dice.oneIn(5) ? ` FILTER (WHERE ${predicate(dice)})` : "");
  const any = (calls: readonly string[]) => dice.pick(calls) + where();
  const rare = dice.oneIn(6);
  const exprs = [
    any(["count(*)", "count(n)", "count(DISTINCT s)", "count(DISTINCT k, s)", "min(k)", "max(k)", "sum(k)"]),
    any(rare ? ["min_by(s, n)", "mode(s)"] : ["min(s)", "max(s)"]),
    any(["sum(n)", "sum(DISTINCT n)", "min(n)", "max(n + k)", "count(*)"]),
    dice.oneIn(2)
      ? any(["sum(d)", "sum(DISTINCT d)", "max(d)"])
      : coarse(
          any([
            "avg(d)",
            "avg(n)",
            "avg(DISTINCT k)",
            "variance(n)",
            "stddev_pop(d)",
            rare ? "median(n)" : "var_pop(k)",
          ]),
        ),
    any(["sum(m)", "avg(m)", "min(m)", "avg(DISTINCT m)"]),
  ];
  return cast(exprs.map((expr, index) => keys.find((key) => key.startsWith(NAMES[index] ?? "")) ?? expr));
}

const join =
  (type: string): Shape =>
  (dice, input) => {
    const items = NAMES.map((name) => dice.pick([`l.${name}`, `r.${name}`, `coalesce(l.${name}, r.${name})`]));
    return `SELECT ${cast(items)} FROM ${input()} l ${type} JOIN ${input()} r ON ${condition(dice)}`;
  };

export const SHAPES: Record<string, Shape> = {
  filter: (dice, input) => `SELECT * FROM ${input()} t WHERE ${predicate(dice)}`,
  project: (dice, input) =>
    `SELECT ${cast([dice.pick(["k", "n % 3", "1"]), dice.pick(["s", "upper(s)"]), "k + n", "d * 2", "m"])} FROM ${input()} t`,
  explode: (dice, input) =>
    `SELECT ${replacing("k", "e")} FROM ${input()} t LATERAL VIEW ${dice.pick(["", "OUTER"])} explode(CASE WHEN n > 0 THEN array(k, 1, 1) END) x AS e`,
  map: (dice, input) => `SELECT ${replacing("n", `twice(${dice.pick(["n", "k"])})`)} FROM ${input()} t`,
  inner: join("INNER"),
  left: join("LEFT"),
  right: join("RIGHT"),
  full: join("FULL"),
  existence: (dice, input) =>
    `SELECT * FROM ${input()} l LEFT ${dice.pick(["SEMI", "ANTI"])} JOIN ${input()} r ON ${condition(dice)}`,
  selfJoin: (dice, input) =>
    `WITH w AS (SELECT * FROM ${input()} t) ${join(dice.pick(["INNER", "LEFT", "FULL"]))(dice, () => "w")}`,
  subqueryTest: (dice, input) =>
    `SELECT * FROM ${input()} l WHERE ${dice.pick(["", "NOT "])}${
      dice.oneIn(2)
        ? `EXISTS (SELECT 1 FROM ${input()} r WHERE ${condition(dice)})`
        : `(k IN (SELECT n FROM ${input()} r))`
    }${dice.pick(["", "", " OR s = 'y'"])}`,
  subqueryValue: (dice, input) => {
    const link = dice.pick(["", " WHERE r.k = l.k", " WHERE r.s = l.s AND r.n < l.n"]);
    const value = `(SELECT ${dice.pick(["count(*)", "max(r.n)", "sum(r.n)"])} FROM ${input()} r${link})`;
    return `SELECT ${replacing("n", value, "l.")} FROM ${input()} l`;
  },
  grouped: (dice, input) => {
    const keys = dice.pick([["k"], ["s"], ["k", "s"], ["n % 2"], ["d"]]);
    const having = dice.pick(["", "", " HAVING count(*) > 1"]);
    return `SELECT ${aggregates(dice, keys)} FROM ${input()} t GROUP BY ${keys.map((key) => `t.${key}`).join(", ")}${having}`;
  },
  global: (dice, input) => `SELECT ${aggregates(dice, [])} FROM ${input()} t`,
  distinct: (dice, input) =>
    `SELECT DISTINCT ${cast(["k", dice.pick(["s", "'x'"]), "n % 2", "1", "1"])} FROM ${input()} t`,
  setOperation: (dice, input) => {
    const items = dice.oneIn(3) ? ALL : cast(["k", "s", "0", "0", "0"]);
    const operator = `${dice.pick(["UNION", "INTERSECT", "EXCEPT"])}${dice.pick(["", " ALL"])}`;
    return `SELECT ${items} FROM ${input()} t ${operator} SELECT ${items} FROM ${input()} t`;
  },
  window: (dice, input) => {
    const over = (order: string, frame = "") => `OVER (${partition(dice)} ORDER BY ${order}${frame})`;
    const value = dice.pick([
      `row_number() ${over(totalOrder(dice))}`,
      `dense_rank() ${over(`n${direction(dice)}`)}`,
      `lag(n) ${over(totalOrder(dice))}`,
      `sum(n) ${over(totalOrder(dice), " ROWS BETWEEN 1 PRECEDING AND CURRENT ROW")}`,
      `sum(n) ${over("d")} + count(*) OVER (${partition(dice)})`,
    ]);
    return `SELECT ${replacing("n", value)} FROM ${input()} t`;
  },
  qualify: (dice, input) => {
    const rank = dice.oneIn(3)
      ? `rank() OVER (% ORDER BY n${direction(dice)})`
      : `row_number() OVER (% ORDER BY ${totalOrder(dice)})`;
    const test = dice.pick(["= 1", "= 1", "<= 2", "< 4", "= 2"]);
    return `SELECT * FROM ${input()} t QUALIFY ${rank.replace("%", dice.oneIn(5) ? "" : partition(dice))} ${test}`;
  },
  limit: (dice, input) =>
    `SELECT * FROM ${input()} t ORDER BY ${totalOrder(dice)} LIMIT ${dice.pick([0, 1, 2, 3, 5])}${dice.pick(["", "", " OFFSET 2"])}`,
};

/** A query whose top operator is `shape`. Besides the tables it reads `repeated` and `checked`. */
export function randomQuery(dice: Dice, shape: Shape) {
  let operatorsLeft = dice.below(4);
  const input = (): string => {
    if (operatorsLeft === 0 || dice.oneIn(4))
      return dice.pick([...TABLES, ...TABLES, ...TABLES, "repeated", "checked"]);
    operatorsLeft--;
    return `(${dice.pick(Object.values(SHAPES))(dice, input)})`;
  };
  const query = shape(dice, input);
  return dice.oneIn(4) ? `SELECT ${dice.pick(["k", "s, n", "d, m", "count(*) AS n"])} FROM (${query}) t` : query;
}
