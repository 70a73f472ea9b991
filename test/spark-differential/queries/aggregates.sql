-- Grouping and aggregate functions.

-- name: agg_count
SELECT count(*), count(1), count(k), count(v), count(NULL) FROM l;

-- name: agg_count_distinct
SELECT count(DISTINCT k), count(DISTINCT v), count(*) FROM l;

-- name: agg_count_several
SELECT count(DISTINCT k, v), count(k, v) FROM l;

-- name: agg_count_if
SELECT count_if(flag), count_if(i > 9999) FROM nums;

-- name: agg_sum
SELECT sum(t), sum(s), sum(i), sum(b), sum(d), sum(m) FROM nums;

-- name: agg_sum_float
SELECT sum(f), avg(f) FROM nums;

-- name: agg_sum_widens
SELECT sum(t), sum(i) FROM extremes WHERE id IN (1, 3);

-- name: agg_sum_exact_bigint
SELECT sum(b) FROM extremes WHERE id >= 3;

-- name: agg_sum_distinct
SELECT sum(DISTINCT i), avg(DISTINCT i), sum(DISTINCT m) FROM nums;

-- name: agg_sum_specials
SELECT id <= 1 AS nan, sum(d), avg(d) FROM floats WHERE id IN (1, 2, 4, 6) GROUP BY 1;

-- name: agg_sum_opposite_infinities
SELECT sum(d) FROM floats WHERE id IN (2, 3);

-- name: agg_sum_of_text
SELECT sum(s), avg(s) FROM numerals WHERE id IN (1, 2, 6, 7);

-- name: agg_try_sum
SELECT try_sum(b), try_sum(i), try_avg(i) FROM extremes WHERE id IN (1, 3);

-- name: agg_avg
SELECT avg(t), avg(i), avg(b), avg(d), mean(m) FROM nums;

-- name: agg_avg_large
SELECT avg(b) FROM extremes WHERE id IN (1, 3);

-- name: agg_min_max_numbers
SELECT min(t), max(b), min(f), max(d), min(m), max(flag), min(flag) FROM nums;

-- name: agg_min_max_text
SELECT min(s), max(s) FROM texts;

-- name: agg_min_max_times
SELECT min(d), max(d), min(ts), max(ts) FROM times;

-- name: agg_min_max_specials
SELECT min(d), max(d), max(f) FROM floats;

-- name: agg_min_max_arrays
SELECT min(ys), max(ys) FROM nested;

-- name: agg_max_by
SELECT dept, max_by(name, age), min_by(name, age) FROM emp GROUP BY dept;

-- name: agg_max_by_null_value
SELECT max_by(salary, hired), min_by(hired, age) FROM emp WHERE dept = 20;

-- name: agg_max_by_struct
SELECT max_by(name, struct(salary, id)) FROM emp WHERE dept IS NULL;

-- name: agg_first_last
SELECT k, first(v), last(v), any_value(v), first_value(v), last_value(v) FROM l GROUP BY k;

-- name: agg_first_ignoring_nulls
SELECT first(age, true), last(age) IGNORE NULLS, any_value(age, true) FROM emp WHERE dept IS NULL;

-- name: agg_booleans
SELECT i > 0 AS positive, bool_and(flag), bool_or(flag), every(flag), some(flag), any(flag) FROM nums GROUP BY 1;

-- name: agg_bits
SELECT bit_and(i), bit_or(i), bit_xor(b) FROM nums WHERE i <> 0;

-- name: agg_collect_list
SELECT dept, sort_array(collect_list(age)), sort_array(array_agg(salary)) FROM emp GROUP BY dept;

-- name: agg_collect_set
SELECT sort_array(collect_set(k)), sort_array(collect_list(DISTINCT v)) FROM l;

-- name: agg_collect_structs
SELECT dept, array_sort(collect_list(struct(hired, name))) FROM emp GROUP BY dept;

-- name: agg_listagg
SELECT k, listagg(v, '+'), string_agg(v) FROM l GROUP BY k;

-- name: agg_stddev (approximate)
SELECT dept, stddev(age), stddev_samp(salary), stddev_pop(age), std(age) FROM emp GROUP BY dept;

-- name: agg_variance (approximate)
SELECT dept, variance(age), var_samp(salary), var_pop(age) FROM emp GROUP BY dept;

-- name: agg_variance_large_mean (approximate)
SELECT var_pop(id + 1E9) FROM emp;

-- name: agg_covariance (approximate)
SELECT covar_pop(age, salary), covar_samp(age, salary), corr(age, salary) FROM emp;

-- name: agg_moments (approximate)
SELECT skewness(age), kurtosis(age) FROM emp;

-- name: agg_median
SELECT dept, median(age), median(salary) FROM emp GROUP BY dept;

-- name: agg_percentile (approximate)
SELECT percentile(age, 0.25), percentile(age, array(0, 0.9, 1)) FROM emp;

-- name: agg_percentile_approx
SELECT percentile_approx(age, 0.5), approx_percentile(salary, array(0.1, 0.9)) FROM emp;

