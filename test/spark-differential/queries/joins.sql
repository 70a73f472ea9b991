-- Joins and subqueries.

-- name: join_inner
SELECT * FROM l JOIN r ON l.k = r.k;

-- name: join_left
SELECT * FROM l LEFT JOIN r ON l.k = r.k;

-- name: join_right
SELECT * FROM l RIGHT OUTER JOIN r ON l.k = r.k;

-- name: join_full
SELECT * FROM l FULL OUTER JOIN r ON l.k = r.k;

-- name: join_cross
SELECT l.k, title FROM l CROSS JOIN dept;

-- name: join_comma
SELECT name, title FROM emp, dept WHERE emp.dept = dept.dept;

-- name: join_without_condition
SELECT count(*) FROM l JOIN r;

-- name: join_semi
SELECT * FROM l LEFT SEMI JOIN r ON l.k = r.k;

-- name: join_anti
SELECT * FROM l LEFT ANTI JOIN r ON l.k = r.k;

-- name: join_semi_short
SELECT * FROM l SEMI JOIN r ON l.k > r.k;

-- name: join_anti_short
SELECT * FROM l ANTI JOIN r USING (k);

-- name: join_null_safe
SELECT * FROM l INNER JOIN r ON l.k <=> r.k;

-- name: join_using
SELECT * FROM emp JOIN dept USING (dept);

-- name: join_left_using
SELECT * FROM l LEFT JOIN r USING (k);

-- name: join_right_using
SELECT * FROM l RIGHT JOIN r USING (k);

-- name: join_full_using
SELECT * FROM l FULL JOIN r USING (k);

-- name: join_using_qualified
SELECT k, l.k AS lk, r.k AS rk FROM l FULL JOIN r USING (k);

-- name: join_using_two_columns
SELECT * FROM l JOIN (SELECT w AS v, k FROM r) USING (v, k);

-- name: join_natural
SELECT * FROM emp NATURAL JOIN dept;

-- name: join_natural_left
SELECT * FROM dept NATURAL LEFT JOIN emp;

-- name: join_inequality
SELECT l.k, r.k FROM l JOIN r ON l.k > r.k;

-- name: join_full_inequality
SELECT l.k, r.k FROM l FULL JOIN r ON l.k > r.k + 1;

-- name: join_or
SELECT * FROM l LEFT JOIN r ON l.k = r.k OR l.v = r.w;

-- name: join_on_expressions
SELECT * FROM l JOIN r ON upper(l.v) = upper(r.w);

-- name: join_left_condition_on_left
SELECT * FROM l LEFT JOIN r ON l.k = r.k AND l.k > 2;

-- name: join_left_condition_on_right
SELECT * FROM l LEFT JOIN r ON l.k = r.k AND r.w = 'C';

-- name: join_left_then_filter
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE r.w IS NULL;

-- name: join_full_then_filter
SELECT * FROM l FULL JOIN r ON l.k = r.k AND l.v = r.w WHERE l.k > 2 OR r.k = 4;

-- name: join_left_pads_constants
SELECT l.k, one, filled FROM l LEFT JOIN (SELECT k, 1 AS one, nvl(w, '?') AS filled FROM r) t ON l.k = t.k;

-- name: join_full_nulls_with_itself
SELECT a.k, b.k FROM (SELECT k FROM r WHERE k IS NULL) a FULL JOIN (SELECT k FROM r WHERE k IS NULL) b ON a.k = b.k;

-- name: join_full_on_false
SELECT l.k, r.k FROM l FULL JOIN r ON false;

-- name: join_left_empty
SELECT * FROM l LEFT JOIN vacant e ON l.k = e.k;

-- name: join_full_empty
SELECT * FROM vacant e FULL JOIN r ON r.k = e.k;

-- name: join_cross_empty
SELECT * FROM l CROSS JOIN vacant;

-- name: join_anti_empty
SELECT * FROM l ANTI JOIN vacant e ON l.k = e.k;

-- name: join_self
SELECT e.name, b.name AS boss FROM emp e LEFT JOIN emp b ON e.boss = b.id;

-- name: join_three
SELECT e.name, b.name, d.city FROM emp e JOIN emp b ON e.boss = b.id RIGHT JOIN dept d ON b.dept = d.dept;

-- name: join_parenthesized
SELECT title, e.name, b.name FROM dept d LEFT JOIN (emp e JOIN emp b ON e.boss = b.id) ON d.dept = e.dept;

-- name: join_mixed_key_types
SELECT a.id, b.id FROM nums a JOIN nums b ON a.t = b.b OR a.d = b.m;

-- name: join_exact_bigints
SELECT a.id, b.id FROM extremes a JOIN extremes b ON a.b = b.b;

-- name: join_date_range
SELECT a.id, b.id FROM emp a JOIN emp b ON b.hired BETWEEN a.hired AND a.hired + INTERVAL 7 DAYS;

-- name: join_on_struct
SELECT a.id, b.id FROM nested a JOIN nested b ON a.p = b.p;

-- name: join_then_group
SELECT title, count(id), sum(salary) FROM dept LEFT JOIN emp USING (dept) GROUP BY title;

