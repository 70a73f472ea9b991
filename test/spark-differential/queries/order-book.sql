-- Reports over the order book, one for each shape of query in TPC-H.

-- name: book_01_price_summary
SELECT l_flag, l_mode, sum(l_count) AS units, sum(l_price * (1 - l_off)) AS net,
  sum(l_price * (1 - l_off) * (1 + l_tax)) AS gross, avg(l_count) AS mean_units, avg(l_off) AS mean_off, count(*) AS n
FROM lines
WHERE l_sent <= DATE '2024-12-31' - INTERVAL '60' DAY
GROUP BY l_flag, l_mode
ORDER BY l_flag, l_mode;

-- name: book_02_cheapest_vendor
SELECT v_balance, v_name, n_name, g_id
FROM goods, vendors, stock, lands, zones
WHERE g_id = s_good AND v_id = s_vendor AND g_kind LIKE '%OAK' AND v_land = n_id AND n_zone = z_id AND z_name = 'NORTH'
  AND s_cost = (SELECT min(s_cost) FROM stock, vendors, lands, zones
  WHERE g_id = s_good AND v_id = s_vendor AND v_land = n_id AND n_zone = z_id AND z_name = 'NORTH')
ORDER BY v_balance DESC, g_id LIMIT 5;

-- name: book_03_unsent_value
SELECT l_order, sum(l_price * (1 - l_off)) AS net, o_day
FROM buyers, orders, lines
WHERE b_trade = 'BAKERY' AND b_id = o_buyer AND l_order = o_id AND o_day < DATE '2024-09-01'
  AND l_sent > DATE '2023-06-01'
GROUP BY l_order, o_day
ORDER BY net DESC, o_day LIMIT 5;

-- name: book_04_late_by_rank
SELECT o_rank, count(*) AS n
FROM orders
WHERE o_day >= DATE '2023-04-01' AND o_day < DATE '2023-04-01' + INTERVAL '15' MONTH
  AND EXISTS (SELECT * FROM lines WHERE l_order = o_id AND l_due < l_got)
GROUP BY o_rank
ORDER BY o_rank;

-- name: book_05_home_trade
SELECT n_name, sum(l_price * (1 - l_off)) AS net
FROM buyers, orders, lines, vendors, lands, zones
WHERE b_id = o_buyer AND l_order = o_id AND l_vendor = v_id AND b_land = v_land AND v_land = n_id AND n_zone = z_id
  AND z_name = 'NORTH' AND o_day < DATE '2023-01-01' + INTERVAL '2' YEAR
GROUP BY n_name
ORDER BY net DESC;

-- name: book_06_discount_cost
SELECT sum(l_price * l_off) AS forgone
FROM lines
WHERE l_sent >= DATE '2024-01-01' AND l_sent < DATE '2024-01-01' + INTERVAL '1' YEAR AND l_off BETWEEN 0.05 - 0.02
  AND 0.05 + 0.02 AND l_count < 30;

-- name: book_07_cross_border
SELECT seller, taker, yr, sum(net) AS net
FROM (SELECT a.n_name AS seller, b.n_name AS taker, extract(YEAR FROM l_sent) AS yr, l_price * (1 - l_off) AS net
  FROM vendors, lines, orders, buyers, lands a, lands b
  WHERE v_id = l_vendor AND o_id = l_order AND b_id = o_buyer AND v_land = a.n_id AND b_land = b.n_id
  AND ((a.n_name = 'Norway' AND b.n_name = 'Perú') OR (a.n_name = 'Perú' AND b.n_name = 'Norway'))) AS flows
GROUP BY seller, taker, yr
ORDER BY seller, taker, yr;

-- name: book_08_market_share
SELECT yr, sum(CASE WHEN land = 'Sweden' THEN net ELSE 0 END) / sum(net) AS share
FROM (SELECT year(o_day) AS yr, l_price * (1 - l_off) AS net, b.n_name AS land
  FROM goods, vendors, lines, orders, buyers, lands a, lands b, zones
  WHERE g_id = l_good AND v_id = l_vendor AND l_order = o_id AND o_buyer = b_id AND b_land = a.n_id AND a.n_zone = z_id
  AND z_name <> 'ISLES' AND v_land = b.n_id AND g_size > 2) AS sales
GROUP BY yr
ORDER BY yr;

-- name: book_09_margin
SELECT land, yr, sum(margin) AS margin
FROM (SELECT n_name AS land, year(o_day) AS yr, l_price * (1 - l_off) - s_cost * l_count AS margin
  FROM goods, vendors, lines, stock, orders, lands
  WHERE v_id = l_vendor AND s_vendor = l_vendor AND s_good = l_good AND g_id = l_good AND o_id = l_order
  AND v_land = n_id AND g_name LIKE '%re%') AS sales
GROUP BY land, yr
ORDER BY land, yr DESC;

-- name: book_10_returns
SELECT b_id, b_name, sum(l_price * (1 - l_off)) AS lost, b_balance, n_name
FROM buyers, orders, lines, lands
WHERE b_id = o_buyer AND l_order = o_id AND l_flag = 'R' AND b_land = n_id AND o_day >= DATE '2023-03-01'
GROUP BY b_id, b_name, b_balance, n_name
ORDER BY lost DESC LIMIT 4;

-- name: book_11_large_holdings
SELECT s_good, sum(s_cost * s_count) AS worth
FROM stock, vendors, lands
WHERE s_vendor = v_id AND v_land = n_id AND n_name = 'Norway'
GROUP BY s_good
HAVING sum(s_cost * s_count) > (SELECT sum(s_cost * s_count) * 0.08 FROM stock, vendors, lands
  WHERE s_vendor = v_id AND v_land = n_id AND n_name = 'Norway')
