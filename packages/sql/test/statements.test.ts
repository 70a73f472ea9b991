import { columnsFor, compileExpression, isStreaming, parseFields, typeName } from "@millrace/plan";
import { describe, expect, it } from "vitest";
import { declareSqlFile } from "../src/index.ts";
import { declare, declareDataset, FILE, mistakeIn, TABLES, testBinder } from "./workbench.ts";

const INTERVAL = "pipelines.trigger.interval";
const view = (name: string, clauses = "") => `CREATE OR REFRESH MATERIALIZED VIEW ${name} ${clauses} AS SELECT 1 AS x;`;

describe("kinds of dataset", () => {
  it.each([
    ["CREATE OR REFRESH STREAMING TABLE", "streamingTable", false],
    ["create streaming table if not exists", "streamingTable", false],
    ["CREATE OR REFRESH PRIVATE STREAMING TABLE", "streamingTable", true],
    ["CREATE OR REFRESH STREAMING LIVE TABLE", "streamingTable", false],
    ["CREATE INCREMENTAL LIVE TABLE", "streamingTable", false],
    ["CREATE TEMPORARY STREAMING LIVE TABLE", "streamingTable", true],
    ["CREATE OR REPLACE MATERIALIZED VIEW", "materializedView", false],
    ["CREATE PRIVATE MATERIALIZED VIEW", "materializedView", true],
    ["CREATE OR REFRESH LIVE TABLE", "materializedView", false],
    ["CREATE VIEW", "view", false],
    ["CREATE TEMPORARY VIEW", "view", false],
    ["CREATE LIVE VIEW", "view", false],
    ["CREATE TEMPORARY STREAMING LIVE VIEW", "view", false],
  ])("%s", (start, type, hidden) => {
    expect(declareDataset(`${start} t AS SELECT 1`)).toMatchObject({ name: "t", type, private: hidden });
  });

  it.each([
    ["main.shop.Orders", "main.shop.Orders"],
    ["LIVE.orders", "orders"],
    ["live", "live"],
    ["`my ``table`", "my `table"],
  ])("is named by %s", (written, name) => {
    expect(declareDataset(view(written)).name).toBe(name);
  });

  it("needs a query, unless it is a streaming table", () => {
    expect(declareDataset("CREATE STREAMING TABLE t (id INT) COMMENT 'x'").query).toBeUndefined();
    expect(mistakeIn("CREATE MATERIALIZED VIEW t").message).toContain("Expected AS");
  });
});

describe("a column list", () => {
  const dataset = declareDataset(`CREATE OR REFRESH MATERIALIZED VIEW t (
    id BIGINT NOT NULL COMMENT 'The key' PRIMARY KEY,
    tags MAP<STRING, ARRAY<DECIMAL(4,2)>>,
    owner INT CONSTRAINT fk FOREIGN KEY REFERENCES main.people (id) NOT ENFORCED,
    twice BIGINT GENERATED ALWAYS AS (id * 2),
    note COMMENT "Untyped",
    CONSTRAINT pk PRIMARY KEY (id, owner TIMESERIES) RELY,
    CONSTRAINT counted EXPECT (t.id > 0),
    CONSTRAINT \`is small\` EXPECT (id < 10) ON VIOLATION DROP ROW
    CONSTRAINT present EXPECT (id IS NOT NULL) ON VIOLATION FAIL UPDATE
  ) AS SELECT 1`);
  const row = columnsFor(parseFields("id BIGINT"));

  it("gives types, NOT NULL and comments", () => {
    expect(dataset.columns?.map((c) => [c.name, c.type && typeName(c.type), c.required, c.comment])).toEqual([
      ["id", "BIGINT", true, "The key"],
      ["tags", "MAP<STRING, ARRAY<DECIMAL(4,2)>>", undefined, undefined],
      ["owner", "INT", undefined, undefined],
      ["twice", "BIGINT", undefined, undefined],
      ["note", undefined, undefined, "Untyped"],
    ]);
  });

  it("computes generated columns", () => {
    const expr = dataset.columns?.[3]?.generated?.(row, testBinder());
    expect(expr && compileExpression(expr, row)([21n])).toBe(42n);
  });

  it("gives expectations, each with its line", () => {
    const rules = dataset.expectations.map(({ name, action, predicate, origin }) => {
      return [name, action, compileExpression(predicate(row, testBinder()), row)([21n]), origin];
    });
    expect(rules).toEqual([
      ["counted", "warn", true, { file: FILE, line: 8, column: 5 }],
      ["is small", "drop", false, { file: FILE, line: 9, column: 5 }],
      ["present", "fail", true, { file: FILE, line: 10, column: 5 }],
    ]);
  });
});

