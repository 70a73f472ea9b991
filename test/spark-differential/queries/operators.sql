-- Arithmetic, comparison, logic and conditionals.

-- name: add_subtract
SELECT id, i + 3, i - b, d + 0.5D, t - t FROM nums;

-- name: multiply
SELECT id, i * i, b * 3, s * s, d * d, f * f FROM nums;

-- name: divide_integers
SELECT id, i / 2, b / 3, t / 4Y, 5 / 2 FROM nums;

-- name: divide_floating
SELECT id, d / 3, f / 3F, 1 / d FROM nums WHERE d <> 0;

-- name: divide_guarded_by_case
SELECT id, CASE WHEN i <> 0 THEN 10 / i END, if(i = 0, NULL, b % i) FROM nums;

-- name: divide_guarded_by_nullif
SELECT id, b / nullif(i, 0) FROM nums;

-- name: divide_null_by_zero
SELECT i / 0, i % 0 FROM nums WHERE id = 4;

-- name: integer_div
SELECT id, i div 2, b div -7, t div 2Y FROM nums;

-- name: integer_div_decimal
SELECT id, m div 0.3 FROM nums;

-- name: remainder
SELECT id, i % 3, i % -3, b % 7, mod(s, 4) FROM nums;

-- name: remainder_floating
SELECT id, d % 2, f % 2F FROM nums;

-- name: remainder_extremes
SELECT id, b % -1, i % -1, b % 10 FROM extremes;

-- name: unary_signs
SELECT id, -i, -d, -m, +t, -(-b), negative(s), positive(s) FROM nums;

-- name: precedence_arithmetic
SELECT id, 1 + i * 2 - 3, (1 + i) * 2, i - 1 - 1, i / 2 * 4, -i % 4, i - -1 FROM nums;

-- name: precedence_logic
SELECT id, NOT flag OR i > 0 AND d < 0, NOT i = 5, NOT flag IS NULL FROM nums;

-- name: precedence_bits
SELECT id, i | 1 & 2, i ^ 3 & 1, i + 1 & 6, i & 1 = 1 FROM nums;

-- name: bigint_exact
SELECT id, b - 1, b + 1, b * 2 FROM extremes WHERE id >= 3;

-- name: bigint_keys
SELECT b, count(*) FROM extremes GROUP BY b;

-- name: bigint_near_bounds
SELECT id, b - sign(b)::BIGINT, b div 2 FROM extremes;

-- name: widened_before_overflow
SELECT id, t + 1, s * 2, i + 1L, b + 1.0 FROM extremes;

-- name: float_specials_add
SELECT id, d + 1, d - d, f + f FROM floats;

-- name: float_specials_multiply
SELECT id, d * 0, d * 10, -d, d / 2 FROM floats;

-- name: float_specials_compare
SELECT id, d = d, d > 1E308, d < double('NaN'), d <=> double('NaN'), f >= float('Infinity') FROM floats;

-- name: float_specials_null_test
SELECT id, d IS NULL, (d - d) IS NULL, coalesce(d * 0, -1) FROM floats;

-- name: float_specials_order
SELECT d FROM floats ORDER BY d;

-- name: float_specials_group
SELECT d, count(*) FROM floats GROUP BY d;

-- name: float_specials_join
SELECT a.id, b.id FROM floats a JOIN floats b ON a.d = b.d;

-- name: float_specials_in
SELECT id FROM floats WHERE d IN (double('NaN'), 0.1D);

-- name: float_negative_zero_groups
SELECT count(DISTINCT x), count_if(x = 0) FROM (SELECT d * 0 AS x FROM nums);

-- name: double_tenths
SELECT d + 0.2D, d * 3, f + 0.2F FROM floats WHERE id = 6;

-- name: compare_integers
SELECT id, i = 42, i == 42, i <> 42, i != 42, i < 0, i <= 0, i > 5, i >= 5 FROM nums;

-- name: compare_null_safe
SELECT id, i <=> 42, i <=> NULL, f <=> f, equal_null(i, NULL) FROM nums;

-- name: compare_distinct_from
SELECT id, i IS DISTINCT FROM 42, flag IS NOT DISTINCT FROM NULL FROM nums;

-- name: compare_strings
SELECT id, s = 'hello world', s < 'a', s > '～', s >= p FROM texts;

-- name: compare_trailing_space
SELECT id, s = rtrim(s) FROM texts;

-- name: compare_booleans
SELECT id, flag > false, flag = true FROM nums;

-- name: compare_binary
SELECT id, CAST(s AS BINARY) < X'C3', CAST(s AS BINARY) = X'' FROM texts;