ORDER BY worth DESC;

-- name: book_12_late_by_mode
SELECT l_mode, sum(CASE WHEN o_rank = '1-RUSH' OR o_rank = '2-SOON' THEN 1 ELSE 0 END) AS urgent,
  sum(CASE WHEN o_rank <> '1-RUSH' AND o_rank <> '2-SOON' THEN 1 ELSE 0 END) AS calm
FROM orders, lines
WHERE o_id = l_order AND l_mode IN ('RAIL', 'BARGE') AND l_due < l_got AND l_sent < l_due
GROUP BY l_mode
ORDER BY l_mode;

-- name: book_13_orders_per_buyer
SELECT n, count(*) AS buyers
FROM (SELECT b_id, count(o_id) FROM buyers LEFT OUTER JOIN orders ON b_id = o_buyer
  AND o_note NOT LIKE '%special%wrap%' GROUP BY b_id) AS counts (b_id, n)
GROUP BY n
ORDER BY buyers DESC, n DESC;

-- name: book_14_sale_share
SELECT 100.00 * sum(CASE WHEN g_kind LIKE 'SALE%' THEN l_price * (1 - l_off)
  ELSE 0 END) / sum(l_price * (1 - l_off)) AS percent
FROM lines, goods
WHERE l_good = g_id AND l_sent >= DATE '2024-01-31' AND l_sent < DATE '2024-01-31' + INTERVAL '8' MONTH;

-- name: book_15_top_vendor
WITH takings (vendor, net) AS (SELECT l_vendor, sum(l_price * (1 - l_off)) FROM lines WHERE l_sent >= DATE '2024-01-01'
  GROUP BY l_vendor)
SELECT v_id, v_name, net
FROM vendors, takings
WHERE v_id = vendor AND net = (SELECT max(net) FROM takings)
ORDER BY v_id;

-- name: book_16_vendor_choice
SELECT g_brand, g_kind, count(DISTINCT s_vendor) AS vendors
FROM stock, goods
WHERE g_id = s_good AND g_brand <> 'Bolt' AND g_kind NOT LIKE 'PLAIN I%' AND g_size IN (2, 5, 14)
  AND s_vendor NOT IN (SELECT v_id FROM vendors WHERE v_note LIKE '%buyers%complaints%')
GROUP BY g_brand, g_kind
ORDER BY vendors DESC, g_brand, g_kind;

-- name: book_17_small_lots
SELECT sum(l_price) / 2.0 AS yearly
FROM lines, goods
WHERE g_id = l_good AND g_pack = 'BOX' AND l_count < (SELECT 0.6 * avg(l_count) FROM lines WHERE l_good = g_id);

-- name: book_18_large_orders
SELECT b_name, o_id, o_day, o_total, sum(l_count)
FROM buyers, orders, lines
WHERE o_id IN (SELECT l_order FROM lines GROUP BY l_order HAVING sum(l_count) > 70) AND b_id = o_buyer
  AND o_id = l_order
GROUP BY b_name, o_id, o_day, o_total
ORDER BY o_total DESC, o_day LIMIT 10;

-- name: book_19_either_bundle
SELECT sum(l_price * (1 - l_off)) AS net
FROM lines, goods
WHERE (g_id = l_good AND g_brand = 'Acme' AND l_count >= 1 AND l_count <= 1 + 25 AND g_size BETWEEN 1 AND 9
  AND l_mode IN ('AIR', 'RAIL')) OR (g_id = l_good AND g_brand = 'Crest' AND g_pack IN ('BAG', 'BOX') AND l_count >= 10
  AND l_mode = 'BARGE');

-- name: book_20_overstocked
SELECT v_name
FROM vendors, lands
WHERE v_id IN (SELECT s_vendor FROM stock
  WHERE s_good IN (SELECT g_id FROM goods WHERE g_name LIKE 'green%' OR g_name LIKE 'pale%')
  AND s_count > (SELECT 4.5 * sum(l_count) FROM lines
  WHERE l_good = s_good AND l_vendor = s_vendor AND l_sent >= DATE '2023-06-01')) AND v_land = n_id
  AND n_name <> 'Chile'
ORDER BY v_name;

-- name: book_21_sole_delay
SELECT v_name, count(*) AS waits
FROM vendors, lines a, orders
WHERE v_id = a.l_vendor AND o_id = a.l_order AND o_state = 'F' AND a.l_got > a.l_due
  AND EXISTS (SELECT * FROM lines b WHERE b.l_order = a.l_order AND b.l_vendor <> a.l_vendor)
  AND NOT EXISTS (SELECT * FROM lines c WHERE c.l_order = a.l_order AND c.l_vendor <> a.l_vendor AND c.l_got > c.l_due)
GROUP BY v_name
ORDER BY waits DESC, v_name;

-- name: book_22_idle_buyers
SELECT code, count(*) AS n, sum(b_balance) AS balance
FROM (SELECT substring(b_phone FROM 1 FOR 2) AS code, b_balance FROM buyers
  WHERE substring(b_phone FROM 1 FOR 2) IN ('40', '41', '43')
  AND b_balance > (SELECT avg(b_balance) FROM buyers WHERE b_balance > 0.00)
  AND NOT EXISTS (SELECT * FROM orders WHERE o_buyer = b_id)) AS idle
GROUP BY code
ORDER BY code;
