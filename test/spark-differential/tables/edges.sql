-- Small tables of awkward values.

-- name: nums
SELECT id, CAST(t AS TINYINT) AS t, CAST(s AS SMALLINT) AS s, i, CAST(b AS BIGINT) AS b, CAST(f AS FLOAT) AS f,
  CAST(d AS DOUBLE) AS d, CAST(m AS DECIMAL(10,2)) AS m, flag
FROM VALUES
  (1, 1, 10, 5, 100, 1.5, 2.5, 0.10, true),
  (2, -3, -20, -7, -3000000000, -2.25, -2.5, -12.35, false),
  (3, 0, 0, 0, 0, 0.0, 0.0, 0.00, false),
  (4, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (5, 7, 150, 42, 5000000000, 0.1, 100.375, 12345.67, true),
  (6, 7, 150, 42, 7, 3.5, -0.125, 2.50, true),
  (7, -11, 3, 1250, -1, NULL, 3.5, -0.50, NULL)
  AS v(id, t, s, i, b, f, d, m, flag);

-- name: extremes
SELECT id, CAST(t AS TINYINT) AS t, CAST(s AS SMALLINT) AS s, CAST(i AS INT) AS i, CAST(b AS BIGINT) AS b
FROM VALUES
  (1, '127', '32767', '2147483647', '9223372036854775807'),
  (2, '-128', '-32768', '-2147483648', '-9223372036854775808'),
  (3, '1', '1', '16777217', '9007199254740992'),
  (4, '-1', '-1', '-1', '9007199254740993'),
  (5, NULL, NULL, NULL, NULL)
  AS v(id, t, s, i, b);

-- name: floats
SELECT id, CAST(f AS FLOAT) AS f, CAST(d AS DOUBLE) AS d
FROM VALUES
  (1, 'NaN', 'NaN'), (2, 'Infinity', 'Infinity'), (3, '-Infinity', '-Infinity'), (4, '0', '0'), (5, NULL, NULL),
  (6, '0.1', '0.1'), (7, '3.4E38', '1.7976931348623157E308'), (8, '1E-5', '1E-300'), (9, 'NaN', 'NaN'),
  (10, '-1234567.5', '-12345678.9'), (11, '1E7', '0.001')
  AS v(id, f, d);

-- name: wide
SELECT id, CAST(n AS DECIMAL(18,4)) AS n, CAST(w AS DECIMAL(38,10)) AS w, CAST(z AS DECIMAL(38,0)) AS z
FROM VALUES
  (1, '99999999999999.9999', '1234567890123456789012345678.0123456789', '99999999999999999999999999999999999999'),
  (2, '-12345678901234.5678', '-0.0000000001', '-9223372036854775809'),
  (3, '0.0001', '1.5', '10'),
  (4, NULL, NULL, NULL),
  (5, '99999999999999.9998', '-98765432109876543210.5', '9'),
  (6, '0.0001', '1.5', '-10')
  AS v(id, n, w, z);

-- name: texts
SELECT * FROM VALUES
  (1, 'Hello World', 'o'), (2, '', ''), (3, NULL, 'a'), (4, '  padded  ', ' '), (5, 'éÀüß straße', 'ß'),
  (6, '日本語テキスト', '語'), (7, 'a😀b𝒳c', '😀'), (8, 'a,b,,c', ','), (9, '100%_sure', '%'), (10, 'it\'s "q" \\ x', NULL),
  (11, 'abc123def45', 'abc'), (12, 'hello world', 'L'), (13, '～wide', 'wide'), (14, 'one\ttwo\nthree', 'two'),
  (15, '😀', 'a')
  AS v(id, s, p);

-- name: numerals
SELECT * FROM VALUES
  (1, '12'), (2, ' -7 '), (3, '+3'), (4, '12x'), (5, ''), (6, NULL), (7, '1.5'), (8, '1e3'), (9, '300'), (10, '2147483648'),
  (11, '9007199254740993'), (12, '9223372036854775808'), (13, 'NaN'), (14, '-inf'), (15, '.5'), (16, '5.'), (17, '0x1F'),
  (18, 'true'), (19, 'N'), (20, '0'), (21, '1,000'), (22, '007'), (23, '-0.005'), (24, '1d')
  AS v(id, s);

-- name: datelike
SELECT * FROM VALUES
  (1, '2024-01-02'), (2, '2024-02-29 23:59:59.999999'), (3, '1969-12-31T23:59:59Z'), (4, '2024-3-5'), (5, NULL),
  (6, '2024-06-01 12:00:00+05:30'), (7, ' 2024-01-02 '), (8, '2024'), (9, '2024-07'), (10, '2023-02-29'),
  (11, '2024-13-01'), (12, '01/02/2024'), (13, ''), (14, '2024-01-02 25:00:00'), (15, '2024-01-02 3:4'),
  (16, '2024-01-02 10:00:00.1234567'), (17, '20240102'), (18, '2024-01-02 10:00:00 America/New_York'),
  (19, '2024-01-02x')
  AS v(id, s);

-- name: times
SELECT id, CAST(d AS DATE) AS d, CAST(e AS DATE) AS e, CAST(ts AS TIMESTAMP) AS ts, CAST(us AS TIMESTAMP) AS us, n
FROM VALUES
  (1, '2024-02-29', '2023-02-28', '2024-02-29 13:45:30.123456', '2024-03-31 13:45:30', 1),
  (2, '2023-12-31', '2024-01-01', '2023-12-31 23:59:59.999999', '2024-01-01 00:00:00', -1),
  (3, '1970-01-01', '1970-01-01', '1970-01-01 00:00:00', '1970-01-01 00:00:00', 0),
  (4, '1969-12-31', '2000-02-29', '1969-12-31 23:59:59.5', '1969-01-15 06:00:00', 12),
  (5, NULL, '2024-01-01', NULL, '2024-01-01 00:00:00', 3),
  (6, '2021-01-03', NULL, '2021-03-14 07:30:00', NULL, NULL),
  (7, '1900-03-01', '1900-01-31', '1925-07-04 12:00:00.000001', '1925-07-04 12:00:00', -13),
  (8, '2024-01-31', '2024-03-15', '2024-11-03 06:05:09.12', '2025-11-03 06:05:09', 1),
  (9, '2024-12-30', '2100-02-28', '2038-01-19 03:14:08', '2000-01-01 00:00:00', 400)
  AS v(id, d, e, ts, us, n);

-- name: emp
SELECT id, name, dept, CAST(salary AS DECIMAL(10,2)) AS salary, boss, CAST(hired AS DATE) AS hired, age
FROM VALUES
  (1, 'Ada', 10, 5000.00, NULL, '2019-03-01', 50), (2, 'Björn', 10, 3200.50, 1, '2020-02-29', 31),
  (3, 'Chloé', 10, 3200.50, 1, '2020-03-02', 28), (4, 'dev', 20, 4100.25, 1, '2018-12-31', 45),
  (5, 'Emre', 20, NULL, 4, '2021-07-15', 31), (6, '芳', 20, 2800.00, 4, NULL, 23),
  (7, 'Gus', NULL, 1500.75, 2, '2023-01-01', NULL), (8, 'Hana', 40, 6100.10, NULL, '2019-03-01', 39),
  (9, 'Ivo', NULL, 1500.75, 8, '2024-01-31', 33)
  AS v(id, name, dept, salary, boss, hired, age);

-- name: dept
SELECT * FROM VALUES (10, 'Mill', 'Zürich'), (20, 'Wheel', 'Oslo'), (30, 'Sluice', 'Oslo'), (NULL, 'Pond', NULL)
  AS v(dept, title, city);

-- name: l
SELECT * FROM VALUES (1, 'a'), (2, 'b'), (2, 'b'), (2, 'b'), (3, 'c'), (NULL, 'n'), (NULL, 'n'), (5, NULL) AS t(k, v);

-- name: r
SELECT * FROM VALUES (2, 'b'), (2, 'b'), (3, 'C'), (4, 'd'), (NULL, 'n'), (5, NULL) AS t(k, w);

-- name: vacant
SELECT * FROM VALUES (1, 'a', 1.50) AS t(k, v, m) WHERE false;

-- name: nested
SELECT id, CAST(xs AS ARRAY<INT>) AS xs, CAST(ys AS ARRAY<INT>) AS ys, CAST(words AS ARRAY<STRING>) AS words, m, p, items
FROM VALUES
  (1, array(3, 1, 2), array(2, 4), array('b', 'a', 'é'), map('a', 1, 'b', 2), named_struct('name', 'Ada', 'age', 36),
    array(named_struct('sku', 'x', 'qty', 2), named_struct('sku', 'y', 'qty', 5))),
  (2, array(), array(1), array(), map(), named_struct('name', '', 'age', -1), array()),
  (3, NULL, array(1), NULL, NULL, NULL, NULL),
  (4, array(2, NULL, 2, -5), array(NULL, 2), array('😀', NULL, '～', ''), map('a', -3, 'é', NULL),
    named_struct('name', NULL, 'age', NULL), array(named_struct('sku', 'z', 'qty', NULL), NULL)),
  (5, array(7), NULL, array('a "q"', 'a "q"'), map('z', 26), named_struct('name', 'Ada', 'age', 36),
    array(named_struct('sku', 'x', 'qty', 1))),
  (6, array(3, 1, 2), array(10, 9, 8), array('x'), map('a', 0, 'c', 3), named_struct('name', 'Ada', 'age', 9),
    array(named_struct('sku', 'é', 'qty', 0)))
  AS v(id, xs, ys, words, m, p, items);

-- name: docs
SELECT * FROM VALUES
  (1, '{"a":1,"b":"x","c":{"d":[1,2,3],"e":true},"items":[{"n":1},{"n":2}]}'),
  (2, '{"a":9007199254740993,"b":"é\\u00e9\\n😀","price":12.5,"day":"2024-02-29","at":"2024-02-29T10:00:00.5Z"}'),
  (3, '{"a":null,"c":{"d":[]},"odd key":7}'), (4, '{}'), (5, NULL), (6, 'not json'), (7, '[1, 2, 3]'),
  (8, '{ "a" : "text", "b" : 5, "c" : { "e" : false } }'), (9, '')
  AS v(id, j);
