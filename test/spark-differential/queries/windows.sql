-- Window functions, frames and QUALIFY.

-- name: win_row_number
SELECT id, row_number() OVER (PARTITION BY dept ORDER BY salary DESC, id) FROM emp;

-- name: win_rank
SELECT id, rank() OVER (ORDER BY salary), dense_rank() OVER (ORDER BY salary) FROM emp;

-- name: win_rank_nulls_placed
SELECT id, rank() OVER (ORDER BY age NULLS LAST), rank() OVER (ORDER BY age DESC NULLS FIRST) FROM emp;

-- name: win_rank_specials
SELECT id, dense_rank() OVER (ORDER BY d) FROM floats;

-- name: win_rank_text
SELECT id, rank() OVER (ORDER BY s DESC) FROM texts;

-- name: win_percent_rank
SELECT id, percent_rank() OVER (PARTITION BY dept ORDER BY salary), cume_dist() OVER (ORDER BY age) FROM emp;

-- name: win_ntile
SELECT id, ntile(4) OVER (ORDER BY id), ntile(20) OVER (ORDER BY id) FROM emp;

-- name: win_lead_lag
SELECT id, lead(salary) OVER (ORDER BY id), lag(name) OVER (PARTITION BY dept ORDER BY id) FROM emp;

-- name: win_lead_default
SELECT id, lead(salary, 2, 0) OVER (ORDER BY id), lag(age, 1, -1) OVER (ORDER BY id) FROM emp;

-- name: win_lag_offsets
SELECT id, lag(age, 0) OVER (ORDER BY id), lag(age, -1) OVER (ORDER BY id) FROM emp;

-- name: win_lag_ignore_nulls
SELECT id, lag(salary) IGNORE NULLS OVER (ORDER BY id) FROM emp;

-- name: win_lag_nested_values
SELECT id, lag(xs) OVER (ORDER BY id), lead(p) OVER (ORDER BY id) FROM nested;

-- name: win_first_last
SELECT id, first_value(name) OVER (PARTITION BY dept ORDER BY id),
  last_value(name) OVER (PARTITION BY dept ORDER BY id)
FROM emp;

-- name: win_last_of_partition
SELECT id, last(name) OVER (PARTITION BY dept ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
FROM emp;

-- name: win_fill_forward
SELECT id, last(f, true) OVER (ORDER BY id), last_value(flag) IGNORE NULLS OVER (ORDER BY id) FROM nums;

-- name: win_fill_backward
SELECT id, first_value(f) IGNORE NULLS OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) FROM nums;

-- name: win_nth_value
SELECT id, nth_value(name, 2) OVER (PARTITION BY dept ORDER BY id) FROM emp;

-- name: win_whole_table
SELECT id, count(*) OVER (), sum(salary) OVER (), max(name) OVER () FROM emp;

-- name: win_partition
SELECT id, avg(salary) OVER (PARTITION BY dept), min(hired) OVER (PARTITION BY dept), avg(age) OVER (PARTITION BY dept)
FROM emp;

-- name: win_running_includes_peers
SELECT id, sum(age) OVER (ORDER BY salary), count(*) OVER (ORDER BY salary) FROM emp;

-- name: win_rows_preceding
SELECT id, sum(salary) OVER (ORDER BY id ROWS 2 PRECEDING), sum(age) OVER (ORDER BY id ROWS UNBOUNDED PRECEDING)
FROM emp;

-- name: win_rows_sliding
SELECT id, avg(salary) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING),
  min(age) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING)
FROM emp;

-- name: win_rows_empty_frame
SELECT id, sum(age) OVER (ORDER BY id ROWS BETWEEN 2 FOLLOWING AND 3 FOLLOWING),
  count(*) OVER (ORDER BY id ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING)
FROM emp;

-- name: win_rows_specials
SELECT id, sum(d) OVER (ORDER BY id ROWS 1 PRECEDING), max(d) OVER (ORDER BY id ROWS 1 PRECEDING) FROM floats;

-- name: win_range_integer
SELECT id, count(*) OVER (ORDER BY age RANGE BETWEEN 3 PRECEDING AND 2 FOLLOWING) FROM emp;

-- name: win_range_descending
SELECT id, sum(id) OVER (ORDER BY age DESC RANGE BETWEEN 5 PRECEDING AND CURRENT ROW) FROM emp;

-- name: win_range_decimal
SELECT id, count(*) OVER (ORDER BY salary RANGE BETWEEN 400.5 PRECEDING AND CURRENT ROW) FROM emp;

-- name: win_range_date
SELECT id, count(*) OVER (ORDER BY hired RANGE BETWEEN INTERVAL 2 DAYS PRECEDING AND CURRENT ROW) FROM emp;

