\i sql/helpers.psql
-- Every plan must give the bytes of a plain one.
CREATE TABLE claims (region int, g int, value float8) PARTITION BY LIST (region);
CREATE TABLE claims_0 PARTITION OF claims FOR VALUES IN (0);
CREATE TABLE claims_1 PARTITION OF claims FOR VALUES IN (1, 2);
CREATE TABLE claims_empty PARTITION OF claims FOR VALUES IN (3);
INSERT INTO claims
SELECT i % 3, i / 1201, 1e6 / nullif(i * 7919 % 20011, 0) FROM generate_series(1, 60000) i;
ANALYZE claims;

SET max_parallel_workers_per_gather = 0;
CREATE VIEW whole AS
SELECT maxspectrum_agg(value) AS plain, maxspectrum_agg(value) FILTER (WHERE value > 1e5) AS few,
       maxspectrum_agg(0) AS empty, maxspectrum_agg(value) FILTER (WHERE value < 0) AS nothing
FROM claims;
CREATE VIEW grouped AS SELECT g, maxspectrum_agg(value) AS s FROM claims GROUP BY g;
CREATE TABLE serial_whole AS TABLE whole;
CREATE TABLE serial_grouped AS TABLE grouped;
CREATE VIEW merged AS SELECT maxspectrum_merge(s) AS s FROM serial_grouped;
CREATE VIEW differences AS
SELECT (SELECT count(*) FROM (TABLE whole EXCEPT TABLE serial_whole) x) AS whole,
       (SELECT count(*) FROM (TABLE grouped EXCEPT TABLE serial_grouped) x) AS grouped,
       (SELECT count(*) FROM (TABLE merged EXCEPT SELECT plain FROM serial_whole) x) AS merged;

SELECT maxspectrum_count(plain) = (SELECT count(value) FROM claims) AS counts_rows,
       plain = (SELECT maxspectrum_agg(value ORDER BY value) FROM claims) AS upwards,
       plain = (SELECT maxspectrum_agg(value ORDER BY value DESC) FROM claims) AS downwards,
       plain || plain = (SELECT maxspectrum_agg(value) FROM claims, generate_series(1, 2)) AS twice
FROM serial_whole;

SELECT region, s = (SELECT maxspectrum_agg(value) FROM claims c
                    WHERE c.region = r.region OR r.region IS NULL) AS same
FROM (SELECT region, maxspectrum_agg(value) AS s FROM claims GROUP BY ROLLUP (region)) r
ORDER BY region;

\i sql/partial_plans.psql

-- Growing and sliding windows.
CREATE TEMP TABLE series AS
SELECT i, value, (SELECT maxspectrum_agg(v) FROM (VALUES (value)) t(v)) AS alone
FROM generate_series(1, 300) i, mod(i * 13, 89) value;
SELECT count(*) FILTER (WHERE growing = (SELECT maxspectrum_agg(value) FROM series s
                                         WHERE s.i <= w.i)) AS growing,
       count(*) FILTER (WHERE sliding = (SELECT maxspectrum_agg(value) FROM series s
                                         WHERE s.i BETWEEN w.i - 40 AND w.i)) AS sliding,
       count(*) FILTER (WHERE merging = growing) AS merging
FROM (SELECT i, maxspectrum_agg(value) OVER (ORDER BY i) AS growing,
             maxspectrum_agg(value) OVER (ORDER BY i ROWS 40 PRECEDING) AS sliding,
             maxspectrum_merge(alone) OVER (ORDER BY i) AS merging
      FROM series) w;

-- What hash aggregation reports, less what it needs for the same groups with no state.
SET enable_sort = off;
SET jit = off;
CREATE FUNCTION pg_temp.hash_plan(query text) RETURNS jsonb AS $$
DECLARE
  plan jsonb;
BEGIN
  EXECUTE 'EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) ' || query INTO plan;
  RETURN plan -> 0 -> 'Plan';
END $$ LANGUAGE plpgsql;
CREATE FUNCTION pg_temp.state_bytes(value text, groups int, rows int) RETURNS float8 AS $$
  SELECT sum(sign * 1024 * (pg_temp.hash_plan(format(
    'SELECT %s(%s) FROM generate_series(1, %s) i GROUP BY i %% %s', aggregate, value, rows, groups)
    ) -> 'Peak Memory Usage')::float8) / groups
  FROM (VALUES ('maxspectrum_agg', 1), ('count', -1)) t(aggregate, sign)
$$ LANGUAGE sql;
SET work_mem = '256MB';
SELECT pg_temp.state_bytes('i', 200000, 200000) BETWEEN 64 AND 256 AS one_row,
       pg_temp.state_bytes('2 ^ (1023 * sin(i))', 1, 200000) BETWEEN 1e6 AND 2e6 AS all_of_float8;

-- So groups spill when they outgrow work_mem.
SET work_mem = '64kB';
SELECT (pg_temp.hash_plan('TABLE grouped') -> 'Disk Usage')::int > 0 AS spills;
TABLE differences;

SET client_min_messages = warning;
DROP TABLE claims, serial_whole, serial_grouped CASCADE;
