-- Decimal arithmetic: result types, rounding and wide values.

-- name: dec_tenths
SELECT 0.1 + 0.2 AS a, 0.1 + 0.2 = 0.3 AS b, m + 0.2 = 0.3 AS c FROM nums WHERE id = 1;

-- name: dec_add
SELECT id, m + m, m + 0.005, m - 100000000.1 FROM nums;

-- name: dec_multiply
SELECT id, m * m, m * 0.075, m * i FROM nums;

-- name: dec_multiply_bigint
SELECT id, m * b FROM nums;

-- name: dec_multiply_chain
SELECT id, m * (1 - m) * (1 + m) FROM nums;

-- name: dec_divide
SELECT id, m / 3, m / 0.07, m / 7L FROM nums;

-- name: dec_divide_columns
SELECT id, 1 / m, i / m, m / m FROM nums WHERE m <> 0;

-- name: dec_divide_literals
SELECT 1.0 / 3 AS a, 2.00 / 3.0 AS b, -1 / 8.0 AS c;

-- name: dec_remainder
SELECT id, m % 2, m % 0.3, pmod(m, 0.3) FROM nums;

-- name: dec_compare_scales
SELECT id, m = 2.5, m = 2.500, m > 0.099, m < 1, m = i FROM nums;

-- name: dec_18_digits_add
SELECT id, n + n, n - 0.0001, n + 1 FROM wide;

-- name: dec_18_digits_multiply
SELECT id, n * n, n * 3 FROM wide;

-- name: dec_18_digits_divide
SELECT id, n / 7, 1 / n FROM wide;

-- name: dec_18_digits_order
SELECT n FROM wide ORDER BY n DESC;

-- name: dec_18_digits_aggregates
SELECT sum(n), avg(n), min(n), max(n), count(DISTINCT n) FROM wide;

-- name: dec_wide_add
SELECT id, w + w, w - n, w + 1 FROM wide;

-- name: dec_wide_multiply_loses_scale
SELECT id, w * 1.5, w * 0.0001 FROM wide;

-- name: dec_wide_divide
SELECT id, w / 3, n / w FROM wide;

-- name: dec_wide_negate
SELECT id, -w AS negated, abs(w), sign(w) FROM wide;
-- on Spark:
SELECT id, CAST(replace('-' || w, '--') AS DECIMAL(38,10)) AS negated, abs(w), sign(w) FROM wide;

-- name: dec_38_digits_negate
SELECT id, -z AS negated, abs(z) FROM wide;
-- on Spark:
SELECT id, CAST(replace('-' || z, '--') AS DECIMAL(38,0)) AS negated, abs(z) FROM wide;

-- name: dec_wide_compare
SELECT id, w > n, z > 9, w = 1.5, z < -9223372036854775808 FROM wide;

-- name: dec_wide_order
SELECT z FROM wide ORDER BY z;

-- name: dec_wide_group
SELECT w, count(*) FROM wide GROUP BY w;

-- name: dec_wide_aggregates
SELECT sum(w), min(w), max(z), min(z) FROM wide;

-- name: dec_wide_avg
SELECT avg(w) FROM wide WHERE id > 1;

-- name: dec_wide_round
SELECT id, round(w, 2), round(w), floor(w), ceil(w) FROM wide;

-- name: dec_wide_window
SELECT id, sum(w) OVER (ORDER BY id), rank() OVER (ORDER BY z) FROM wide;

-- name: dec_join_across_scales
SELECT a.id, b.id FROM nums a JOIN wide b ON a.m - 1 = b.w;

-- name: dec_union_widens
SELECT m FROM nums UNION SELECT n FROM wide;

-- name: dec_common_type_keeps_integer_digits
SELECT id, coalesce(w, z) FROM wide;

-- name: dec_round
SELECT id, round(m), round(m, 1), round(m, -1), round(m, 5) FROM nums;

-- name: dec_bround
SELECT id, bround(m), bround(m, 1) FROM nums;

-- name: dec_floor_ceil
SELECT id, floor(m), ceil(m), ceiling(m) FROM nums;

-- name: dec_floor_ceil_scale
SELECT id, floor(m, 1), ceil(m, -1) FROM nums;

-- name: dec_sum_avg
SELECT dept, sum(salary), avg(salary) FROM emp GROUP BY dept;

-- name: dec_ratio_of_sums
SELECT 100.0 * sum(m) / sum(i), sum(m * m) / count(*) FROM nums;

-- name: dec_try_arithmetic
SELECT id, try_add(z, 1), try_multiply(z, 10), try_divide(n, 0) FROM wide;
