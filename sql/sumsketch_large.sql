\i sql/helpers.psql
-- Sketches that are tables. Estimates may improve, so they are checked against the exact answers.
CREATE TEMP TABLE usage AS
SELECT day, i, 'user ' || i AS name, '10.0.0.0'::inet + i * 7919 % 65521 AS host,
       (1000000 / i * CASE WHEN (day, i) IN ((2, 40), (3, 400)) THEN 50 ELSE 1 END
        + (i * day) % 7)::bigint AS value
FROM generate_series(1, 3) day, generate_series(1, 20000) i;
CREATE TEMP TABLE daily AS
SELECT day, sumsketch_agg(name, value) AS s,
       sumsketch_agg(host, value, sumsketch_empty(range_bits => 32)) AS by_host
FROM usage GROUP BY day;
CREATE TEMP VIEW pair AS
SELECT a.s AS a, b.s AS b FROM daily a, daily b WHERE a.day = 1 AND b.day = 2;

SELECT exact, total = (SELECT sum(value) FROM usage WHERE day = 1) AS total,
       (SELECT count(*) FROM usage WHERE day = 1 AND value > floor
        AND sumsketch_id(a, name) NOT IN (SELECT id FROM sumsketch_top(a))) AS missed
FROM pair, sumsketch_info(a);

SELECT key, u.value BETWEEN lower AND upper AS covered, upper - lower < u.value / 20 AS tight, exact
FROM pair, sumsketch_top(b, 4, 0.9999) t JOIN usage u ON name = key AND day = 2
ORDER BY t.value DESC;

SELECT key, round(change, -3) AS change, round(ratio / 10) * 10 AS ratio, exact
FROM pair, sumsketch_changes(a, b);

SELECT key, abs(mean / avg(value) - 1) < 0.01 AS mean,
       abs(variance / var_pop(value) - 1) < 0.01 AS variance
FROM sumsketch_variances((SELECT array_agg(s) FROM daily)) v JOIN usage ON name = key
GROUP BY key, v.mean, v.variance ORDER BY v.variance DESC;

SELECT truth BETWEEN lower AND upper AS covered, upper / lower < 1.01 AS tight,
       estimate = sumsketch_inner_product(a, b) AS same, exact
FROM pair, sumsketch_inner_product_bounds(a, b, 0.9999),
     (SELECT sum(x.value * y.value) AS truth FROM usage x JOIN usage y USING (i)
      WHERE x.day = 1 AND y.day = 2) t;

SELECT network, truth BETWEEN lower AND upper AS covered, upper - lower < truth / 4 AS tight, exact
FROM daily, unnest('{10.0.0.0/8,10.0.128.0/17,10.0.16.0/20}'::inet[]) network,
     sumsketch_range_bounds(by_host, network, 0.9999),
     LATERAL (SELECT sum(value) AS truth FROM usage WHERE day = 1 AND host <<= network) t
WHERE day = 1;

SELECT sum(value) FILTER (WHERE host < median) / sum(value) < 0.51 AS below,
       sum(value) FILTER (WHERE host <= median) / sum(value) > 0.49 AS up_to
FROM usage, (SELECT '0.0.0.0'::inet + sumsketch_quantile(by_host, 0.5) AS median
             FROM daily WHERE day = 1) m
WHERE day = 1;

-- One call site sees stored, computed and small sketches in turn, each of them twice running.
SELECT day, form, round(sumsketch_point(x, 'user 40') / 5000.0) * 5000 AS point
FROM daily, LATERAL (VALUES ('stored', s), ('stored', s), ('doubled', s + s), ('doubled', s + s),
                            ('none', s - s)) v(form, x)
WHERE day < 3 ORDER BY day, form;
-- The answers are the same when the site has no room to keep them all.
SET work_mem = '64kB';
SELECT day, count(*), round(avg(sumsketch_point(s, 'user 40')) / 5000) * 5000 AS point
FROM (SELECT day, s FROM generate_series(1, 3) round, daily ORDER BY round, day) t
GROUP BY day ORDER BY day;
RESET work_mem;
SELECT avg((value BETWEEN lower AND upper)::int) BETWEEN 0.93 AND 0.98 AS coverage
FROM usage, pair, sumsketch_point_bounds(a, name) WHERE day = 1;

-- Cancellation brings the list back.
SELECT key, value, exact FROM pair, sumsketch_top(sumsketch_add(a, 'new', -3) - a);

-- Names too long to read keep these as tables, which still equal the list.
CREATE TEMP TABLE twins AS
WITH part AS (
  SELECT sumsketch_agg(k, 1, p) AS whole, sumsketch_agg(k, 1, p) FILTER (WHERE i > 20) AS rest,
         sumsketch_agg(k, 1, p) FILTER (WHERE i <= 20) AS first
  FROM generate_series(1, 100) i, repeat(md5(i::text), 7) k, sumsketch_empty(16, 16) p)
SELECT unnest(ARRAY[first, whole - rest, whole, rest]) AS s FROM part;
SELECT count(DISTINCT s) AS sketches, count(DISTINCT s::bytea) AS encodings,
       count(DISTINCT sumsketch_hash_extended(s, 1)) AS hashes,
       bool_and(sumsketch_hash(s)::bit(32) = sumsketch_hash_extended(s, 0)::bit(32)) AS low_bits
FROM twins;
SELECT count(*) FILTER (WHERE a.s = b.s) AS eq, count(*) FILTER (WHERE a.s <> b.s) AS ne,
       count(*) FILTER (WHERE a.s < b.s) AS lt, count(*) FILTER (WHERE a.s <= b.s) AS le,
       count(*) FILTER (WHERE a.s > b.s) AS gt, count(*) FILTER (WHERE a.s >= b.s) AS ge
FROM twins a, twins b;
SET enable_sort = off;
SELECT pg_temp.plan_has('HashAggregate', 'SELECT DISTINCT s FROM twins') AS hashed, count(*)
FROM (SELECT DISTINCT s FROM twins) t;
