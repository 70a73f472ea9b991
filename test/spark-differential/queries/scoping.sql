-- What a name means where: aliases, keys, merged columns, lateral reads and CTEs.

-- name: alias_chain
SELECT id, age + 1 AS a, a * a AS b, a + b AS c FROM emp;

-- name: alias_of_random_is_one_value
SELECT DISTINCT same FROM (SELECT rand() AS r, r AS s, r = s AS same FROM emp);

-- name: alias_of_aggregate
SELECT dept, sum(age) AS total, total / count(*) AS mean FROM emp GROUP BY dept;

-- name: alias_of_key
SELECT age div 10 AS decade, decade * 10 AS low, count(*) AS n FROM emp GROUP BY age div 10;

-- name: alias_of_window
SELECT id, row_number() OVER (ORDER BY id DESC) AS n, n * 2 AS twice FROM emp;

-- name: alias_of_struct
SELECT named_struct('a', id) AS s, s.a + 1 AS b FROM emp;

-- name: alias_in_lambda
SELECT id * 2 AS twice, transform(xs, x -> x + twice) AS shifted FROM nested;

-- name: alias_swapped
SELECT k AS v, v AS k FROM l ORDER BY k, v;

-- name: alias_same_as_table
SELECT e.name AS e FROM emp e ORDER BY e;

-- name: having_alias_hides_column
SELECT dept, sum(age) AS age FROM emp GROUP BY dept HAVING age > 70;

-- name: having_aggregate_reads_column
SELECT dept, sum(age) AS age FROM emp GROUP BY dept HAVING max(age) > 40;

-- name: having_key_hides_alias
SELECT count(*) AS dept FROM emp GROUP BY dept HAVING dept > 10;

-- name: having_expression_key
SELECT count(*) AS n FROM emp GROUP BY year(hired) HAVING year(hired) > 2019;

-- name: having_correlated
SELECT dept FROM emp e GROUP BY dept HAVING EXISTS (SELECT 1 FROM dept d WHERE d.dept = e.dept);

-- name: having_aggregate_in_subquery
SELECT dept FROM emp GROUP BY dept HAVING count(*) IN (SELECT k FROM l);

-- name: having_alone
SELECT 1 AS one FROM emp HAVING true;

-- name: order_by_aggregate_of_hidden_column
SELECT dept, sum(age) AS age FROM emp GROUP BY dept ORDER BY max(id);

-- name: order_by_alias_expression
SELECT id, age * -1 AS age FROM emp ORDER BY age + 1, id;

-- name: order_by_qualified
SELECT -id AS id FROM emp e ORDER BY e.id;

-- name: order_by_unselected_key
SELECT count(*) AS n FROM emp GROUP BY dept ORDER BY dept;

-- name: order_by_window
SELECT id FROM emp ORDER BY row_number() OVER (ORDER BY name DESC);
-- on Spark:
SELECT id FROM emp ORDER BY name DESC;

-- name: order_by_column_selected_twice
SELECT k, k FROM l ORDER BY k;

-- name: order_distinct_qualified
SELECT DISTINCT e.dept FROM emp e ORDER BY e.dept DESC;

-- name: order_distinct_function_of_output
SELECT DISTINCT dept AS d FROM emp ORDER BY -d;

-- name: order_by_generated
SELECT id, explode(xs) AS x FROM nested ORDER BY x, id;

-- name: order_union_by_position
SELECT k, v FROM l UNION SELECT k, w FROM r ORDER BY 2 DESC, 1;

-- name: order_parenthesized
(SELECT id, name FROM emp) ORDER BY name DESC LIMIT 2;

-- name: limit_expression
SELECT id FROM emp ORDER BY id LIMIT 1 + 2;

-- name: group_by_all_with_constant
SELECT 'x' AS label, dept, count(*) AS n FROM emp GROUP BY ALL;

-- name: group_by_all_constant_empty
SELECT 'x' AS label, count(*) AS n FROM vacant GROUP BY ALL;

