-- Adds to `figures`, under the name :data, how sumsketch does on totals(t, key, x).
CREATE FUNCTION pg_temp.percent(share float8, digits int = 1) RETURNS text
RETURN coalesce(round(100 * share::numeric, digits) || '%', 'none');
CREATE FUNCTION pg_temp.ppm(mean_square float8) RETURNS text
RETURN coalesce(round(1e6 * sqrt(mean_square))::text, 'none');

ANALYZE totals;
CREATE TEMP TABLE sketches AS
SELECT seed, t, s
FROM generate_series(0, 9) seed,
     LATERAL (SELECT t, sumsketch_agg(key, x, params) AS s
              FROM totals, (SELECT sumsketch_empty(seed => seed) AS params OFFSET 0) p GROUP BY t) x;

-- A signal is a period's totals, or their changes from the period before.
CREATE TEMP TABLE truth AS
SELECT false AS is_change, t, key, x, NULL::bigint AS before, NULL::bigint AS after
FROM totals WHERE t <= 4
UNION ALL
SELECT true, t, key, coalesce(b.x, 0) - coalesce(a.x, 0), coalesce(a.x, 0), coalesce(b.x, 0)
FROM (SELECT t + 1 AS t, key, x FROM totals WHERE t < (SELECT least(4, max(t)) FROM totals)) a
     FULL JOIN (SELECT * FROM totals WHERE t BETWEEN 2 AND 4) b USING (t, key);
CREATE INDEX ON truth (is_change, t, abs(x));
ANALYZE truth;

CREATE TEMP TABLE signals AS
SELECT *, (sumsketch_info(s)).floor
FROM (SELECT seed, false AS is_change, t, s, NULL::sumsketch AS old, NULL::sumsketch AS new
      FROM sketches WHERE t <= 4
      UNION ALL
      SELECT seed, true, b.t, b.s - a.s, a.s, b.s
      FROM sketches a JOIN sketches b USING (seed) WHERE b.t = a.t + 1 AND b.t <= 4) x
     JOIN (SELECT is_change, t, nullif(sum(abs(x)), 0)::float8 AS mass
           FROM truth GROUP BY is_change, t) masses USING (is_change, t);

CREATE TEMP TABLE ids AS
SELECT seed, key, sumsketch_id(params, key) AS id
FROM generate_series(0, 9) seed, sumsketch_empty(seed => seed) params,
     (SELECT DISTINCT key FROM totals) keys;
ANALYZE ids;

-- The keys that are listed, beside those that should be.
CREATE TEMP TABLE listings AS
WITH listed AS MATERIALIZED (
  SELECT seed, is_change, t, id, key AS name, value, NULL::float8 AS ratio, rank
  FROM signals, sumsketch_top(s) WITH ORDINALITY top(key, id, value, lower, upper, exact, rank)
  WHERE NOT is_change
  UNION ALL
  SELECT seed, is_change, t, id, key, change, coalesce(ratio, 'Infinity'), NULL
  FROM signals, sumsketch_changes(old, new) WHERE is_change
), known AS MATERIALIZED (
  SELECT * FROM listed LEFT JOIN ids USING (seed, id)
), wanted AS MATERIALIZED (
  SELECT seed, signals.is_change, signals.t, key
  FROM signals JOIN truth ON (truth.is_change, truth.t) = (signals.is_change, signals.t)
                             AND abs(x) >= least(floor + 1, 0.002 * mass)::bigint AND x <> 0
)
SELECT is_change, name, rank, value, coalesce(x, 0) AS x, floor,
       coalesce(abs(x) >= 0.002 * mass, false) AS is_heavy,
       coalesce(abs(value) >= 0.002 * mass, false) AS seems_heavy,
       coalesce(abs(x) > floor AND (after >= 2 * before OR before >= 2 * after), false) AS doubles,
       coalesce(abs(value) > floor AND (ratio >= 2 OR ratio <= 0.5), false) AS seems_to_double
FROM known FULL JOIN wanted USING (seed, is_change, t, key)
     LEFT JOIN truth USING (is_change, t, key) JOIN signals USING (seed, is_change, t);

CREATE TEMP TABLE variances AS
WITH exact AS MATERIALIZED (
  SELECT key FROM totals GROUP BY key
  ORDER BY (SELECT count(DISTINCT t) FROM totals) * sum(x::numeric ^ 2) - sum(x) ^ 2 DESC LIMIT 50
), listed AS MATERIALIZED (
  SELECT seed, id FROM (SELECT seed, array_agg(s) AS periods FROM sketches GROUP BY seed) x,
       sumsketch_variances(periods, 50)
)
SELECT listed.id IS NOT NULL AS found
FROM exact JOIN ids USING (key) LEFT JOIN listed USING (seed, id);

CREATE TEMP TABLE sizes AS
SELECT t, sum(before::numeric * after)::float8 AS size FROM truth WHERE is_change GROUP BY t;

