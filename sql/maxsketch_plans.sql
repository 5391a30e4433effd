\i sql/helpers.psql
-- Every plan must give the bytes of a plain one.
CREATE TABLE events (region int, g int, key bigint, value float8) PARTITION BY LIST (region);
CREATE TABLE events_0 PARTITION OF events FOR VALUES IN (0);
CREATE TABLE events_1 PARTITION OF events FOR VALUES IN (1, 2);
CREATE TABLE events_empty PARTITION OF events FOR VALUES IN (3);
INSERT INTO events
SELECT i % 3, i % 50, i * 7919 % 20011, i * 31 % 1009 FROM generate_series(1, 60000) i;
ANALYZE events;

SET max_parallel_workers_per_gather = 0;
CREATE VIEW whole AS
SELECT maxsketch_agg(key, value) AS plain,
       maxsketch_agg(key::text, value, maxsketch_empty(1.5, 64, 5)) AS with_params,
       maxsketch_agg(key, value) FILTER (WHERE key < 10) AS few,
       maxsketch_agg(key, value) FILTER (WHERE key < 0) AS nothing
FROM events;
CREATE VIEW grouped AS SELECT g, maxsketch_agg(key, value) AS s FROM events GROUP BY g;
CREATE TABLE serial_whole AS TABLE whole;
CREATE TABLE serial_grouped AS TABLE grouped;
CREATE VIEW merged AS SELECT maxsketch_merge(s) AS s FROM serial_grouped;

SELECT few = (SELECT maxsketch_agg(key, value) FROM events WHERE key < 10) AS filter, nothing
FROM serial_whole;

SELECT region, s = (SELECT maxsketch_agg(key, value ORDER BY value) FROM events e
                    WHERE e.region = r.region OR r.region IS NULL) AS same
FROM (SELECT region, maxsketch_agg(key, value) AS s FROM events GROUP BY ROLLUP (region)) r
ORDER BY region;

\i sql/partial_plans.psql

-- Growing and sliding windows, across the exact limit of 4 keys and several settlings.
CREATE TEMP TABLE series AS
SELECT i, i * 37 % 150 AS key, i * 13 % 89 AS value, maxsketch_empty(k => 16, top => 2) AS params
FROM generate_series(1, 300) i;
SELECT count(*) FILTER (WHERE growing = (SELECT maxsketch_agg(key, value, params) FROM series s
                                         WHERE s.i <= w.i)) AS growing,
       count(*) FILTER (WHERE sliding = (SELECT maxsketch_agg(key, value, params) FROM series s
                                         WHERE s.i BETWEEN w.i - 40 AND w.i)) AS sliding,
       count(*) FILTER (WHERE merging = growing) AS merging
FROM (SELECT i, maxsketch_agg(key, value, params) OVER (ORDER BY i) AS growing,
             maxsketch_agg(key, value, params) OVER (ORDER BY i ROWS 40 PRECEDING) AS sliding,
             maxsketch_merge(maxsketch_add(params, key, value)) OVER (ORDER BY i) AS merging
      FROM series) w;

SET client_min_messages = warning;
DROP TABLE events, serial_whole, serial_grouped CASCADE;
