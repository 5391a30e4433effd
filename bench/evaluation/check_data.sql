-- Reports on the tables of load.sql, and fails if a sketch depends on how it was built.
SELECT (SELECT count(*) FROM input) AS rows, (SELECT count(DISTINCT place) FROM periods) AS periods,
       count(*) AS keys, sum(peak ORDER BY peak) AS sum,
       sum(abs(first_half - second_half) ORDER BY key) AS distance
FROM peaks \gset

\echo '  rows, periods, keys:  ' :rows, :periods, :keys
\echo '  exact sum of peaks:   ' :sum
\echo '  exact distance:       ' :distance

DO $$
DECLARE
  one_pass bytea := (SELECT maxsketch_agg(key, value) FROM input);
BEGIN
  IF one_pass IS DISTINCT FROM (
    SELECT maxsketch_merge(s)::bytea
    FROM (SELECT maxsketch_agg(key, value) AS s FROM input GROUP BY period) AS by_period
  ) THEN
    RAISE 'the merged sketches of the periods differ from the one-pass sketch';
  END IF;
  -- This is what lets the seeds below read each key once.
  IF one_pass IS DISTINCT FROM (SELECT maxsketch_agg(key, peak)::bytea FROM peaks) THEN
    RAISE 'the sketch of the peaks differs from the one-pass sketch';
  END IF;
END $$;

SELECT length(maxsketch_agg(key, peak)::bytea) AS bytes FROM peaks \gset
\echo '  merged and one-pass:  ' the same :bytes bytes

WITH seeds AS MATERIALIZED (
  SELECT maxsketch_empty(seed => seed) AS params FROM generate_series(1, 200) AS seed
), errors AS MATERIALIZED (
  SELECT 100 * (maxsketch_sum(whole) / :'sum' - 1) AS of_sum,
         100 * ((first <-> second) / nullif(:'distance'::float8, 0) - 1) AS of_distance
  FROM seeds, LATERAL (
    SELECT maxsketch_agg(key, peak, params) AS whole,
           maxsketch_agg(key, first_half, params) AS first,
           maxsketch_agg(key, second_half, params) AS second
    FROM peaks) AS sketches
)
SELECT format('RMS %s%%, bias %s%%', round(sqrt(avg(of_sum ^ 2))::numeric, 2),
              round(avg(of_sum)::numeric, 2)) AS sum_error,
       CASE WHEN count(of_distance) = 0 THEN 'undefined, as the halves are equal'
            ELSE format('RMS %s%%, bias %s%%', round(sqrt(avg(of_distance ^ 2))::numeric, 2),
                        round(avg(of_distance)::numeric, 2)) END AS distance_error
FROM errors \gset

\echo '  error of the sum:     ' :sum_error
\echo '  error of the distance:' :distance_error