-- name: win_range_date_by_days
SELECT id, count(*) OVER (ORDER BY hired RANGE BETWEEN 365 PRECEDING AND CURRENT ROW) FROM emp;

-- name: win_range_timestamp
SELECT id, count(*) OVER (ORDER BY us RANGE BETWEEN CURRENT ROW AND INTERVAL 100 DAYS FOLLOWING) FROM times;

-- name: win_range_to_end
SELECT id, sum(age) OVER (ORDER BY salary RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) FROM emp;

-- name: win_collect_list
SELECT id, collect_list(age) OVER (ORDER BY id ROWS 2 PRECEDING) FROM emp;

-- name: win_collect_set
SELECT id, size(collect_set(salary) OVER (PARTITION BY dept)) FROM emp;

-- name: win_max_by
SELECT id, max_by(name, age) OVER (PARTITION BY dept) FROM emp;

-- name: win_stddev (approximate)
SELECT id, stddev(age) OVER (ORDER BY id ROWS 2 PRECEDING) FROM emp;

-- name: win_booleans
SELECT id, bool_or(flag) OVER (ORDER BY id DESC), count_if(flag) OVER (ORDER BY id) FROM nums;

-- name: win_named
SELECT id, rank() OVER w, sum(age) OVER w FROM emp WINDOW w AS (PARTITION BY dept ORDER BY age);

-- name: win_in_expression
SELECT id, round(100 * salary / sum(salary) OVER (PARTITION BY dept), 1) AS share FROM emp;

-- name: win_over_aggregate
SELECT dept, sum(sum(salary)) OVER (ORDER BY dept), rank() OVER (ORDER BY count(*) DESC) FROM emp GROUP BY dept;

-- name: win_after_having
SELECT dept, count(*) OVER () FROM emp GROUP BY dept HAVING count(*) > 1;

-- name: win_after_where
SELECT id, row_number() OVER (ORDER BY id) FROM emp WHERE age > 30;

-- name: win_before_distinct
SELECT DISTINCT k, count(*) OVER (PARTITION BY k) AS n FROM l;

-- name: win_then_filter
SELECT id, n FROM (SELECT id, age, count(*) OVER (PARTITION BY dept) AS n FROM emp) WHERE age > 40;

-- name: win_in_order_by
SELECT id, row_number() OVER (ORDER BY name DESC) AS place FROM emp ORDER BY place;

-- name: win_partition_by_expression
SELECT id, count(*) OVER (PARTITION BY id % 2, dept IS NULL) FROM emp;

-- name: win_empty
SELECT k, row_number() OVER (ORDER BY k), sum(m) OVER () FROM vacant;

-- name: win_islands
SELECT min(age), max(age)
FROM (SELECT age, age - 2 * dense_rank() OVER (ORDER BY age) AS island FROM emp)
GROUP BY island;

-- name: qualify_call
SELECT id, dept FROM emp QUALIFY row_number() OVER (PARTITION BY dept ORDER BY id DESC) = 1;
-- on Spark:
SELECT id, dept FROM (SELECT *, row_number() OVER (PARTITION BY dept ORDER BY id DESC) AS n FROM emp) WHERE n = 1;

-- name: qualify_alias
SELECT id, rank() OVER (ORDER BY salary DESC) AS place FROM emp WHERE age > 25 QUALIFY place <= 4;
-- on Spark:
SELECT * FROM (SELECT id, rank() OVER (ORDER BY salary DESC) AS place FROM emp WHERE age > 25) WHERE place <= 4;

-- name: qualify_star
SELECT * FROM l QUALIFY count(*) OVER (PARTITION BY k) = 1;
-- on Spark:
SELECT k, v FROM (SELECT *, count(*) OVER (PARTITION BY k) AS n FROM l) WHERE n = 1;

-- name: qualify_unselected_ordered
SELECT name FROM emp QUALIFY salary > avg(salary) OVER (PARTITION BY dept) ORDER BY name LIMIT 1;
-- on Spark:
SELECT name FROM (SELECT *, avg(salary) OVER (PARTITION BY dept) AS a FROM emp) WHERE salary > a ORDER BY name LIMIT 1;

-- name: qualify_grouped
SELECT dept, count(*) AS n FROM emp GROUP BY dept QUALIFY rank() OVER (ORDER BY n DESC) = 1;
-- on Spark:
SELECT dept, n
FROM (SELECT dept, count(*) AS n, rank() OVER (ORDER BY count(*) DESC) AS place FROM emp GROUP BY dept)
WHERE place = 1;
