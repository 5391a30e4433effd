\i sql/helpers.psql
-- Of the six pairs from 1, 2, 4 and 8, one has the maximum 2, two have 4 and three have 8.
SELECT scale, blocks, round(mean_log2_max::numeric, 6) AS mean_log2_max
FROM maxspectrum_points((SELECT maxspectrum_agg(v) FROM unnest('{1, 2, 4, 8}'::float8[]) v));

-- Zipf's law has the tail index 1.
CREATE TEMP TABLE zipf AS
SELECT maxspectrum_agg(10000::float8 / i) AS s FROM generate_series(1, 10000) i;
SELECT maxspectrum_count(s), maxspectrum_count(s || s) AS with_itself FROM zipf;
SELECT scale, blocks, round(mean_log2_max::numeric, 6) AS mean_log2_max
FROM zipf, maxspectrum_points(s) WHERE scale IN (1, 13, 14);
SELECT confidence, asked, round(alpha::numeric, 6) AS alpha, round(lower::numeric, 6) AS lower,
       round(upper::numeric, 6) AS upper, from_scale, to_scale
FROM zipf, (VALUES (0.95, NULL), (0.95, 5), (0.5, 5), (0.95, 1), (0.95, 12)) t(confidence, asked),
     maxspectrum_tail_index(spectrum => s, confidence => confidence, from_scale => asked);
SELECT maxspectrum_tail_index(s) = maxspectrum_tail_index(s, 0.95, NULL) AS defaults FROM zipf;

-- Hill's estimator against its definition, for an exact sketch and for one that adds its threshold.
CREATE TEMP TABLE peaks AS
SELECT i, (1000::float8 / i) ^ 0.5 + i % 7 AS value FROM generate_series(1, 200) i;
CREATE TEMP VIEW by_definition AS
SELECT row_number() OVER w AS rank,
       1 / (avg(ln(value)) OVER w - ln(lead(value) OVER w)) AS alpha
FROM peaks WINDOW w AS (ORDER BY value DESC ROWS UNBOUNDED PRECEDING);
SELECT k, exact, count(*), min(rank), max(rank), max(abs(h.alpha / d.alpha - 1)) < 1e-9 AS agrees
FROM (SELECT maxsketch_agg(i, value, maxsketch_empty(alpha => 2, k => k, top => 50)) AS s
      FROM peaks, unnest('{16, 1024}'::int[]) k GROUP BY k) x,
     maxsketch_info(s), maxsketch_hill(s) h JOIN by_definition d USING (rank)
GROUP BY k, exact ORDER BY k;

-- A tie at the top has no estimate. Then 2 / (2 ln 2), and 3 / (5 ln 2).
SELECT rank, round(alpha::numeric, 6) AS alpha
FROM maxsketch_hill((SELECT maxsketch_agg(k, v)
                     FROM (VALUES (1, 8), (2, 8), (3, 4), (4, 2), (4, 1)) t(k, v)));
SELECT (SELECT count(*) FROM maxsketch_hill(NULL)) AS null_sketch,
       (SELECT count(*) FROM maxsketch_hill(maxsketch_empty())) AS empty,
       (SELECT count(*) FROM maxsketch_hill(maxsketch_add(maxsketch_empty(), 1, 1))) AS one_key;
