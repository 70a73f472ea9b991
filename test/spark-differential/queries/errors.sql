-- Queries that must fail. Every query of the other files must succeed.

-- name: overflow_tinyint
SELECT t + 1Y FROM extremes;

-- name: overflow_smallint
SELECT s * s FROM extremes;

-- name: overflow_int_add
SELECT i + 1 FROM extremes;

-- name: overflow_int_multiply
SELECT i * 2 FROM extremes;

-- name: overflow_bigint_add
SELECT b + 1 FROM extremes;

-- name: overflow_bigint_subtract
SELECT b - 1 FROM extremes;

-- name: overflow_bigint_multiply
SELECT b * b FROM extremes WHERE id = 3;

-- name: overflow_negate
SELECT -i FROM extremes;

-- name: overflow_abs
SELECT abs(b) FROM extremes;

-- name: overflow_div
SELECT b div -1 FROM extremes;

-- name: overflow_round
SELECT round(i, -1) FROM extremes;

-- name: overflow_sum
SELECT sum(b) FROM extremes WHERE b > 0;

-- name: overflow_window_sum
SELECT sum(b) OVER () FROM extremes WHERE b > 0;

-- name: overflow_in_filter
SELECT id FROM extremes WHERE b + b > 0;

-- name: overflow_decimal_add
SELECT z + 1 FROM wide;

-- name: overflow_decimal_multiply
SELECT w * w FROM wide;

-- name: overflow_decimal_sum
SELECT sum(z) FROM wide WHERE z > 0;

-- name: zero_divide_int
SELECT 1 / i FROM nums;

-- name: zero_divide_double
SELECT 1 / d FROM nums;

-- name: zero_divide_decimal
SELECT 1 / m FROM nums;

-- name: zero_div
SELECT 1 div i FROM nums;

-- name: zero_remainder
SELECT 1 % i FROM nums;

-- name: zero_pmod
SELECT pmod(1, i) FROM nums;

-- name: bad_cast_text_to_int
SELECT CAST(s AS INT) FROM numerals WHERE id = 4;

-- name: bad_cast_fraction_to_int
SELECT CAST(s AS INT) FROM numerals WHERE id = 7;

-- name: bad_cast_empty_to_double
SELECT CAST(s AS DOUBLE) FROM numerals WHERE id = 5;

-- name: bad_cast_text_to_decimal
SELECT CAST(s AS DECIMAL(10,2)) FROM numerals WHERE id = 21;

-- name: bad_cast_text_to_boolean
SELECT CAST(s AS BOOLEAN) FROM numerals WHERE id = 1;

-- name: bad_cast_text_to_date
SELECT CAST(s AS DATE) FROM datelike WHERE id = 10;

-- name: bad_cast_text_to_timestamp
SELECT CAST(s AS TIMESTAMP) FROM datelike WHERE id = 14;

-- name: bad_cast_bigint_to_int
SELECT CAST(b AS INT) FROM extremes;

-- name: bad_cast_nan_to_int
SELECT CAST(d AS INT) FROM floats WHERE id = 1;

-- name: bad_cast_double_to_bigint
SELECT CAST(d AS BIGINT) FROM floats WHERE id = 7;

-- name: bad_cast_decimal_precision
SELECT CAST(m AS DECIMAL(4,2)) FROM nums;

-- name: bad_cast_array_element
SELECT CAST(words AS ARRAY<INT>) FROM nested;

-- name: bad_implicit_cast
SELECT id FROM numerals WHERE s = 12;

-- name: bad_to_date
SELECT to_date(s, 'yyyy-MM-dd') FROM datelike WHERE id = 12;

-- name: bad_to_timestamp
SELECT to_timestamp(s) FROM datelike WHERE id = 11;

-- name: bad_make_date
SELECT make_date(2023, 2, 28 + n) FROM times WHERE id = 1;

-- name: bad_array_index
SELECT xs[5] FROM nested;

-- name: bad_element_at
SELECT element_at(xs, 4) FROM nested;

-- name: bad_element_at_zero
SELECT element_at(xs, id - 1) FROM nested WHERE id = 1;

-- name: bad_map_duplicate_key
SELECT map(k, 1, 2, 2) FROM l WHERE k = 2;

-- name: bad_map_null_key
SELECT map(k, 1) FROM l;

-- name: bad_sequence_step
SELECT sequence(1, id + 1, -1) FROM nums;

