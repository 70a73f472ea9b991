-- CAST and TRY_CAST between all types.

-- name: cast_widen_integers
SELECT id, CAST(t AS SMALLINT), CAST(s AS INT), CAST(i AS BIGINT) FROM extremes;

-- name: cast_narrow_integers
SELECT id, CAST(i AS SMALLINT), CAST(t AS BYTE), CAST(i AS SHORT), CAST(i AS LONG), CAST(s AS INTEGER) FROM nums;

-- name: try_cast_narrow_integers
SELECT id, try_cast(s AS TINYINT), try_cast(i AS SMALLINT), try_cast(b AS INT) FROM extremes;

-- name: cast_integers_to_floating
SELECT id, CAST(i AS FLOAT), CAST(b AS FLOAT), CAST(b AS DOUBLE), CAST(t AS REAL) FROM extremes;

-- name: cast_integers_to_decimal
SELECT id, CAST(i AS DECIMAL(12,2)), CAST(b AS DECIMAL(20,0)), CAST(s AS DECIMAL), CAST(t AS NUMERIC(5)) FROM extremes;

-- name: try_cast_integers_to_decimal
SELECT id, try_cast(i AS DECIMAL(4,2)), try_cast(b AS DECIMAL(18,0)) FROM extremes;

-- name: cast_integers_to_string
SELECT id, CAST(t AS STRING), CAST(i AS STRING), CAST(b AS STRING) FROM extremes;

-- name: cast_numbers_to_boolean
SELECT id, CAST(i AS BOOLEAN), CAST(b AS BOOLEAN), CAST(d AS BOOLEAN), CAST(m AS BOOLEAN) FROM nums;

-- name: cast_numbers_to_timestamp
SELECT id, CAST(i AS TIMESTAMP), CAST(b AS TIMESTAMP), CAST(d AS TIMESTAMP), CAST(m AS TIMESTAMP) FROM nums;

-- name: cast_floating_to_integers
SELECT id, CAST(d AS INT), CAST(f AS BIGINT), CAST(d AS TINYINT), CAST(f AS SMALLINT) FROM nums;

-- name: try_cast_floating_to_integers
SELECT id, try_cast(d AS INT), try_cast(d AS BIGINT), try_cast(f AS SMALLINT) FROM floats;

-- name: cast_float_double
SELECT id, CAST(f AS DOUBLE), CAST(d AS FLOAT) FROM floats;

-- name: cast_floating_to_decimal
SELECT id, CAST(d AS DECIMAL(10,2)), CAST(d AS DECIMAL(5,0)), CAST(f AS DECIMAL(12,10)) FROM nums;

-- name: try_cast_floating_to_decimal
SELECT id, try_cast(d AS DECIMAL(18,6)) FROM floats;

-- name: cast_double_to_string
SELECT id, CAST(d AS STRING) FROM floats;

-- name: cast_float_to_string
SELECT id, CAST(f AS STRING) FROM floats;

-- name: cast_plain_floating_to_string
SELECT id, CAST(d AS STRING), CAST(f AS STRING), CAST(b * 1D AS STRING) FROM nums;

-- name: cast_decimal_to_integers
SELECT id, CAST(m AS INT), CAST(m AS BIGINT), CAST(m AS SMALLINT), try_cast(m AS TINYINT) FROM nums;

-- name: cast_decimal_to_floating
SELECT id, CAST(m AS DOUBLE), CAST(m AS FLOAT) FROM nums;

-- name: cast_wide_decimal_to_double
SELECT id, CAST(n AS DOUBLE), CAST(w AS DOUBLE), CAST(z AS DOUBLE) FROM wide;

-- name: cast_decimal_rescale
SELECT id, CAST(m AS DECIMAL(10,1)), CAST(m AS DECIMAL(6,0)), CAST(m AS DECIMAL(30,12)) FROM nums;

-- name: try_cast_decimal_narrow
SELECT id, try_cast(n AS DECIMAL(17,3)), try_cast(w AS DECIMAL(10,2)), try_cast(z AS BIGINT) FROM wide;

-- name: cast_decimal_to_string
SELECT id, CAST(m AS STRING) FROM nums;

-- name: cast_wide_decimal_to_string
SELECT id, CAST(n AS STRING), CAST(w AS STRING), CAST(z AS STRING) FROM wide;

-- name: cast_boolean
SELECT id, CAST(flag AS INT), CAST(flag AS BIGINT), CAST(flag AS DOUBLE), CAST(flag AS DECIMAL(3,1)),
  CAST(flag AS STRING)
FROM nums;

-- name: cast_string_to_numbers
SELECT id, CAST(s AS INT), CAST(s AS BIGINT), CAST(s AS DOUBLE), CAST(s AS DECIMAL(5,1))
FROM numerals
WHERE id IN (1, 2, 3, 6, 22);