-- name: agg_approx_count_distinct
SELECT approx_count_distinct(k) FROM l;

-- name: agg_mode
SELECT mode(k), mode(v) FROM l;

-- name: agg_filter
SELECT count(*) FILTER (WHERE age > 30), sum(salary) FILTER (WHERE dept = 99),
  count(DISTINCT dept) FILTER (WHERE id > 3)
FROM emp;

-- name: agg_conditional
SELECT sum(CASE WHEN age > 30 THEN 1 ELSE 0 END), max(if(dept = 20, name, NULL)) FROM emp;

-- name: agg_empty
SELECT count(*), count(k), sum(k), avg(m), min(v), max_by(v, k), stddev(k), bool_or(k > 0), first(v) FROM vacant;

-- name: agg_empty_collections
SELECT collect_list(k), collect_set(v), count_if(k > 0) FROM vacant;

-- name: agg_empty_grouped
SELECT k, count(*) FROM vacant GROUP BY k;

-- name: agg_only_nulls
SELECT count(i), sum(i), avg(d), max(m), collect_list(i) FROM nums WHERE id = 4;

-- name: agg_unused
SELECT 1 AS one FROM (SELECT count(*) FROM vacant);

-- name: group_null_keys
SELECT k, v, count(*) FROM l GROUP BY k, v;

-- name: group_without_aggregates
SELECT k FROM l GROUP BY k, v;

-- name: group_by_expression
SELECT year(hired), count(*) FROM emp GROUP BY year(hired);

-- name: group_expression_of_key
SELECT (age div 10) * 10 + count(*) AS x FROM emp GROUP BY age div 10;

-- name: group_by_alias
SELECT age > 30 AS senior, count(*) AS n FROM emp GROUP BY senior;

-- name: group_column_beats_alias
SELECT age div 10 AS age, count(*) AS n FROM emp GROUP BY age;

-- name: group_by_position
SELECT count(*), dept FROM emp GROUP BY 2;

-- name: group_by_constant
SELECT 'all' AS label, count(*) FROM emp GROUP BY label;

-- name: group_by_constant_empty
SELECT 7 AS label, count(*) FROM vacant GROUP BY label;

-- name: group_by_struct_field
SELECT p.name, count(*) FROM nested GROUP BY p.name;

-- name: group_text_is_case_sensitive
SELECT s, count(*) FROM texts WHERE lower(s) = 'hello world' GROUP BY s;

-- name: group_by_all
SELECT dept, age > 30 AS senior, count(*), max(salary) FROM emp GROUP BY ALL;

-- name: group_by_all_no_keys
SELECT count(*), sum(k) FROM vacant GROUP BY ALL;

-- name: group_twice
SELECT n, count(*) FROM (SELECT k, count(*) AS n FROM l GROUP BY k) GROUP BY n;

-- name: group_order_by_aggregate
SELECT dept FROM emp GROUP BY dept ORDER BY sum(salary) DESC;

-- name: having_aggregate
SELECT dept FROM emp GROUP BY dept HAVING count(salary) > 1 AND max(age) < 50;

-- name: having_alias
SELECT dept, sum(salary) AS total FROM emp GROUP BY dept HAVING total > 6500;

-- name: having_key
SELECT count(*) FROM emp GROUP BY dept HAVING dept IS NULL;

-- name: having_without_group
SELECT count(*) FROM emp HAVING min(age) > 30;

-- name: rollup_two_keys
SELECT k, v, count(*) FROM l GROUP BY ROLLUP (k, v);

-- name: rollup_suffix
SELECT dept, sum(salary) FROM emp GROUP BY dept WITH ROLLUP;

-- name: rollup_grouping
SELECT dept, grouping(dept), count(*) FROM emp GROUP BY ROLLUP (dept);

-- name: rollup_aggregates_key
SELECT k, sum(k), count(DISTINCT k) FROM l GROUP BY ROLLUP (k);

-- name: rollup_expression
SELECT year(hired) AS y, count(*) FROM emp GROUP BY ROLLUP (year(hired));

-- name: rollup_after_key
SELECT dept, boss, count(*) FROM emp GROUP BY dept, ROLLUP (boss);

-- name: rollup_having_ordered
SELECT dept, count(*) AS n FROM emp GROUP BY ROLLUP (dept) HAVING count(*) > 1 ORDER BY grouping(dept), dept;

-- name: rollup_empty
SELECT k, count(*) FROM vacant GROUP BY ROLLUP (k);

-- name: cube_two_keys
SELECT k, v, grouping_id(), count(*) FROM l GROUP BY CUBE (k, v);

-- name: cube_suffix
SELECT dept, boss, grouping_id(dept, boss), max(age) FROM emp GROUP BY dept, boss WITH CUBE;

-- name: grouping_sets
SELECT dept, boss, count(*) FROM emp GROUP BY GROUPING SETS ((dept, boss), (boss), ());

-- name: grouping_sets_repeated
SELECT k, count(*) FROM l GROUP BY GROUPING SETS ((k), (k));