-- name: compare_tuples
SELECT k, v, (k, v) = (2, 'b'), (k, v) < (3, 'a') FROM l;

-- name: logic_truth_table
SELECT a, b, a AND b, a OR b, NOT a
FROM (SELECT DISTINCT flag AS a FROM nums) CROSS JOIN (SELECT DISTINCT flag AS b FROM nums);

-- name: logic_bang
SELECT id, !flag FROM nums;

-- name: is_true_false
SELECT id, flag IS TRUE, flag IS NOT TRUE, flag IS FALSE, flag IS NOT FALSE FROM nums;

-- name: is_unknown
SELECT id, flag IS UNKNOWN, flag IS NOT UNKNOWN FROM nums;

-- name: is_null
SELECT id, i IS NULL, f IS NOT NULL, isnull(m), isnotnull(flag) FROM nums;

-- name: between
SELECT id, i BETWEEN 0 AND 42, i NOT BETWEEN -7 AND 5, i BETWEEN NULL AND 5, m BETWEEN 0.1 AND 2.5 FROM nums;

-- name: in_list
SELECT id, i IN (5, 42), i NOT IN (5, 42) FROM nums;

-- name: in_list_with_null
SELECT id, i IN (5, NULL), i NOT IN (5, NULL) FROM nums;

-- name: in_list_of_columns
SELECT id, 7 IN (t, b, i) FROM nums;

-- name: in_list_of_tuples
SELECT k, v FROM l WHERE (k, v) IN ((1, 'a'), (3, 'x'), (2, 'b'));

-- name: in_list_of_dates
SELECT id FROM times WHERE d IN ('2024-02-29', DATE '1969-12-31');

-- name: bit_operators
SELECT id, i & 6, i | 6, i ^ 6, ~i, b & 255, ~t FROM nums;

-- name: bit_extremes
SELECT id, b ^ -1, ~b, i & t FROM extremes;

-- name: case_searched
SELECT id, CASE WHEN i < 0 THEN 'neg' WHEN i = 0 THEN 'zero' WHEN i > 0 THEN 'pos' END FROM nums;

-- name: case_simple
SELECT id, CASE i WHEN 5 THEN 'five' WHEN NULL THEN 'null' WHEN 42 THEN 'answer' ELSE 'other' END FROM nums;

-- name: case_is_lazy
SELECT id, CASE WHEN s RLIKE '^[0-9]{1,3}$' THEN CAST(s AS INT) ELSE -1 END FROM numerals;

-- name: coalesce_is_lazy
SELECT id, coalesce(i, 1 / (id - 3)) FROM nums;

-- name: fn_if
SELECT id, if(flag, i, -1), if(i > 0, 'y', NULL) FROM nums;

-- name: fn_iff
SELECT id, iff(flag, 'y', 'n') AS x FROM nums;
-- on Spark:
SELECT id, if(flag, 'y', 'n') AS x FROM nums;

-- name: fn_coalesce
SELECT id, coalesce(f, d, -1), coalesce(NULL, flag), coalesce(m, 0) FROM nums;

-- name: fn_nvl
SELECT id, nvl(i, 0), ifnull(m, -1) FROM nums;

-- name: fn_nvl2
SELECT id, nvl2(f, 'set', 'unset'), nvl2(flag, i, b) FROM nums;

-- name: fn_nullif
SELECT id, nullif(i, 42), nullif(t, 7L), nullif(m, 0) FROM nums;

-- name: fn_nullifzero
SELECT id, nullifzero(i), zeroifnull(m) FROM nums;

-- name: fn_decode_search
SELECT id, decode(i, 5, 'five', 42, 'answer', 'other'), decode(i, NULL, 'null', 0, 'zero') FROM nums;

-- name: fn_greatest_least
SELECT id, greatest(t, i, b), least(f, d), greatest(m, 1), least(i, NULL) FROM nums;

-- name: fn_greatest_text
SELECT id, greatest(s, p), least(s, p, '～') FROM texts;

-- name: fn_greatest_nan
SELECT id, greatest(d, 1), least(d, 1) FROM floats;

-- name: fn_greatest_dates
SELECT id, greatest(d, e), least(ts, us) FROM times;

-- name: fn_typeof
SELECT typeof(t), typeof(m * m), typeof(array(i)), typeof(NULL), typeof(named_struct('a', d)) FROM nums WHERE id = 1;

-- name: fn_assert_true
SELECT id, assert_true(id > 0) FROM nums;

-- name: fn_raise_error_unreached
SELECT id, if(id > 0, id, raise_error('no')) FROM nums;