describe("clauses", () => {
  it.each([
    ["COMMENT 'It''s; fine'", { comment: "It's; fine" }],
    ["TBLPROPERTIES ('a.b' = 'c', d.e = true, n 3)", { properties: { "a.b": "c", "d.e": "true", n: "3" } }],
    ["USING DELTA PARTITIONED BY (a, b) CLUSTER BY (c)", { partitionBy: ["a", "b"], clusterBy: ["c"] }],
    ["CLUSTER BY AUTO REFRESH POLICY AUTO", { refreshPolicy: "auto" }],
    ["REFRESH POLICY FULL", { refreshPolicy: "full" }],
    ["REFRESH POLICY INCREMENTAL", { refreshPolicy: "incremental" }],
    ["REFRESH POLICY INCREMENTAL STRICT", { refreshPolicy: "incremental" }],
    ["SCHEDULE EVERY 2 HOURS", { conf: { [INTERVAL]: "2 hours" } }],
    ["SCHEDULE REFRESH EVERY 1 WEEK", { conf: { [INTERVAL]: "7 days" } }],
    ["TRIGGER ON UPDATE AT MOST EVERY INTERVAL 90 SECONDS", { conf: { [INTERVAL]: "90 seconds" } }],
    ["SCHEDULE CRON '0 0 1 * * ?' AT TIME ZONE 'Asia/Tokyo'", { schedule: { timezone: "Asia/Tokyo" } }],
  ])("%s", (clauses, expected) => {
    expect(declareDataset(view("t", clauses))).toMatchObject(expected);
  });

  it.each([
    ["0 30 2 * * ? *", "0 30 2 * * *"],
    ["0 5/20 * ? * 2-6", "0 5,25,45 * * * 1,2,3,4,5"],
    ["0 0 */12 ? jan 1,7", "0 0 0,12 * JAN 0,6"],
    ["0 0 0 ? * MON-FRI", "0 0 0 * * MON-FRI"],
    ["30 2 * * 1", "30 2 * * 1"],
  ])("reads the schedule %s", (quartz, cron) => {
    expect(declareDataset(view("t", `SCHEDULE CRON '${quartz}'`)).schedule?.cron).toBe(cron);
  });

  it.each(["0 0 0 L * ?", "0 0 0 ? * 6#3", "0 0 0 ? * 0", "0 0 0 * * ? 2030", "0 0"])("refuses %s", (quartz) => {
    expect(mistakeIn(view("t", `SCHEDULE CRON '${quartz}'`)).code).toBe("INVALID_SCHEDULE");
  });

  it.each(["COMMENT 'a' COMMENT 'b'", "SCHEDULE EVERY 1 DAY TRIGGER ON UPDATE", "TBLPROPERTIES (a = 1, a = 2)"])(
    "refuses the repeat in %s",
    (clauses) => expect(mistakeIn(view("t", clauses)).hint).toBe("Keep one."),
  );
});

describe("flows", () => {
  it.each([
    ["INSERT INTO t", false],
    ["INSERT ONCE INTO t", true],
    ["INSERT INTO ONCE LIVE.t", true],
  ])("%s", (insert, once) => {
    const [flow] = declare(`CREATE FLOW f COMMENT 'c' AS ${insert} BY NAME SELECT id FROM STREAM orders`);
    expect(flow).toMatchObject({ kind: "flow", name: "f", comment: "c", target: "t", once });
    expect(flow?.query && isStreaming(flow.query(testBinder()))).toBe(true);
  });
});

describe("SET", () => {
  it("holds for each later dataset and flow, until it is set again or reset", () => {
    const declared = declare(`${view("a")}
      SET ${INTERVAL}=10 seconds;
      ${view("b")} CREATE FLOW f AS INSERT INTO t BY NAME SELECT 1; ${view("c", "SCHEDULE EVERY 1 DAY")} ${view("d")}
      SET ${INTERVAL} = '1 minute';
      ${view("e")}
      RESET ${INTERVAL};
      ${view("g")}`);
    expect(declared.map(({ conf }) => conf?.[INTERVAL])).toEqual([
      undefined,
      "10 seconds",
      "10 seconds",
      "1 day",
      "10 seconds",
      "1 minute",
      undefined,
    ]);
  });

  it("reaches no other file", () => {
    const binder = testBinder();
    declare(`SET ${INTERVAL}=10 seconds;`, binder);
    expect(declareDataset(view("t"), binder).conf).toBeUndefined();
  });

  it.each([
    ["a=/data/in box -- why\n", { a: "/data/in box" }],
    ["my-team.v2.0 = -1.5", { "my-team.v2.0": "-1.5" }],
    ["`a b`=\n  'x;y'", { "a b": "x;y" }],
    ["a=", { a: "" }],
    ["mode=create", { mode: "create" }],
  ])("reads %j", (setting, conf) => {
    expect(declareDataset(`SET ${setting};${view("t")}`).conf).toEqual(conf);
  });

  it.each([
    `SET a=1\n${view("t")}`,
    `SET a=1 ${view("t")}`,
    `SET a=\n${view("t")}`,
    "SET a=1\nSET b=2",
    "SET a=x--y\n",
  ])("loses nothing of %j", (text) => expect(mistakeIn(text).code).toBe("SQL_SYNTAX"));

  it("places a bad interval at its value", () => {
    const origin = { line: 2, column: 32 };
    expect(mistakeIn(`\nSET ${INTERVAL}=10;`)).toMatchObject({ code: "INVALID_INTERVAL", origin });
  });
});