-- name: try_cast_string_to_tinyint
SELECT s, try_cast(s AS TINYINT) FROM numerals;

-- name: try_cast_string_to_smallint
SELECT s, try_cast(s AS SMALLINT) FROM numerals;

-- name: try_cast_string_to_int
SELECT s, try_cast(s AS INT) FROM numerals;

-- name: try_cast_string_to_bigint
SELECT s, try_cast(s AS BIGINT) FROM numerals;

-- name: try_cast_string_to_float
SELECT s, try_cast(s AS FLOAT) FROM numerals;

-- name: try_cast_string_to_double
SELECT s, try_cast(s AS DOUBLE) FROM numerals;

-- name: try_cast_string_to_decimal
SELECT s, try_cast(s AS DECIMAL(18,2)) FROM numerals;

-- name: try_cast_string_to_boolean
SELECT s, try_cast(s AS BOOLEAN) FROM numerals;

-- name: cast_boolean_spellings
SELECT s, CAST(s AS BOOLEAN) FROM VALUES ('t'), ('YES'), (' y '), ('1'), ('F'), ('no'), ('False') AS v(s);

-- name: cast_string_to_date
SELECT s, CAST(s AS DATE) FROM datelike WHERE id <= 9;

-- name: cast_string_to_timestamp
SELECT s, CAST(s AS TIMESTAMP) FROM datelike WHERE id <= 9;

-- name: try_cast_string_to_date
SELECT s, try_cast(s AS DATE) FROM datelike;

-- name: try_cast_string_to_timestamp
SELECT s, try_cast(s AS TIMESTAMP) FROM datelike;

-- name: cast_string_binary
SELECT id, CAST(s AS BINARY), CAST(CAST(s AS BINARY) AS STRING) FROM texts;

-- name: cast_varchar
SELECT id, CAST(i AS VARCHAR(20)) FROM nums;

-- name: cast_date
SELECT id, CAST(d AS STRING), CAST(d AS TIMESTAMP) FROM times;

-- name: cast_timestamp_to_string
SELECT id, CAST(ts AS STRING) FROM times;

-- name: cast_timestamp_to_date
SELECT id, CAST(ts AS DATE) FROM times;

-- name: cast_timestamp_to_numbers
SELECT id, CAST(ts AS BIGINT), CAST(ts AS DOUBLE), try_cast(ts AS INT) FROM times;

-- name: cast_timestamp_to_decimal
SELECT id, CAST(ts AS DECIMAL(18,3)) FROM times;

-- name: cast_early_dates_to_string
SELECT CAST(d AS STRING), CAST(CAST(d AS TIMESTAMP) AS STRING)
FROM VALUES (DATE '0001-01-01'), (DATE '0099-12-31'), (DATE '1582-10-10') AS v(d);

-- name: cast_null
SELECT CAST(NULL AS INT) AS a, CAST(NULL AS DATE) AS b, CAST(NULL AS ARRAY<STRING>) AS c,
  CAST(NULL AS MAP<STRING, INT>) AS d, CAST(NULL AS STRUCT<a: INT, b: DECIMAL(4,1)>) AS e;

-- name: cast_array_elements
SELECT id, CAST(xs AS ARRAY<STRING>), CAST(xs AS ARRAY<DECIMAL(5,1)>), CAST(xs AS ARRAY<BIGINT>) FROM nested;

-- name: try_cast_array_elements
SELECT id, try_cast(array(s, '1') AS ARRAY<INT>) FROM numerals WHERE id <= 6;

-- name: cast_map_values
SELECT id, CAST(m AS MAP<STRING, DOUBLE>) FROM nested;

-- name: cast_struct_by_position
SELECT id, CAST(p AS STRUCT<who: STRING, years: BIGINT>) FROM nested;

-- name: cast_array_to_string
SELECT id, CAST(xs AS STRING), CAST(words AS STRING) FROM nested;

-- name: cast_map_to_string
SELECT id, CAST(m AS STRING) FROM nested;

-- name: cast_struct_to_string
SELECT id, CAST(p AS STRING), CAST(items AS STRING) FROM nested;

-- name: cast_double_colon
SELECT id, i::STRING, m::INT, d::DECIMAL(6,1)::STRING FROM nums;

-- name: cast_short_integers
SELECT id, tinyint(t), smallint(i), int(d), bigint(m) FROM nums;

-- name: cast_short_others
SELECT id, float(i), double(m), decimal(d), string(b), boolean(i) FROM nums;

-- name: cast_short_times
SELECT id, date(s), timestamp(s), binary(s) FROM datelike WHERE id <= 7;
