import { type DataType, parseType, type Value } from "@millrace/plan";

const MOST = 2n ** 63n - 1n;
const DAY = 86_400_000_000n;

function signed<T extends number | bigint>(values: readonly T[]): Value[] {
  return values.flatMap((value) => (value ? [value, -value] : [value]));
}

const EDGES: Readonly<Record<string, readonly Value[]>> = {
  BOOLEAN: [true, false],
  TINYINT: [0, 1, -1, 127, -128],
  INT: [...signed([0, 1, 2, 7, 46_341, 2 ** 31 - 1]), -(2 ** 31)],
  BIGINT: [...signed([0n, 1n, 3n, 2n ** 32n, 2n ** 53n + 1n, MOST]), -MOST - 1n],
  FLOAT: [0, -0, 1.5, Math.fround(0.1), Number.NaN, Number.POSITIVE_INFINITY],
  DOUBLE: [0, -0, Number.NaN, ...signed([0.1, 2.5, 2 ** 31, 1e308, 5e-324, Number.POSITIVE_INFINITY])],
  "DECIMAL(3,0)": signed([0n, 1n, 999n]),
  "DECIMAL(10,2)": signed([0n, 1n, 50n, 149n, 12_345n, 9_999_999_999n]),
  "DECIMAL(18,4)": signed([0n, 5000n, 2n ** 53n + 1n, 10n ** 18n - 1n]),
  "DECIMAL(20,2)": signed([0n, 250n, MOST, MOST + 1n, MOST + 2n, 10n ** 20n - 1n]),
  "DECIMAL(38,10)": signed([0n, 1n, 5n * 10n ** 9n, MOST, MOST + 1n, 10n ** 30n, 10n ** 38n - 1n]),
  STRING: [
    "",
    "a",
    "A",
    "abc",
    " 12 ",
    "1",
    "1.0",
    "-7",
    "007",
    "2147483648",
    "9223372036854775808",
    "NaN",
    "é",
    "ß",
    "a\0b",
    "😀x",
    "\uffff",
    "a%_*[?",
    "it's",
    "a\nb",
  ],
  BINARY: [Uint8Array.of(), Uint8Array.of(0), Uint8Array.of(0, 255), Uint8Array.of(97)],
  DATE: [...signed([0, 1, 59, 19_782, 354_285, 354_286, 719_528, 2_932_896, 2_932_897, 2 ** 31 - 1])],
  TIMESTAMP: [...signed([0n, 1n, 1_500_000n, DAY - 1n, DAY, 1_709_210_096_123_456n, MOST]), -MOST - 1n],
  "INTERVAL DAY TO SECOND": signed([0n, 1n, DAY + 1n, MOST]),
  "INTERVAL YEAR TO MONTH": signed([0, 13]),
  "ARRAY<INT>": [[], [null], [1], [1, 2], [10], [2], [-1]],
  "ARRAY<DOUBLE>": [[Number.NaN], [0.1, 1e300], [Number.NEGATIVE_INFINITY], [-2.5], [5e-324]],
  "MAP<INT, STRING>": [[], [[2, "b"]], [[10, null]]],
  "STRUCT<s: STRING, n: BIGINT, b: BOOLEAN, d: DECIMAL(38,2), a: ARRAY<DATE>>": [
    [null, null, null, null, null],
    ['a\0"é😀', MOST, true, 10n ** 37n + 1n, [0, null]],
    ["a", -MOST - 1n, false, -5n, []],
    ["12", 1n, false, 0n, [-800_000]],
  ],
};

export interface Edges {
  readonly name: string;
  readonly type: DataType;
  /** NULL is among them. */
  readonly values: readonly Value[];
}

/** The values of each type at which engines tend to differ. */
export const EDGE_VALUES: readonly Edges[] = Object.entries(EDGES).map(([name, values]) => ({
  name,
  type: parseType(name),
  values: [null, ...values],
}));