-- A seed gives only three of these, with much the same error, so they need more seeds.
CREATE TEMP TABLE joins AS
SELECT estimate / nullif(size, 0) - 1 AS error, size BETWEEN lower AND upper AS covered
FROM generate_series(0, 99) seed,
     LATERAL (SELECT t, lag(s) OVER (ORDER BY t) AS old, s AS new
              FROM (SELECT t, sumsketch_agg(key, x, params) AS s
                    FROM totals,
                         (SELECT sumsketch_empty(name_width => 0, seed => seed) AS params OFFSET 0) p
                    WHERE t <= 4 GROUP BY t) x) pairs
     JOIN sizes USING (t),
     sumsketch_inner_product_bounds(old, new);

-- Errors average out over the keys, so these use one seed.
CREATE TEMP TABLE points AS
SELECT is_change, avg(((estimate - x) / mass) ^ 2) AS mean_square,
       avg((x BETWEEN lower AND upper)::int) AS coverage
FROM signals JOIN truth USING (is_change, t), sumsketch_point_bounds(s, key)
WHERE seed = 0 GROUP BY is_change;

-- Count-Min with three rows, which have as many counters as Sums, or as Sums and Names together.
CREATE TEMP TABLE count_min AS
WITH cells AS (
  SELECT width, t, key, x,
         least(sum(x) OVER (PARTITION BY width, t, abs(hashtextextended(key::text, 1) % width)),
               sum(x) OVER (PARTITION BY width, t, abs(hashtextextended(key::text, 2) % width)),
               sum(x) OVER (PARTITION BY width, t, abs(hashtextextended(key::text, 3) % width)))
           AS estimate
  FROM totals, (VALUES (64 * 128), (64 * (128 + 256))) widths(width)
  WHERE t <= 4 AND (width = 64 * 128 OR pg_typeof(key) = 'text'::regtype)
)
SELECT width, avg(((estimate - x) / mass) ^ 2) AS mean_square
FROM cells JOIN (SELECT t, mass FROM signals WHERE seed = 0 AND NOT is_change) masses USING (t)
GROUP BY width;

CREATE TEMP VIEW retrieval AS
SELECT is_change,
       concat_ws(' / ', pg_temp.percent(avg(seems_heavy::int) FILTER (WHERE is_heavy)),
                 pg_temp.percent(avg(is_heavy::int) FILTER (WHERE seems_heavy))) AS heavy,
       concat_ws(' / ', pg_temp.percent(avg(seems_to_double::int) FILTER (WHERE doubles)),
                 pg_temp.percent(avg(doubles::int) FILTER (WHERE seems_to_double))) AS doubling
FROM listings GROUP BY is_change;

INSERT INTO figures (data, measure, figure)
SELECT :'data', measure, coalesce(figure, 'none') FROM (VALUES
  ('Keys of 0.2% or more: recall / precision', (SELECT heavy FROM retrieval WHERE NOT is_change)),
  ('Changes of 0.2% or more: the same', (SELECT heavy FROM retrieval WHERE is_change)),
  ('Changes above `floor` that double or halve: the same',
   (SELECT doubling FROM retrieval WHERE is_change)),
  ('Keys invented; missed above `floor`',
   (SELECT count(value) FILTER (WHERE x = 0) || '; ' ||
           count(*) FILTER (WHERE value IS NULL AND abs(x) > floor) FROM listings)),
  ('Top 50 named', (SELECT pg_temp.percent(avg((name IS NOT NULL)::int)) FROM listings
                    WHERE rank <= 50)),
  ('Top 50 by variance: recall', (SELECT pg_temp.percent(avg(found::int)) FROM variances)),
  ('Inner product: RMS error', (SELECT pg_temp.percent(sqrt(avg(error ^ 2)), 2) FROM joins)),
  ('95% intervals that cover: points; inner products',
   (SELECT pg_temp.percent(coverage) FROM points WHERE NOT is_change) || '; ' ||
   (SELECT pg_temp.percent(avg(covered::int)) FROM joins)),
  ('Point: RMS error, ppm', (SELECT pg_temp.ppm(mean_square) FROM points WHERE NOT is_change)),
  ('Count-Min with as many counters: the same',
   (SELECT pg_temp.ppm(mean_square) FROM count_min ORDER BY width DESC LIMIT 1)),
  ('Count-Min with as many, names aside',
   (SELECT pg_temp.ppm(mean_square) FROM count_min ORDER BY width LIMIT 1)),
  ('Point of a difference: RMS error, ppm',
   (SELECT pg_temp.ppm(mean_square) FROM points WHERE is_change)),
  ('`floor`', (SELECT pg_temp.percent(avg(floor / mass), 2) FROM signals WHERE NOT is_change)),
  ('Keys listed', (SELECT (count(rank) / (SELECT count(*) FROM signals WHERE NOT is_change))::text
                   FROM listings)),
  ('kB stored', (SELECT round(avg(length(s::bytea)) / 1000)::text FROM signals WHERE NOT is_change))
) measures(measure, figure);
