-- Literals, their types, and the types that mixed operands take.

-- name: lit_integers
SELECT 1 AS a, 2147483647 AS b, 2147483648 AS c, 9223372036854775807 AS d, 9223372036854775808 AS e;

-- name: lit_negative_bounds
SELECT -2147483648 AS a, -2147483649 AS b, -9223372036854775808 AS c;

-- name: lit_suffixes
SELECT 1Y AS a, 1S AS b, 1L AS c, 1.5F AS d, 1.5D AS e, 2d AS f, -128Y AS g;

-- name: lit_decimal_suffix
SELECT 1.5BD AS a, 10BD AS b, 1.50BD AS c;

-- name: lit_decimals
SELECT 1.0 AS a, 0.1 AS b, 0.001 AS c, 123.450 AS d, .5 AS e, 5. AS f, -0.00 AS g;

-- name: lit_wide_decimal
SELECT 12345678901234567890.123456789012345678 AS a;

-- name: lit_exponents
SELECT 1e3 AS a, 1.5E-3 AS b, -2E+2 AS c;

-- name: lit_null_and_booleans
SELECT NULL AS a, TRUE AS b, false AS c;

-- name: lit_string_escapes
SELECT 'a\tb' AS a, 'it\'s' AS b, 'back\\slash' AS c, '\u00e9' AS d, 'a\%b' AS e, '\d' AS f;

-- name: lit_double_quoted
SELECT "text" AS a, "it's" AS b;

-- name: lit_raw_string
SELECT r'\d+\n' AS a;

-- name: lit_adjacent_strings
SELECT 'ab' 'cd' AS a;

-- name: lit_sql_in_text
SELECT '\'; DROP TABLE l; --' AS a, '/* x */ ? $1 :p' AS b, count(*) AS n FROM l;

-- name: lit_binary
SELECT X'00FF10' AS a, x'' AS b;

-- name: lit_date
SELECT DATE '2024-02-29' AS a, DATE '1969-12-31' AS b, DATE '0001-01-01' AS c, DATE '9999-12-31' AS d;

-- name: lit_timestamp
SELECT TIMESTAMP '2024-02-29 10:11:12.123456' AS a, TIMESTAMP '2024-01-01' AS b,
  TIMESTAMP '2024-01-01T00:00:00+02:00' AS c;

-- name: lit_timestamp_bounds
SELECT TIMESTAMP '0001-01-01 00:00:00' AS a, TIMESTAMP '9999-12-31 23:59:59.999999' AS b;

-- name: lit_comments
SELECT /* one */ 1 AS a, 2 /* two /* nested */ */ AS b;

-- name: coerce_integers
SELECT id, t + t, t + s, s + i, i + b, t + 1 FROM nums;

-- name: coerce_float
SELECT id, f + f, f + t, f + i, f + b, f + d FROM nums;

-- name: coerce_decimal_integers
SELECT id, m + t, m + s, m + i, m + b FROM nums;

-- name: coerce_decimal_floating
SELECT id, m + f, m * d FROM nums;

-- name: coerce_decimal_literal
SELECT id, m + 1, m * 100, i * 1.5, b + 0.5, t * 0.25 FROM nums;

-- name: coerce_string_arithmetic
SELECT id, s + 1, s * 1.5, s / 2 FROM numerals WHERE id IN (1, 2, 3, 6);

-- name: coerce_string_equals_int
SELECT id, s = 12, s < 5 FROM numerals WHERE id IN (1, 2, 3, 6, 11, 22);

-- name: coerce_string_equals_decimal
SELECT id, s = 1.5 FROM numerals WHERE id IN (1, 6, 7, 8);

-- name: coerce_int_to_string_literal
SELECT id FROM nums WHERE i = '42';

-- name: coerce_date_to_string
SELECT id, d > '2023-12-31', d = '2024-2-29' FROM times;

-- name: coerce_timestamp_to_string
SELECT id, ts >= '2024-01-01', ts < '1969-12-31 23:59:59.6' FROM times;

-- name: coerce_date_to_timestamp
SELECT id, d = ts, d < ts, coalesce(d, us) FROM times;

-- name: coerce_boolean_to_string
SELECT id, flag = 'true' FROM nums;

-- name: coerce_null_operand
SELECT id, i + NULL, m * NULL, NULL = i, d - NULL FROM nums;

-- name: coerce_case_numeric
SELECT id, CASE WHEN flag THEN i ELSE b END, CASE WHEN flag THEN i ELSE m END, CASE WHEN flag THEN m ELSE d END
FROM nums;

-- name: coerce_coalesce_float_int
SELECT id, coalesce(f, i), coalesce(f, t), coalesce(f, m) FROM nums;

-- name: coerce_coalesce_string_int
SELECT id, coalesce(i, '9') FROM nums;

-- name: coerce_in_mixed
SELECT id, i IN (5, 42.0, 3000000000), m IN (0.1, 2.5D) FROM nums;

-- name: coerce_array_elements
SELECT id, array(t, b), array(i, m), array(i, d), array(NULL, s) FROM nums;

-- name: coerce_number_to_text
SELECT id, concat(i, '-', m), length(b), upper(flag) FROM nums;

-- name: coerce_text_to_function_number
SELECT id, abs(s), sqrt(s), round(s) FROM numerals WHERE id IN (1, 6, 7);

-- name: coerce_text_to_function_date
SELECT id, year(s), date_add(s, 1), hour(s) FROM datelike WHERE id <= 5;

-- name: coerce_bigint_double_compare
SELECT id, b = 9007199254740992D, b > 9007199254740992 FROM extremes;

-- name: coerce_int_float_compare
SELECT id, i = 16777216F FROM extremes;

-- name: coerce_float_double_compare
SELECT id, f = d, f = 0.1, d = 0.1 FROM floats;
