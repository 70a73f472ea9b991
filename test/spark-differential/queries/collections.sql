-- Structs, arrays, maps, lambdas and generators.

-- name: struct_fields
SELECT id, p.name, p.age, nested.p.AGE + 1 AS next FROM nested;

-- name: struct_subscript
SELECT id, p['name'] AS name FROM nested;

-- name: struct_star
SELECT id, p.* FROM nested;

-- name: fn_struct
SELECT struct(id, m), struct(i + 1, flag AS f) FROM nums;

-- name: fn_named_struct
SELECT named_struct('b', b, 'inner', named_struct('m', m, 'odd name', d)) FROM nums;

-- name: struct_field_of_call
SELECT named_struct('a', i, 'b', m).b AS b FROM nums;

-- name: struct_null_or_empty
SELECT id, p IS NULL, p.name IS NULL FROM nested;

-- name: struct_equality
SELECT id, p = named_struct('name', 'Ada', 'age', 36), p = p FROM nested;

-- name: struct_order
SELECT id, p FROM nested ORDER BY p, id;

-- name: struct_group
SELECT p, count(*) FROM nested GROUP BY p;

-- name: struct_max
SELECT max(p), min(struct(p.age, id)) FROM nested;

-- name: nested_keeps_exact_numbers
SELECT id, array(b), named_struct('b', b).b, map('b', b)['b'] FROM extremes;

-- name: nested_keeps_specials
SELECT id, array(d, f), array(d)[0], struct(f) FROM floats;

-- name: nested_keeps_times_and_bytes
SELECT id, struct(d, ts), array(ts)[0], array(CAST(string(n) AS BINARY)) FROM times;

-- name: nested_keeps_wide_decimals
SELECT id, array(w), struct(n, z).z FROM wide;

-- name: fn_array
SELECT id, array(i, 1, NULL), array(array(i), array()), array(flag) FROM nums;

-- name: array_empty_literal
SELECT array() AS a, size(array()) AS b;

-- name: array_subscript
SELECT id, xs[0], words[0], items[0].sku FROM nested WHERE size(xs) > 0;

-- name: array_field_of_elements
SELECT id, items.sku, items.qty FROM nested;

-- name: array_equality
SELECT id, xs = array(3, 1, 2), xs < ys, xs <=> NULL FROM nested;

-- name: array_order
SELECT id, ys FROM nested ORDER BY ys DESC, id;

-- name: array_group
SELECT xs, count(*) FROM nested GROUP BY xs;

-- name: fn_get
SELECT id, get(xs, 1), get(xs, -1), get(words, 9) FROM nested;

-- name: fn_element_at
SELECT id, element_at(xs, 1), element_at(xs, -1), element_at(m, 'a') FROM nested WHERE size(xs) > 0;

-- name: fn_try_element_at
SELECT id, try_element_at(xs, 3), try_element_at(xs, -2), try_element_at(m, 'zz') FROM nested;

-- name: fn_size
SELECT id, size(xs), cardinality(m), array_size(words) FROM nested;

-- name: fn_array_contains
SELECT id, array_contains(xs, 2), array_contains(xs, 7), array_contains(words, 'é') FROM nested;

-- name: fn_array_position
SELECT id, array_position(xs, 2), array_position(words, '') FROM nested;

-- name: fn_array_distinct
SELECT id, array_distinct(xs), array_distinct(words) FROM nested;

-- name: fn_array_union
SELECT id, array_union(xs, ys) FROM nested;

-- name: fn_array_intersect
SELECT id, array_intersect(xs, ys) FROM nested;

-- name: fn_array_except
SELECT id, array_except(xs, ys) FROM nested;

-- name: fn_arrays_overlap
SELECT id, arrays_overlap(xs, ys), arrays_overlap(xs, array(7)) FROM nested;

-- name: fn_array_join
SELECT id, array_join(words, '|'), array_join(words, '|', '?') FROM nested;

-- name: fn_array_min_max
SELECT id, array_min(xs), array_max(xs), array_max(words) FROM nested;

-- name: fn_array_remove
SELECT id, array_remove(xs, 2) FROM nested;

-- name: fn_array_compact
SELECT id, array_compact(xs) FROM nested;

-- name: fn_array_append
SELECT id, array_append(xs, id), array_prepend(xs, 0), array_append(words, NULL) FROM nested;

-- name: fn_array_insert
SELECT id, array_insert(xs, 2, 99), array_insert(xs, -1, 99) FROM nested;

-- name: fn_array_repeat
SELECT id, array_repeat(p.name, id - 2) FROM nested;

-- name: fn_sort_array
SELECT id, sort_array(xs), sort_array(xs, false), sort_array(words) FROM nested;

-- name: fn_array_sort
SELECT id, array_sort(xs), array_sort(items) FROM nested;

-- name: fn_slice
SELECT id, slice(xs, 2, 2), slice(xs, -2, 5), slice(xs, 1, 0) FROM nested;

-- name: fn_concat_arrays
SELECT id, concat(xs, ys), xs || array(0) FROM nested;

-- name: fn_reverse_array
SELECT id, reverse(xs) FROM nested;

-- name: fn_flatten
SELECT id, flatten(array(xs, ys)) FROM nested;

-- name: fn_arrays_zip
SELECT id, arrays_zip(xs, words) FROM nested;

