-- Select lists, names, ordering, VALUES, CTEs and set operations.

-- name: select_without_from
SELECT 1 + 1 AS two;

-- name: select_names_in_any_case
SELECT ID, Emp.NAME FROM EMP;

-- name: select_quoted_names
SELECT id AS `my id`, name AS `a``b`, age AS `select`, dept AS `größe`, boss AS `x"y` FROM emp;

-- name: select_quoted_reference
SELECT t.`a.b` + 1 AS x FROM (SELECT id AS `a.b` FROM emp) t;

-- name: select_implicit_alias
SELECT id n, e.name who FROM emp e;

-- name: select_column_twice
SELECT k, k, v AS k FROM l;

-- name: select_qualified_star
SELECT d.*, e.id FROM emp e JOIN dept d ON e.dept = d.dept;

-- name: select_star_except
SELECT * EXCEPT (salary, HIRED) FROM emp;

-- name: select_qualified_star_except
SELECT e.* EXCEPT (dept), d.city FROM emp e JOIN dept d ON e.dept = d.dept;

-- name: select_star_except_field
SELECT * EXCEPT (p.age) FROM (SELECT id, p FROM nested WHERE p IS NOT NULL);

-- name: select_struct_of_star
SELECT struct(*) AS whole FROM dept;

-- name: select_lateral_alias
SELECT id, age + 1 AS next, next * 2 AS twice FROM emp;

-- name: select_column_beats_alias
SELECT age + 1 AS age, age * 2 AS twice FROM emp;

-- name: select_distinct
SELECT DISTINCT k, v FROM l;

-- name: select_distinct_expression
SELECT DISTINCT age div 10 AS decade FROM emp ORDER BY decade;

-- name: select_all
SELECT ALL k FROM l;

-- name: select_hint
SELECT /*+ BROADCAST(r) */ l.k FROM l JOIN r ON l.k = r.k;

-- name: select_table_column_aliases
SELECT a, t.b FROM l AS t(a, b);

-- name: where_null_is_not_true
SELECT id FROM nums WHERE NOT flag;

-- name: where_false
SELECT id, m FROM nums WHERE 1 = 0;

-- name: where_guards_projection
SELECT CAST(s AS INT) + 1 AS n FROM numerals WHERE try_cast(s AS INT) IS NOT NULL;

-- name: where_guards_outer_filter
SELECT id FROM (SELECT id, 100 / i AS q FROM nums WHERE i <> 0) WHERE q > 1;

-- name: unused_column_is_not_computed
SELECT id FROM (SELECT id, 1 / i AS q FROM nums);

-- name: order_nulls_default
SELECT age, id FROM emp ORDER BY age, id DESC;

-- name: order_descending
SELECT salary, id FROM emp ORDER BY salary DESC, id;

-- name: order_nulls_placed
SELECT dept, age, id FROM emp ORDER BY dept NULLS LAST, age DESC NULLS FIRST, id;

-- name: order_by_code_point
SELECT s FROM texts ORDER BY s;

-- name: order_by_position
SELECT name, age FROM emp ORDER BY 2 DESC, 1;

-- name: order_by_alias
SELECT -id AS id FROM emp ORDER BY id;

-- name: order_by_unselected
SELECT name FROM emp ORDER BY hired DESC, id;

-- name: order_by_expression
SELECT id FROM emp ORDER BY id % 3, -id;

-- name: order_by_all
SELECT v, k FROM l ORDER BY ALL;

-- name: order_by_boolean
SELECT flag, id FROM nums ORDER BY flag DESC, id;

-- name: order_by_bigint
SELECT b FROM extremes ORDER BY b;

-- name: limit_rows
SELECT id FROM emp ORDER BY id DESC LIMIT 3;

-- name: limit_zero
SELECT id FROM emp LIMIT 0;

-- name: limit_all
SELECT id FROM emp ORDER BY id LIMIT ALL;

-- name: limit_offset
SELECT id FROM emp ORDER BY id LIMIT 3 OFFSET 7;

-- name: offset_alone
SELECT id FROM emp ORDER BY id OFFSET 6;

