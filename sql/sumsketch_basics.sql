\i sql/helpers.psql
CREATE TEMP TABLE traffic (day int, host text, bytes bigint);
INSERT INTO traffic VALUES
  (1, 'ann', 4), (1, 'ann', 10), (1, 'bob', 7), (1, 'dee', 3), (1, 'dee', -3), (1, 'eve', -20),
  (1, NULL, 99), (1, 'fay', NULL),
  (2, 'ann', 7), (2, 'bob', 7), (2, 'cy', 9),
  (3, 'ann', 0), (4, NULL, 1);
CREATE TEMP TABLE daily AS SELECT day, sumsketch_agg(host, bytes) AS s FROM traffic GROUP BY day;
CREATE TEMP VIEW pair AS
SELECT a.s AS a, b.s AS b FROM daily a, daily b WHERE a.day = 1 AND b.day = 2;

SELECT day, i.* FROM daily, sumsketch_info(s) i ORDER BY day;
SELECT * FROM sumsketch_info(sumsketch_empty(100, 17, 20, -5));
SELECT t.* FROM pair, sumsketch_top(a) t;
SELECT key, value FROM pair, sumsketch_top(a + b, 2);
SELECT count(*) FROM pair, sumsketch_top(a, 0);
SELECT key, sumsketch_point(a, key), p.*
FROM pair, unnest('{ann,dee,eve,nobody,NULL}'::text[]) key, sumsketch_point_bounds(a, key) p;
SELECT key, before, after, change, ratio, exact FROM pair, sumsketch_changes(a, b);
SELECT key FROM pair, sumsketch_changes(after => b, before => a, n => 1);
-- 14 * 7 + 7 * 7, and 14^2 + 7^2 + 20^2
SELECT sumsketch_inner_product(a, b), p.* FROM pair, sumsketch_inner_product_bounds(a, a) p;

-- An empty period counts, and a NULL one does not.
SELECT key, round(mean::numeric, 6) AS mean, round(variance::numeric, 6) AS variance
FROM sumsketch_variances((SELECT array_agg(s) FROM daily));
SELECT key, round(avg(x), 6) AS mean, round(var_pop(x), 6) AS variance
FROM unnest('{ann,bob,cy,eve}'::text[]) key, generate_series(1, 3) d,
     LATERAL (SELECT coalesce(sum(bytes), 0) AS x FROM traffic WHERE host = key AND day = d) t
GROUP BY key ORDER BY variance DESC;

-- Arithmetic
SELECT a + b = (SELECT sumsketch_agg(host, bytes) FROM traffic) AS plus,
       a + b = (SELECT sumsketch_merge(s) FROM daily) AS merge,
       a + b - b = a AS minus, a - a = sumsketch_empty() AS nothing, a <> b AS differ,
       sumsketch_add(sumsketch_add(a, 'zed', 5), 'zed', -5) = a AS undone
FROM pair;

-- NULLs
SELECT a + NULL = a AS plus, NULL + a = a AS plus, a - NULL = a AS minus,
       NULL - a = sumsketch_empty() - a AS negated, NULL::sumsketch - NULL::sumsketch AS neither,
       sumsketch_add(a, NULL::text, 1) = a AS key, sumsketch_add(a, 'x', NULL) = a AS value
FROM pair;
SELECT sumsketch_point(NULL, 1) AS point, sumsketch_point_bounds(NULL, 1) AS bounds,
       sumsketch_inner_product_bounds(a, NULL) AS product,
       sumsketch_range_bounds(a, 1, NULL) AS range,
       (SELECT count(*) FROM sumsketch_top(NULL)) AS top,
       (SELECT count(*) FROM sumsketch_changes(a, NULL)) AS changes,
       (SELECT count(*) FROM sumsketch_variances(NULL)) AS variances,
       (SELECT sumsketch_agg(1, 1) WHERE false) AS no_rows
FROM pair;

-- Ranges and quantiles
CREATE TEMP TABLE sizes AS
SELECT sumsketch_agg(k, v, sumsketch_empty(range_bits => 64)) AS s
FROM (VALUES (-9223372036854775808, 1), (-5, 2), (0, 3), (7, 4), (9223372036854775807, 10)) t(k, v);
SELECT low, high, sumsketch_range(s, low, high), b.*
FROM sizes, (VALUES (-9223372036854775808, 9223372036854775807), (-5, 7), (-4, 6), (7, -5), (1, 6))
     r(low, high), sumsketch_range_bounds(s, low, high) b;
SELECT q, sumsketch_quantile(s, q) FROM sizes, unnest('{0,0.05,0.06,0.5,0.51,1}'::float8[]) q;
CREATE TEMP TABLE hosts AS
SELECT sumsketch_agg(k::inet, v, sumsketch_empty(range_bits => 32)) AS s
FROM (VALUES ('10.0.0.1', 1), ('10.0.1.255', 2), ('10.1.0.0', 4), ('255.255.255.255', 8)) t(k, v);
SELECT network, sumsketch_range(s, network), (sumsketch_range_bounds(s, network)).exact
FROM hosts, unnest('{0.0.0.0/0,10.0.0.0/8,10.0.9.9/16,10.0.0.1,11.0.0.0/8}'::inet[]) network;
SELECT '0.0.0.0'::inet + sumsketch_quantile(s, 0.25) AS quartile,
       sumsketch_range(s, -1, 1::bigint << 40) AS beyond_both_ends
FROM hosts;
SELECT key, id, value FROM hosts, sumsketch_top(s);

-- Every key type is listed, and its listed form can be looked up.
CREATE TEMP TABLE typed AS
SELECT sumsketch_agg(-3, 1) AS s UNION ALL
SELECT sumsketch_agg('clé'::text, 2) UNION ALL
SELECT sumsketch_agg(''::text, 3) UNION ALL
SELECT sumsketch_agg('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::uuid, 4) UNION ALL
SELECT sumsketch_agg('2001:db8::/32'::inet, 5) UNION ALL
SELECT sumsketch_agg('2024-02-29'::date, 6) UNION ALL
SELECT sumsketch_agg('\x00ff'::bytea, 7);
SELECT key_type, key, value, sumsketch_point(s, key), sumsketch_id(s, key) = id AS same_id
FROM typed, sumsketch_info(s), sumsketch_top(s) ORDER BY value;

-- A key without a name is found by its id.
SELECT length(k), name_width, length(key) AS listed, id = sumsketch_id(s, k) AS same_id,
       sumsketch_point(s, k)
FROM (VALUES (repeat('x', 255), 16), (repeat('x', 256), 16), ('x', 0)) t(k, name_width),
     sumsketch_add(sumsketch_empty(name_width => name_width), k, 5) s, sumsketch_top(s);

-- Ways in and out
SELECT sumsketch_empty(), sumsketch_add(sumsketch_empty(), 'a', -1);
SELECT bool_and(s::text::sumsketch = s AND sumsketch_send(s)::sumsketch = s) AS same FROM typed;