-- name: fn_sequence
SELECT id, sequence(1, t), sequence(0, id, 2), sequence(3L, id) FROM nums;

-- name: fn_sequence_dates
SELECT id, sequence(d, d + 2), sequence(d, d + 70, INTERVAL 1 MONTH) FROM times;

-- name: fn_sequence_timestamps
SELECT id, sequence(ts, ts + INTERVAL 1 HOUR, INTERVAL 30 MINUTES) FROM times;

-- name: fn_map
SELECT id, map('i', i, 'b', b), map(id, flag) FROM nums;

-- name: map_subscript
SELECT id, m['a'], m['é'], m['missing'] FROM nested;

-- name: fn_map_keys_values
SELECT id, map_keys(m), map_values(m) FROM nested;

-- name: fn_map_entries
SELECT id, map_entries(m), map_from_entries(map_entries(m)) FROM nested;

-- name: fn_map_from_arrays
SELECT id, map_from_arrays(xs, ys) FROM nested WHERE id IN (3, 6);

-- name: fn_map_concat
SELECT id, map_concat(m, map('new', id)) FROM nested;

-- name: fn_map_contains_key
SELECT id, map_contains_key(m, 'é') FROM nested;

-- name: fn_str_to_map
SELECT str_to_map(s), str_to_map(s, ';', '=') FROM VALUES ('a:1,b:2'), ('x=1;y'), (''), (NULL) AS v(s);

-- name: fn_transform
SELECT id, transform(xs, x -> x * 2), transform(words, w -> upper(w)) FROM nested;

-- name: fn_transform_with_index
SELECT id, transform(xs, (x, i) -> x + i) FROM nested;

-- name: lambda_reads_columns
SELECT id, transform(xs, x -> x + id + p.age) FROM nested;

-- name: lambda_shadows_column
SELECT id, transform(xs, id -> id + 1) FROM nested;

-- name: lambda_nested
SELECT id, transform(xs, x -> filter(ys, y -> y > x)) FROM nested;

-- name: lambda_struct_elements
SELECT id, transform(items, it -> named_struct('s', it.sku, 'twice', it.qty * 2)) FROM nested;

-- name: fn_filter
SELECT id, filter(xs, x -> x > 1), filter(xs, (x, i) -> i % 2 = 0) FROM nested;

-- name: fn_exists
SELECT id, exists(xs, x -> x > 2), exists(xs, x -> x IS NULL) FROM nested;

-- name: fn_forall
SELECT id, forall(xs, x -> x < 5), forall(xs, x -> x > 0) FROM nested;

-- name: fn_aggregate
SELECT id, aggregate(xs, 0, (acc, x) -> acc + x), reduce(xs, 1L, (acc, x) -> acc * nvl(x, 1)) FROM nested;

-- name: fn_aggregate_finish
SELECT id, aggregate(words, '', (acc, w) -> concat_ws('/', acc, w), acc -> length(acc)) FROM nested;

-- name: fn_zip_with
SELECT id, zip_with(xs, ys, (x, y) -> x + y) FROM nested;

-- name: fn_array_sort_comparator
SELECT id, array_sort(array_compact(xs), (a, b) -> b - a) FROM nested;

-- name: fn_map_filter
SELECT id, map_filter(m, (k, v) -> v > 0) FROM nested;

-- name: fn_transform_keys_values
SELECT id, transform_keys(m, (k, v) -> upper(k)), transform_values(m, (k, v) -> v / 2) FROM nested;

-- name: explode_array
SELECT id, explode(xs) FROM nested;

-- name: explode_aliased
SELECT explode(words) AS word, id FROM nested;

-- name: explode_outer_array
SELECT id, explode_outer(xs) AS x FROM nested;

-- name: explode_map
SELECT id, explode(m) FROM nested;

-- name: explode_map_aliased
SELECT id, explode_outer(m) AS (k, v) FROM nested;

-- name: posexplode_array
SELECT id, posexplode(xs) FROM nested;

-- name: posexplode_outer_array
SELECT id, posexplode_outer(words) FROM nested;

-- name: inline_structs
SELECT id, inline(items) FROM nested;

-- name: inline_outer_structs
SELECT id, inline_outer(items) FROM nested;

-- name: explode_lateral_view
SELECT id, x FROM nested LATERAL VIEW explode(xs) t AS x WHERE x > 1;

-- name: explode_lateral_view_outer
SELECT id, t.it.sku FROM nested LATERAL VIEW OUTER explode(items) t AS it;

-- name: explode_two_lateral_views
SELECT id, x, pos, y FROM nested LATERAL VIEW explode(xs) a AS x LATERAL VIEW posexplode(ys) b AS pos, y;

-- name: explode_in_from
SELECT * FROM explode(array(1, NULL, 3));

-- name: explode_lateral_in_from
SELECT id, t.x FROM nested, LATERAL explode(xs) AS t(x);

-- name: explode_then_group
SELECT word, count(*) FROM (SELECT explode(split(lower(s), ' ')) AS word FROM texts) GROUP BY word;

-- name: explode_calendar
SELECT explode(sequence(DATE '2024-02-27', DATE '2024-03-01')) AS day;

-- name: explode_exact_values
SELECT explode(array(b, b div 2)) AS x FROM extremes;

-- name: explode_aggregate
SELECT dept, explode(collect_set(age)) AS age FROM emp GROUP BY dept;