-- name: limit_then_filter
SELECT id FROM (SELECT id, age FROM emp ORDER BY id LIMIT 4) WHERE age < 40;

-- name: values_bare
VALUES (1, 'a'), (2, NULL);

-- name: values_default_names
SELECT col2, col1 FROM VALUES (1, 'a'), (2, 'b');

-- name: values_common_types
SELECT * FROM (VALUES (1, 1, NULL), (2.5, 3000000000, DATE '2024-01-01')) AS t(a, b, c);

-- name: values_expressions
SELECT * FROM VALUES (1 + 1, upper('é')), (-3, concat('a', 'b')) t(n, s);

-- name: values_one_column
SELECT * FROM VALUES 1, 2, 3 AS t(n);

-- name: range_table
SELECT * FROM range(2, 11, 4);

-- name: cte_simple
WITH old AS (SELECT * FROM emp WHERE age > 35) SELECT name FROM old;

-- name: cte_chain
WITH a AS (SELECT k FROM l), b AS (SELECT k + 1 AS k FROM a) SELECT * FROM b;

-- name: cte_used_twice
WITH t AS (SELECT dept, count(*) AS n FROM emp GROUP BY dept) SELECT a.dept, b.dept FROM t a JOIN t b ON a.n > b.n;

-- name: cte_column_names
WITH t(a, b) AS (SELECT k, v FROM l) SELECT b, a FROM t;

-- name: cte_shadows_table
WITH l AS (SELECT k * 10 AS k FROM l) SELECT * FROM l;

-- name: cte_nested
WITH t AS (SELECT 1 AS x) SELECT * FROM (WITH t AS (SELECT 2 AS x) SELECT * FROM t) UNION ALL SELECT * FROM t;

-- name: cte_in_subquery
WITH t AS (SELECT max(age) AS top FROM emp) SELECT name FROM emp WHERE age = (SELECT top FROM t);

-- name: union_all
SELECT * FROM l UNION ALL SELECT * FROM r;

-- name: union_distinct
SELECT * FROM l UNION SELECT * FROM r;

-- name: union_mixed_chain
SELECT k FROM l UNION DISTINCT SELECT k FROM r UNION ALL SELECT k FROM r;

-- name: union_widens
SELECT i, t, m FROM nums UNION ALL SELECT b, d, i FROM nums;

-- name: union_null_column
SELECT NULL AS x UNION ALL SELECT d FROM times;

-- name: union_date_timestamp
SELECT d FROM times UNION SELECT ts FROM times;

-- name: union_ordered
SELECT k FROM l UNION SELECT k FROM r ORDER BY k DESC LIMIT 4;

-- name: union_of_limits
(SELECT id FROM emp ORDER BY id LIMIT 2) UNION ALL (SELECT id FROM emp ORDER BY id DESC LIMIT 2);

-- name: union_empty
SELECT k, v FROM vacant UNION SELECT k, v FROM l;

-- name: union_arrays
SELECT xs FROM nested UNION SELECT ys FROM nested;

-- name: intersect_distinct
SELECT * FROM l INTERSECT SELECT * FROM r;

-- name: intersect_all
SELECT * FROM l INTERSECT ALL SELECT * FROM r;

-- name: intersect_empty
SELECT k FROM l INTERSECT SELECT k FROM vacant;

-- name: intersect_binds_tighter
SELECT k FROM l UNION SELECT k FROM r INTERSECT SELECT 4;

-- name: intersect_after_except
SELECT k FROM l EXCEPT SELECT k FROM r INTERSECT SELECT 2;

-- name: except_distinct
SELECT * FROM l EXCEPT SELECT * FROM r;

-- name: except_all
SELECT * FROM l EXCEPT ALL SELECT * FROM r;

-- name: except_minus
SELECT k FROM r MINUS SELECT k FROM l;

-- name: except_left_to_right
SELECT k FROM l EXCEPT ALL SELECT k FROM r EXCEPT ALL SELECT 2;

-- name: except_parenthesized
SELECT k FROM l EXCEPT (SELECT k FROM r EXCEPT SELECT 2);