-- name: bad_regexp
SELECT s RLIKE concat('(', p) FROM texts;

-- name: bad_regexp_group
SELECT regexp_extract(s, '(o)', id + 1) FROM texts WHERE id = 1;

-- name: bad_split_part_zero
SELECT split_part(s, ',', id - 1) FROM texts;

-- name: raised_error
SELECT raise_error(name) FROM emp;

-- name: failed_assertion
SELECT assert_true(age > 25) FROM emp;

-- name: scalar_subquery_many_rows
SELECT (SELECT k FROM r) FROM l;

-- name: scalar_correlated_many_rows
SELECT (SELECT w FROM r WHERE r.k = l.k) FROM l;

-- name: unknown_column
SELECT nope FROM emp;

-- name: unknown_table
SELECT * FROM nope;

-- name: unknown_function
SELECT nope(id) FROM emp;

-- name: unknown_struct_field
SELECT p.nope FROM nested;

-- name: unknown_except_column
SELECT * EXCEPT (nope) FROM emp;

-- name: table_hidden_by_alias
SELECT emp.id FROM emp e;

-- name: alias_in_where
SELECT age + 1 AS next FROM emp WHERE next > 30;

-- name: semi_join_hides_right
SELECT w FROM l SEMI JOIN r ON l.k = r.k;

-- name: ambiguous_column
SELECT k FROM l JOIN r ON l.k = r.k;

-- name: ambiguous_subquery_column
SELECT x FROM (SELECT k AS x, v AS x FROM l);

-- name: using_missing_column
SELECT * FROM l JOIN r USING (v);

-- name: ungrouped_column
SELECT name, count(*) FROM emp GROUP BY dept;

-- name: ungrouped_without_keys
SELECT name, count(*) FROM emp;

-- name: ungrouped_in_having
SELECT dept FROM emp GROUP BY dept HAVING age > 1;

-- name: aggregate_in_where
SELECT id FROM emp WHERE count(*) > 1;

-- name: aggregate_in_aggregate
SELECT max(count(*)) FROM emp;

-- name: aggregate_as_key
SELECT count(*) FROM emp GROUP BY 1;

-- name: window_in_where
SELECT id FROM emp WHERE row_number() OVER (ORDER BY id) = 1;

-- name: window_without_over
SELECT row_number() FROM emp;

-- name: window_without_order
SELECT rank() OVER () FROM emp;

-- name: window_distinct
SELECT count(DISTINCT age) OVER () FROM emp;

-- name: window_range_of_two_keys
SELECT sum(age) OVER (ORDER BY age, id RANGE 1 PRECEDING) FROM emp;

-- name: order_position_out_of_range
SELECT id FROM emp ORDER BY 2;

-- name: order_unselected_after_distinct
SELECT DISTINCT dept FROM emp ORDER BY age;

-- name: order_by_map
SELECT id FROM nested ORDER BY m;

-- name: negative_limit
SELECT id FROM emp LIMIT -1;

-- name: union_column_counts
SELECT k FROM l UNION SELECT k, w FROM r;

-- name: union_types
SELECT d FROM times UNION SELECT i FROM nums;

-- name: values_ragged
SELECT * FROM VALUES (1, 2), (3);

-- name: in_subquery_column_counts
SELECT k FROM l WHERE k IN (SELECT k, w FROM r);

-- name: scalar_subquery_two_columns
SELECT (SELECT min(k), max(k) FROM r);

-- name: where_not_boolean
SELECT id FROM nums WHERE i;

-- name: boolean_arithmetic
SELECT flag + 1 FROM nums;

-- name: boolean_equals_int
SELECT flag = 1 FROM nums;

-- name: case_types
SELECT CASE WHEN id = 1 THEN d ELSE n END FROM times;

-- name: impossible_cast_date_to_int
SELECT CAST(d AS INT) FROM times;

-- name: impossible_cast_array_to_int
SELECT CAST(xs AS INT) FROM nested;

-- name: wrong_argument_count
SELECT upper(s, p) FROM texts;

-- name: wrong_argument_type
SELECT size(id) FROM nested;

-- name: explode_of_number
SELECT explode(id) FROM nested;

-- name: invalid_date_literal
SELECT DATE '2023-02-29';

-- name: tinyint_literal_range
SELECT 128Y;

-- name: decimal_too_wide
SELECT CAST(1 AS DECIMAL(39,0));