-- name: group_by_star_positions
SELECT *, count(*) AS n FROM l GROUP BY 1, 2;
-- on Spark:
SELECT *, count(*) AS n FROM l GROUP BY k, v;

-- name: group_by_qualified
SELECT dept, count(*) AS n FROM emp e GROUP BY e.dept;

-- name: group_by_struct
SELECT p.name, count(*) AS n FROM nested GROUP BY p;

-- name: group_by_case
SELECT CASE WHEN age > 30 THEN 'old' ELSE 'young' END AS band, count(*) AS n FROM emp GROUP BY 1;

-- name: rollup_alias
SELECT year(hired) AS y, count(*) AS n FROM emp GROUP BY ROLLUP (y);

-- name: rollup_position
SELECT dept, count(*) AS n FROM emp GROUP BY ROLLUP (1);

-- name: rollup_expression_of_key
SELECT coalesce(dept, -1) AS d, grouping(dept) AS g, count(*) AS n FROM emp GROUP BY ROLLUP (dept);

-- name: rollup_filtered_above
SELECT * FROM (SELECT k, v, count(*) AS n FROM l GROUP BY ROLLUP (k, v)) WHERE v IS NULL;

-- name: rollup_having_key
SELECT dept, count(*) AS n FROM emp GROUP BY ROLLUP (dept) HAVING dept IS NULL;

-- name: rollup_window
SELECT dept, rank() OVER (PARTITION BY grouping(dept) ORDER BY sum(age)) AS place FROM emp GROUP BY ROLLUP (dept);

-- name: rollup_composite
SELECT dept, boss, grouping_id() AS g, count(*) AS n FROM emp GROUP BY ROLLUP ((dept, boss));

-- name: using_left_star
SELECT e.* FROM emp e JOIN dept d USING (dept);

-- name: using_right_star
SELECT d.* FROM emp e LEFT JOIN dept d USING (dept);

-- name: using_full_stars
SELECT l.*, r.* FROM l FULL JOIN r USING (k);

-- name: using_three_tables
SELECT * FROM l FULL JOIN r USING (k) FULL JOIN (SELECT id AS k, name FROM emp) e USING (k);

-- name: using_in_subquery
SELECT t.k FROM (SELECT * FROM l RIGHT JOIN r USING (k)) t;

-- name: using_then_filter
SELECT k FROM l LEFT JOIN r USING (k) WHERE r.k IS NULL;

-- name: natural_without_shared
SELECT count(*) AS n FROM l NATURAL JOIN dept;

-- name: lateral_left
SELECT title, name FROM dept d LEFT JOIN LATERAL (SELECT name FROM emp e WHERE e.dept = d.dept) t ON true;

-- name: lateral_top_two
SELECT title, name FROM dept d, LATERAL (SELECT name FROM emp e WHERE e.dept = d.dept ORDER BY id LIMIT 2);

-- name: lateral_expression
SELECT id, twice FROM emp, LATERAL (SELECT age * 2 AS twice);

-- name: lateral_passes_column
SELECT e.id, t.id FROM emp e, LATERAL (SELECT e.id) t;

-- name: lateral_generator_condition
SELECT id, x FROM nested LEFT JOIN LATERAL explode(xs) t(x) ON x > 2;

-- name: lateral_view_default_names
SELECT id, t.* FROM nested LATERAL VIEW explode(m) t;

-- name: lateral_view_star
SELECT * FROM (SELECT id, xs FROM nested) LATERAL VIEW posexplode(xs) t;

-- name: generator_stack
SELECT id, stack(2, 'age', age, 'boss', boss) AS (what, n) FROM emp;

-- name: generator_stack_ragged
SELECT stack(2, 1, 2, 3);

-- name: generator_two
SELECT id, explode(xs) AS x, explode(ys) AS y FROM nested;

-- name: generator_distinct
SELECT DISTINCT explode(xs) AS x FROM nested;

