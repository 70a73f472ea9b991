import type { Pipeline } from "millrace";

/**
 * Streams, several flows into one table, quarantine, change capture, views with incremental state and with none,
 * and streams with state. Event times only rise, so that no row is late and batch boundaries decide nothing.
 */
export const DEFINITIONS = `
CREATE STREAMING TABLE bronze AS
SELECT * FROM STREAM read_files('in', format => 'csv', schema => 'id BIGINT, k INT, v INT', maxFilesPerTrigger => 3);

CREATE STREAMING TABLE silver (CONSTRAINT positive EXPECT (v > 0) ON VIOLATION DROP ROW);
CREATE FLOW even AS INSERT INTO silver BY NAME SELECT * FROM STREAM bronze WHERE id % 2 = 0;
CREATE FLOW odd AS INSERT INTO silver BY NAME SELECT * FROM STREAM bronze WHERE id % 2 = 1;

CREATE MATERIALIZED VIEW latest AS SELECT * FROM silver QUALIFY row_number() OVER (PARTITION BY k ORDER BY id DESC) = 1;
CREATE MATERIALIZED VIEW totals AS SELECT k % 5 AS g, count(*) AS n, sum(v) AS total, min(v) AS least, count(DISTINCT v) AS kinds FROM latest GROUP BY 1;
CREATE MATERIALIZED VIEW matched AS SELECT l.k, t.total FROM latest l FULL JOIN totals t ON l.v = t.least;
CREATE STREAMING TABLE history;
AUTO CDC INTO history FROM STREAM silver KEYS (k) APPLY AS DELETE WHEN v = 7 SEQUENCE BY id STORED AS SCD TYPE 2;
CREATE MATERIALIZED VIEW whole REFRESH POLICY FULL AS SELECT count(*) AS n, sum(v) AS total FROM silver;

CREATE STREAMING VIEW timed AS SELECT * FROM STREAM bronze WATERMARK timestamp_seconds(id) AS ts DELAY OF INTERVAL 5 SECONDS;
CREATE STREAMING TABLE windows AS
SELECT window.start, k % 3 AS g, count(*) AS n, max(v) AS most FROM STREAM timed GROUP BY window(ts, '60 seconds', '30 seconds'), k % 3;
CREATE STREAMING TABLE running OUTPUT MODE UPDATE AS SELECT window, sum(v) AS total FROM STREAM timed GROUP BY window(ts, '100 seconds');
CREATE STREAMING TABLE sessions AS
SELECT session_window.start, k, count(*) AS n FROM STREAM timed GROUP BY session_window(ts, '30 seconds'), k;
CREATE STREAMING TABLE seen AS SELECT DISTINCT k, v FROM STREAM bronze;
CREATE STREAMING TABLE pairs AS
SELECT a.id AS earlier, b.id AS later FROM STREAM timed a
FULL JOIN STREAM timed b ON a.k = b.k AND b.ts > a.ts AND b.ts <= a.ts + INTERVAL 50 SECONDS;
`;

/** Each way of writing once: a source's ledger, the quarantine, a view's state, a recompute, history and an outbox. */
export const BRIEF_DEFINITIONS = `
CREATE STREAMING TABLE silver (CONSTRAINT positive EXPECT (v > 0) ON VIOLATION DROP ROW) AS
SELECT * FROM STREAM read_files('in', format => 'csv', schema => 'id BIGINT, k INT, v INT');
CREATE STREAMING TABLE latest;
AUTO CDC INTO latest FROM STREAM silver KEYS (k) APPLY AS DELETE WHEN v = 7 SEQUENCE BY id;
CREATE MATERIALIZED VIEW totals AS SELECT k % 5 AS g, count(*) AS n, sum(v) AS total FROM latest GROUP BY 1;
CREATE MATERIALIZED VIEW whole REFRESH POLICY FULL AS SELECT count(*) AS n FROM silver;
CREATE SINK archive USING csv OPTIONS (path '.pipeline/archive');
CREATE FLOW send AS INSERT INTO archive BY NAME SELECT id FROM STREAM silver;
`;

export function randomNumbers(seed: number) {
  let state = seed;
  return (below: number) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/** The same file for the same number. Some rows break the expectation, and one doesn't fit the schema. */
export function inputFile(number: number) {
  const random = randomNumbers(number * 7919 + 1);
  const rows = Array.from({ length: 40 }, (_, row) => `${number * 40 + row},${random(30)},${random(20) - 2}\n`);
  return { [`in/${String(number).padStart(6, "0")}.csv`]: `id,k,v\n${rows.join("")}bad ${number},0,0\n` };
}

/** Every table and the quarantine, as sorted text. */
export async function contentsOf(pipeline: Pipeline) {
  const names = (await pipeline.status()).tables.map(({ name, type }) =>
    type === "sink" ? `read_files('.pipeline/${name}')` : name,
  );
  const contents: Record<string, string[]> = {};
  for (const relation of [...names, "(SELECT flow, rules, record, line FROM quarantine)"]) {
    contents[relation] = (await pipeline.query(`SELECT * FROM ${relation}`)).map((row) => JSON.stringify(row)).sort();
  }
  return contents;
}
