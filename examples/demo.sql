-- A week of traffic, asked three questions: from daily sketches, and exactly from the rows.
-- scripts/demo runs this; so can psql, in any database where you may create the extension.
CREATE EXTENSION IF NOT EXISTS msketch;
\pset footer off
\pset null '-'

CREATE FUNCTION pg_temp.timed(query text, OUT answer float8, OUT ms numeric) AS $$
DECLARE
  start timestamptz := clock_timestamp();
BEGIN
  EXECUTE query INTO answer;
  ms := round(1000 * extract(epoch FROM clock_timestamp() - start), 1);
END $$ LANGUAGE plpgsql;

\echo
\echo 'Generating a week of traffic: 2.8 million readings from 200,000 addresses.'
SELECT setseed(0.5) \gset
CREATE UNLOGGED TABLE traffic AS
SELECT date '2026-01-05' + day AS day, '10.0.0.0'::inet + host AS address,
       ceil(18000 / sqrt(host + 1) * exp(2 * random())) AS mbps
FROM (SELECT i / 400000 AS day, floor(200000 * random())::int AS host
      FROM generate_series(0, 2799999) i) readings;
VACUUM ANALYZE traffic;

\echo 'Storing one sketch a day: SELECT day, maxsketch_agg(address, mbps) ... GROUP BY day'
SELECT clock_timestamp() AS start \gset
CREATE TABLE daily AS SELECT day, maxsketch_agg(address, mbps) AS s FROM traffic GROUP BY day;
SELECT round(1000 * extract(epoch FROM clock_timestamp() - :'start')) AS build_ms \gset
\echo
SELECT pg_size_pretty(pg_table_size('traffic')) AS "the rows",
       pg_size_pretty(sum(pg_column_size(s))) AS "the 7 sketches", :build_ms AS "ms to build them"
FROM daily;

CREATE VIEW questions (question, sketched, exact) AS VALUES
  ('sum of each address''s weekly peak',
   'SELECT maxsketch_sum(maxsketch_merge(s)) FROM daily',
   'SELECT sum(peak) FROM (SELECT max(mbps) AS peak FROM traffic GROUP BY address) peaks'),
  ('distance from Monday to Sunday',
   $$SELECT monday.s <-> sunday.s FROM daily monday, daily sunday
     WHERE monday.day = '2026-01-05' AND sunday.day = '2026-01-11'$$,
   $$SELECT sum(abs(coalesce(monday, 0) - coalesce(sunday, 0)))
     FROM (SELECT max(mbps) FILTER (WHERE day = '2026-01-05') AS monday,
                  max(mbps) FILTER (WHERE day = '2026-01-11') AS sunday
           FROM traffic WHERE day IN ('2026-01-05', '2026-01-11') GROUP BY address) peaks$$);

SELECT question, round(s.answer) AS sketch, round(e.answer) AS exact,
       to_char(100 * (s.answer / e.answer - 1), 'S990.0%') AS error,
       s.ms AS "sketch ms", e.ms AS "exact ms"
FROM questions, pg_temp.timed(sketched) s, pg_temp.timed(exact) e;

\echo 'The highest peaks of the week:'
SELECT key AS address, value AS sketch,
       (SELECT max(mbps) FROM traffic WHERE address = key::inet) AS exact
FROM maxsketch_top((SELECT maxsketch_merge(s) FROM daily), 5);
