-- Reading and writing JSON text.

-- name: fn_get_json_object
SELECT id, get_json_object(j, '$.a'), get_json_object(j, '$.b') FROM docs;

-- name: fn_get_json_object_nested
SELECT id, get_json_object(j, '$.c'), get_json_object(j, '$.c.d[1]'), get_json_object(j, '$.c.e') FROM docs;

-- name: fn_get_json_object_root
SELECT id, get_json_object(j, '$[0]'), get_json_object(j, "$['odd key']") FROM docs;

-- name: fn_get_json_object_wildcard
SELECT id, get_json_object(j, '$.items[*].n') FROM docs;

-- name: json_path_field
SELECT id, j:b AS b FROM docs;
-- on Spark:
SELECT id, get_json_object(j, '$.b') AS b FROM docs;

-- name: json_path_nested
SELECT id, j:c.d[0] AS x, j:items[1].n AS y, j:c AS z FROM docs;
-- on Spark:
SELECT id, get_json_object(j, '$.c.d[0]') AS x, get_json_object(j, '$.items[1].n') AS y, get_json_object(j, '$.c') AS z
FROM docs;

-- name: json_path_cast
SELECT id, j:a::BIGINT AS a FROM docs WHERE id <= 2;
-- on Spark:
SELECT id, get_json_object(j, '$.a')::BIGINT AS a FROM docs WHERE id <= 2;

-- name: json_path_in_filter
SELECT id FROM docs WHERE j:c.e = 'true';
-- on Spark:
SELECT id FROM docs WHERE get_json_object(j, '$.c.e') = 'true';

-- name: fn_from_json
SELECT id, from_json(j, 'a BIGINT, b STRING') FROM docs WHERE id <= 5;

-- name: fn_from_json_malformed
SELECT id, from_json(j, 'a BIGINT, b STRING') FROM docs WHERE id > 5;

-- name: fn_from_json_nested
SELECT id, from_json(j, 'STRUCT<c: STRUCT<d: ARRAY<INT>, e: BOOLEAN>, items: ARRAY<STRUCT<n: INT>>>') FROM docs;

-- name: fn_from_json_typed
SELECT id, from_json(j, 'price DECIMAL(6,2), day DATE, at TIMESTAMP') FROM docs WHERE id <= 5;

-- name: fn_from_json_out_of_range
SELECT id, from_json(j, 'a INT, b STRING') FROM docs WHERE id <= 2;

-- name: fn_from_json_array
SELECT id, from_json(j, 'ARRAY<INT>') FROM docs;

-- name: fn_from_json_map
SELECT id, from_json(j, 'MAP<STRING, STRING>') FROM docs;

-- name: fn_from_json_field
SELECT id, from_json(j, 'price DOUBLE').price AS price FROM docs;

-- name: fn_from_json_is_case_sensitive
SELECT id, from_json(j, 'B STRING') FROM docs WHERE id = 1;

-- name: fn_from_json_exploded
SELECT id, it.n FROM docs LATERAL VIEW explode(from_json(j, 'items ARRAY<STRUCT<n: INT>>').items) t AS it;

-- name: fn_to_json
SELECT id, to_json(p), to_json(words), to_json(m), to_json(items) FROM nested;

-- name: fn_to_json_numbers
SELECT to_json(struct(t, b, f, d, m, flag)) FROM nums;

-- name: fn_to_json_times
SELECT to_json(struct(d, ts)) FROM times;

-- name: fn_to_json_escapes
SELECT to_json(struct(s)) FROM texts;

-- name: fn_to_json_specials
SELECT to_json(array(d)) FROM floats;

-- name: fn_json_array_length
SELECT id, json_array_length(j) FROM docs;

-- name: fn_json_object_keys
SELECT id, json_object_keys(j) FROM docs;

-- name: json_tuple_fields
SELECT id, a, b FROM docs LATERAL VIEW json_tuple(j, 'a', 'b') t AS a, b;