-- name: generator_json_tuple
SELECT id, json_tuple(j, 'a', 'b') FROM docs;

-- name: generator_in_subquery
SELECT id FROM nested WHERE EXISTS (SELECT 1 FROM explode(xs) t(x) WHERE x > 2);

-- name: generator_star
SELECT * FROM inline(array(struct(1 AS a, 'x' AS b), struct(2 AS a, 'y' AS b)));

-- name: cte_on_both_sides_of_subquery
WITH t AS (SELECT id, dept, age FROM emp) SELECT id, (SELECT max(age) FROM t b WHERE b.id < a.id) AS m FROM t a;

-- name: cte_in_conditional_subquery
WITH t AS (SELECT id, age FROM emp) SELECT id, CASE WHEN id > 2 THEN (SELECT max(100 / b.id) FROM t b WHERE b.id >
a.id) END AS m FROM t a;

-- name: cte_exists_of_itself
WITH t AS (SELECT * FROM emp) SELECT id FROM t a WHERE EXISTS (SELECT 1 FROM t b WHERE b.boss = a.id);

-- name: cte_union_of_itself
WITH t AS (SELECT k FROM l) SELECT * FROM (SELECT * FROM t UNION ALL SELECT * FROM t) WHERE k > 1;

-- name: cte_unused
WITH t AS (SELECT 1 / 0 AS x) SELECT 1 AS one;

-- name: subquery_selects_outer_column
SELECT id, (SELECT e.age) AS age FROM emp e;

-- name: subquery_inner_name_wins
SELECT k FROM l WHERE EXISTS (SELECT 1 FROM r WHERE k = 4);

-- name: subquery_after_grouping
SELECT dept, (SELECT max(title) FROM dept d WHERE d.dept = e.dept) AS title FROM emp e GROUP BY dept;
-- on Spark:
SELECT dept, (SELECT max(title) FROM dept d WHERE d.dept = e.dept) AS title FROM (SELECT DISTINCT dept FROM emp) e;

-- name: subquery_parenthesized_union
SELECT k FROM l WHERE k IN ((SELECT 1) UNION (SELECT 3));

-- name: from_first
FROM l SELECT v, k WHERE k > 1;

-- name: table_statement
TABLE l;

-- name: range_descending
SELECT * FROM range(5, -4, -3);

-- name: range_empty
SELECT id FROM range(0);

-- name: values_named
SELECT * FROM VALUES (1 AS a, 'x' AS b), (2, 'y');

-- name: values_all_named
SELECT * FROM VALUES (1 AS a, 'x' AS b), (2 AS a, 'y' AS b);

-- name: values_of_clock
SELECT n FROM VALUES (1, current_date()), (2, current_date) t(n, d) WHERE d IS NOT NULL;

-- name: names_of_casts
SELECT CAST(id AS STRING), bigint(age), try_cast(name AS INT), boss::DOUBLE FROM emp;

-- name: names_of_fields
SELECT p.NAME, (p).age, CAST(p.age AS STRING) FROM nested;

-- name: names_of_subscripts
SELECT struct(p.name, id, id + 1, 'x') AS s FROM nested;

-- name: keywords_as_names
SELECT 1 AS date, 2 AS order, 3 AS value, 4 AS stream, 5 timestamp, 6 AS interval;

-- name: keywords_as_columns
SELECT date, value, stream + 1 AS s, end FROM (SELECT 1 AS date, 3 AS value, 4 AS stream, 5 AS end);

-- name: star_in_call
SELECT array(*) AS a, coalesce(*) AS c FROM (SELECT id, age, boss FROM emp);

-- name: star_except_in_struct
SELECT struct(* EXCEPT (v)) AS s FROM l;

-- name: star_except_qualified
SELECT * EXCEPT (r.k) FROM l JOIN r ON l.k = r.k;

-- name: map_keeps_written_order
SELECT map_keys(map('z', 1, 'a', 2)) AS ks, CAST(map('z', 1, 'a', 2) AS STRING) AS s;