-- name: join_lateral
SELECT title, n FROM dept d, LATERAL (SELECT count(*) AS n FROM emp e WHERE e.dept = d.dept);

-- name: scalar_subquery
SELECT id, age - (SELECT min(age) FROM emp) AS older FROM emp;

-- name: scalar_subquery_in_filter
SELECT name FROM emp WHERE salary > (SELECT avg(salary) FROM emp);

-- name: scalar_subquery_of_no_rows
SELECT k, (SELECT m FROM vacant) AS m FROM r;

-- name: scalar_subquery_with_limit
SELECT (SELECT name FROM emp ORDER BY salary DESC LIMIT 1) AS top;

-- name: scalar_correlated_count
SELECT title, (SELECT count(*) FROM emp e WHERE e.dept = d.dept) AS n FROM dept d;

-- name: scalar_correlated_count_filter
SELECT title FROM dept d WHERE (SELECT count(*) FROM emp e WHERE e.dept = d.dept) = 0;

-- name: scalar_correlated_expression
SELECT title, (SELECT coalesce(sum(age), -1) + count(*) FROM emp e WHERE e.dept = d.dept) AS x FROM dept d;

-- name: scalar_correlated_same_table
SELECT name FROM emp e WHERE salary = (SELECT max(salary) FROM emp WHERE dept = e.dept);

-- name: scalar_correlated_inequality
SELECT id, (SELECT count(*) FROM emp o WHERE o.age < e.age) AS younger FROM emp e;

-- name: scalar_correlated_lookup
SELECT name, (SELECT title FROM dept d WHERE d.dept = e.dept) AS title FROM emp e;

-- name: scalar_correlated_top_one
SELECT title, (SELECT name FROM emp e WHERE e.dept = d.dept ORDER BY age LIMIT 1) AS youngest FROM dept d;

-- name: scalar_subquery_in_having
SELECT dept FROM emp GROUP BY dept HAVING count(*) > (SELECT count(*) FROM dept WHERE city = 'Oslo');

-- name: scalar_subquery_in_aggregate
SELECT sum(age - (SELECT min(age) FROM emp)) AS x FROM emp;

-- name: exists_correlated
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM r WHERE r.k = l.k);

-- name: not_exists_correlated
SELECT * FROM l WHERE NOT EXISTS (SELECT * FROM r WHERE r.k = l.k);

-- name: exists_uncorrelated
SELECT k FROM r WHERE EXISTS (SELECT 1 FROM l) AND NOT EXISTS (SELECT 1 FROM vacant);

-- name: exists_in_select
SELECT k, EXISTS (SELECT 1 FROM r WHERE r.k = l.k) AS found FROM l;

-- name: exists_under_or
SELECT * FROM l WHERE k = 1 OR EXISTS (SELECT 1 FROM r WHERE r.w = l.v);

-- name: exists_of_aggregate
SELECT k FROM l WHERE EXISTS (SELECT count(*) FROM r WHERE r.k = l.k);

-- name: exists_with_having
SELECT k FROM l WHERE EXISTS (SELECT 1 FROM r WHERE r.k = l.k GROUP BY w HAVING count(*) > 1);

-- name: exists_nested
SELECT title
FROM dept d
WHERE EXISTS (SELECT 1 FROM emp e
  WHERE e.dept = d.dept AND EXISTS (SELECT 1 FROM emp s WHERE s.boss = e.id AND s.age < 25));

-- name: in_subquery
SELECT * FROM l WHERE k IN (SELECT k FROM r);

-- name: in_subquery_widens
SELECT id FROM nums WHERE t IN (SELECT b FROM nums);

-- name: in_subquery_correlated
SELECT * FROM l WHERE v IN (SELECT w FROM r WHERE r.k = l.k);

-- name: in_subquery_of_tuples
SELECT * FROM l WHERE (k, v) IN (SELECT k, w FROM r);

-- name: in_subquery_in_select
SELECT k, k IN (SELECT k FROM r WHERE k IS NOT NULL) AS found FROM l WHERE k IS NOT NULL;

-- name: in_subquery_of_union
SELECT id FROM emp WHERE id IN (SELECT k FROM l UNION SELECT boss FROM emp);

-- name: not_in_with_nulls
SELECT * FROM l WHERE k NOT IN (SELECT k FROM r);

-- name: not_in_without_nulls
SELECT * FROM l WHERE k NOT IN (SELECT k FROM r WHERE k IS NOT NULL);

-- name: not_in_empty
SELECT * FROM l WHERE k NOT IN (SELECT k FROM vacant);

-- name: not_in_correlated
SELECT * FROM l WHERE v NOT IN (SELECT w FROM r WHERE r.k = l.k);

-- name: not_in_of_tuples
SELECT * FROM l WHERE (k, v) NOT IN (SELECT k, w FROM r);

-- name: not_in_under_or
SELECT * FROM l WHERE v = 'c' OR k NOT IN (SELECT k FROM r);

-- name: subquery_in_join_condition
SELECT l.k, r.w FROM l JOIN r ON l.k = r.k AND r.k > (SELECT min(k) FROM r);
