import { columnsFor, extractUserCalls, MillraceError, optimize, parseFields } from "@millrace/plan";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { declareSqlFile } from "../src/index.ts";
import { FILE, testBinder } from "./workbench.ts";

const SEED = 20_240_131;
const VARIABLE = "$\u007bkey}";

const STATEMENTS = [
  "SET pipelines.trigger.interval = 10 seconds ; RESET key ; SET key = 'x'",
  `CREATE OR REFRESH PRIVATE STREAMING TABLE a.b ( id INT NOT NULL COMMENT 'c' PRIMARY KEY , m MAP < STRING , INT > ,
    d DECIMAL ( 4 , 2 ) GENERATED ALWAYS AS ( id * 2 ) , CONSTRAINT ok EXPECT ( id > 0 ) ON VIOLATION DROP ROW )
    PARTITIONED BY ( id ) TBLPROPERTIES ( 'a' = 'b' ) SCHEDULE CRON '0 0/5 * * * ?' AT TIME ZONE 'UTC'
    AS SELECT * , _metadata . file_name FROM STREAM read_files ( '${VARIABLE}' , format => 'csv' , schema => 'id INT' )`,
  "CREATE STREAMING LIVE TABLE t AS SELECT * FROM cloud_files ( 'p' , 'json' , map ( 'a' , 'b' ) ) , json . `p`",
  `CREATE FLOW f AS AUTO CDC INTO t FROM STREAM ( orders ) KEYS ( id ) APPLY AS DELETE WHEN amount = 0 SEQUENCE BY id
    COLUMNS * EXCEPT ( amount ) STORED AS SCD TYPE 2 ; CREATE SINK s USING csv OPTIONS ( path 'out' )`,
  "CREATE FLOW f AS INSERT ONCE INTO t BY NAME SELECT id FROM STREAM ( LIVE . orders ) WITH ( skipChangeCommits )",
  `CREATE MATERIALIZED VIEW v REFRESH POLICY FULL TRIGGER ON UPDATE AT MOST EVERY INTERVAL 1 HOUR AS
    WITH t ( a , b ) AS ( SELECT id , customer FROM orders ) SELECT DISTINCT b , sum ( a ) FILTER ( WHERE a > 1 ) AS s ,
    grouping ( b ) FROM t GROUP BY ROLLUP ( b ) HAVING s > 0 ORDER BY 1 DESC NULLS LAST LIMIT 3 OFFSET 1`,
  `CREATE VIEW v AS SELECT o . * EXCEPT ( amount ) , lag ( id ) OVER w AS n , n + 1 FROM orders o FULL JOIN orders p
    USING ( id ) WHERE EXISTS ( SELECT 1 FROM customers WHERE name = o . customer ) AND id NOT IN ( SELECT 1 )
    WINDOW w AS ( ORDER BY id ) QUALIFY count ( * ) OVER ( ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW ) = 1`,
  `CREATE VIEW v AS SELECT CASE id WHEN 1 THEN 1.5 ELSE - 2L END , CAST ( id AS STRING ) LIKE 'a%' , customer : a [ 0 ] ,
    transform ( array ( id ) , x -> x + 1 ) [ 0 ] , struct ( id AS i ) . i BETWEEN 1 AND 2 , explode ( map ( 1 , 2 ) ) ,
    DATE '2024-01-31' + INTERVAL '1-2' YEAR TO MONTH FROM orders LATERAL VIEW OUTER posexplode ( array ( 1 ) ) e AS p , q`,
  `CREATE VIEW v AS SELECT a FROM VALUES ( 1 , 'x' ) , ( 2 , NULL ) t ( a , b ) , LATERAL ( SELECT a + 1 LIMIT 1 )
    UNION ALL SELECT ( SELECT max ( amount ) FROM orders WHERE id < r . id ) FROM range ( 3 ) r EXCEPT ( SELECT 1 )`,
].map((statement) => statement.match(/'[^']*'|\S+/g) ?? []);

const ODDITIES = [
  "'",
  '"',
  "`",
  "/*",
  "*/",
  "--",
  "\\",
  "\n-- COMMAND ----------\n",
  "\0",
  "\ud800",
  "1e999",
  "0",
  "''",
];
const word = fc.constantFrom(...new Set(STATEMENTS.flat()), ...ODDITIES, VARIABLE, "constructor", "__proto__");
const edit = fc.record({ at: fc.nat(), removed: fc.nat(2), added: fc.array(word, { maxLength: 2 }) });

const mutated = fc
  .tuple(fc.constantFrom(...STATEMENTS), fc.array(edit, { minLength: 1, maxLength: 2 }))
  .map(([words, edits]) =>
    edits
      .reduce((all, { at, removed, added }) => all.toSpliced(at % all.length, removed, ...added), [...words])
      .join(" "),
  );

/** Reads and binds the text. Gives its mistakes; anything else that is thrown is a crash. */
function mistakesIn(text: string): MillraceError[] {
  const binder = testBinder({ configuration: { key: "value" } });
  const { declarations, errors } = declareSqlFile(FILE, text, binder);
  const row = columnsFor(parseFields("id INT"));
  const mistakes = [...errors];
  for (const declaration of declarations) {
    if (declaration.kind === "function") continue;
    try {
      if (declaration.query) optimize(extractUserCalls(declaration.query(binder)));
      if (declaration.kind !== "dataset") continue;
      for (const { predicate } of declaration.expectations) predicate(row, binder);
      for (const { generated } of declaration.columns ?? []) generated?.(row, binder);
    } catch (error) {
      if (!(error instanceof MillraceError)) throw error;
      mistakes.push(error);
    }
  }
  return mistakes;
}

describe("any text is either read or refused at a place in its file", () => {
  it("starts from valid statements", () => {
    expect(STATEMENTS.flatMap((words) => mistakesIn(words.join(" ")))).toEqual([]);
  });

  it.each([
    ["statements with words added and removed", mutated, 10_000],
    ["statements cut short", fc.tuple(mutated, fc.nat(400)).map(([text, length]) => text.slice(0, length)), 3000],
    [
      "words in any order",
      fc.array(word, { maxLength: 12 }).map((all) => `CREATE VIEW v AS SELECT ${all.join(" ")}`),
      5000,
    ],
    ["any characters", fc.string({ unit: "binary", maxLength: 40 }).map((text) => `CREATE VIEW v AS ${text}`), 2000],
  ])("%s", (_name, texts, numRuns) => {
    const placed = fc.property(texts, (text) =>
      mistakesIn(text).every(({ origin }) => origin && "line" in origin && origin.line <= text.split(/[\r\n]/).length),
    );
    fc.assert(placed, { seed: SEED, numRuns });
  });
});
