\i sql/helpers.psql
CREATE TEMP TABLE stored AS SELECT maxspectrum_agg(i) AS s FROM generate_series(1, 3) i;

-- NULL values and spectra are skipped, and zeros are not counted.
SELECT maxspectrum_agg(v) = (TABLE stored) AS same
FROM unnest('{NULL, 0, 1, 2, NULL, 3, 0, -0}'::float8[]) v;
SELECT s || NULL = s AS a, NULL || s = s AS b, NULL::maxspectrum || NULL AS neither FROM stored;
SELECT maxspectrum_merge(x) = (TABLE stored) AS same FROM stored, unnest(ARRAY[NULL, s, NULL]) x;

-- No rows give NULL, and so do its estimates.
SELECT maxspectrum_agg(1) AS agg, maxspectrum_merge(s) AS merge FROM stored WHERE false;
SELECT maxspectrum_agg(NULL) AS agg, maxspectrum_merge(NULL) AS merge;
SELECT maxspectrum_count(NULL) AS count, (SELECT count(*) FROM maxspectrum_points(NULL)) AS points;
SELECT * FROM maxspectrum_tail_index(NULL);

-- Zeros alone give an empty spectrum.
SELECT maxspectrum_count(z) AS count, z || s = s AS merges, maxspectrum_tail_index(z) AS tail_index,
       (SELECT count(*) FROM maxspectrum_points(z)) AS points
FROM (SELECT maxspectrum_agg(0) AS z) x, stored;

-- A group that is too small to fit fails no query.
SELECT n, asked, num_nulls(alpha, lower, upper) AS nulls, from_scale, to_scale
FROM (VALUES (1, NULL), (63, NULL), (63, 1), (64, NULL), (64, 5), (64, 6),
             (64, 9223372036854775807)) t(n, asked),
     maxspectrum_tail_index((SELECT maxspectrum_agg(i) FROM generate_series(1, n) i), 0.95, asked);

-- Equal values have no tail.
SELECT * FROM maxspectrum_tail_index((SELECT maxspectrum_agg(0.1) FROM generate_series(1, 1000)));

SELECT maxspectrum_agg(-0.5) :state
SELECT maxspectrum_agg('NaN') :state
SELECT maxspectrum_agg(CASE WHEN i < 5000 THEN i ELSE 'Infinity'::float8 END)
FROM generate_series(1, 5000) i :state
UPDATE stored SET s = s || (SELECT maxspectrum_agg(v) FROM unnest('{1, -inf}'::float8[]) v) :state
SELECT maxspectrum_count(s) AS unchanged FROM stored;

-- Arguments are checked even where the answer would be NULL.
SELECT maxspectrum_tail_index(s, NULL) FROM stored :state
SELECT maxspectrum_tail_index(s, 0) FROM stored :state
SELECT maxspectrum_tail_index(s, 'NaN') FROM stored :state
SELECT maxspectrum_tail_index(NULL, 1) :state
SELECT maxspectrum_tail_index(s, from_scale => 0) FROM stored :state

-- Spectra of 1, 2, 4 ... 2^62 rows make up the most that one can hold.
CREATE TEMP TABLE doubled AS
WITH RECURSIVE d(j, s) AS (
  SELECT 0, maxspectrum_agg(1) UNION ALL SELECT j + 1, s || s FROM d WHERE j < 62
) TABLE d;
SELECT maxspectrum_count(s), (maxspectrum_tail_index(s)).to_scale
FROM (SELECT maxspectrum_merge(s) AS s FROM doubled) x;
SELECT s || s FROM doubled WHERE j = 62 :state
SELECT maxspectrum_merge(s) FROM (SELECT s FROM doubled UNION ALL TABLE stored) x :state