describe("configuration in a statement", () => {
  const variable = (key: string) => `$\{${key}}`;
  const configuration = { env: "prod", "my.table": "orders", long: "1 +\n1 +\n1", again: variable("env") };
  const binder = testBinder({ configuration });

  it("is replaced in names and strings, once, and not in comments", () => {
    const text = `-- ${variable("absent")}
      CREATE VIEW ${variable("env")}_v COMMENT '-- ${variable("env")} ${variable("again")}' /* ${variable("absent")} */
      AS SELECT * FROM ${variable("my.table")}`;
    const dataset = declareDataset(text, binder);
    expect(dataset).toMatchObject({ name: "prod_v", comment: `-- prod ${variable("env")}` });
    expect(dataset.query?.(binder).columns).toHaveLength(3);
  });

  it("is overridden by SET", () => {
    expect(declareDataset(`SET env=${variable("env")}2; ${view(variable("env"))}`, binder).name).toBe("prod2");
  });

  it("moves no position", () => {
    const { origin } = mistakeIn(`CREATE VIEW v AS\nSELECT ${variable("long")}, nope`, binder);
    expect(origin).toEqual({ file: FILE, line: 2, column: 17 });
  });

  it("must have the key", () => {
    const error = mistakeIn(`CREATE VIEW v AS SELECT '${variable("evn")}'`, binder);
    expect(error).toMatchObject({ code: "MISSING_CONFIGURATION", origin: { line: 1, column: 26 } });
    expect(error.hint).toContain('Did you mean "env"?');
  });

  it("can't grow without end", () => {
    const doubling = `SET env=${variable("env")}${variable("env")};`;
    expect(mistakeIn(doubling.repeat(30), binder).code).toBe("SQL_TOO_LARGE");
  });
});

describe("a file", () => {
  it("may be an exported notebook", () => {
    const cells = [
      "\uFEFF-- Databricks notebook source\n-- MAGIC %md\n-- MAGIC Don't; stop\n-- MAGIC %python is a word here",
      "-- DBTITLE 1,Bronze\nCREATE STREAMING LIVE TABLE a AS SELECT * FROM STREAM(LIVE.orders)",
      "-- MAGIC %python\n-- MAGIC print('hello')",
      "CREATE LIVE TABLE b AS SELECT LIVE.orders.id FROM LIVE.orders;",
    ];
    const binder = testBinder();
    const declared = declare(cells.join("\n\n-- COMMAND ----------\n\n").replaceAll("\n", "\r\n"), binder);
    expect(declared.map(({ name, query }) => [name, query?.(binder).columns.length])).toEqual([
      ["a", 3],
      ["b", 1],
    ]);
    expect(binder.warnings).toMatchObject([{ message: "This %python cell is not run.", origin: { line: 13 } }]);
  });

  it("reports each broken statement, and declares the others", () => {
    const text = `CREATE MATERIALISED VIEW a AS SELECT 1;\n${view("b")};;\nCREATE VIEW c AS SELECT (1;\n${view("d")}\n/* open`;
    const { declarations, errors } = declareSqlFile(FILE, text, testBinder());
    expect(declarations.map(({ name }) => name)).toEqual(["b", "d"]);
    expect(errors).toMatchObject([
      { hint: "Did you mean MATERIALIZED?", origin: { line: 1, column: 8 } },
      { origin: { line: 3 } },
      { message: "This comment is never closed.", origin: { line: 5, column: 1 } },
    ]);
  });

  it("points at a missing semicolon", () => {
    const error = mistakeIn("CREATE VIEW a AS SELECT * FROM orders\nCREATE VIEW b AS SELECT 1");
    expect(error).toMatchObject({ hint: "End the statement before it with a semicolon.", origin: { line: 2 } });
  });

  it("passes qualified names to the compiler whole", () => {
    const binder = testBinder({ tables: { "main.shop.orders": TABLES.orders ?? ["", []] } });
    const { query } = declareDataset("CREATE VIEW v AS SELECT shop.orders.id, orders.amount FROM main.shop.orders");
    expect(query?.(binder).columns.map(({ name }) => name)).toEqual(["id", "amount"]);
  });
});
