\i sql/helpers.psql
\i sql/rollup.psql
CREATE TABLE t (day int, g text, x int, note text) PARTITION BY RANGE (day);
CREATE TABLE t1 PARTITION OF t FOR VALUES FROM (1) TO (2);
INSERT INTO t VALUES (1, 'a', 1);
SELECT msketch_rollup_create('r', 'SELECT day, g, sum(x), maxsketch_agg(g, x) AS s FROM t WHERE x > 0 GROUP BY 1, 2');

-- Partitions feed it however they were made, and in whatever order their columns are.
CREATE TABLE t2 PARTITION OF t FOR VALUES FROM (2) TO (3);
CREATE TABLE IF NOT EXISTS t2 PARTITION OF t FOR VALUES FROM (2) TO (3);
CREATE TABLE t3 (gone int, note text, x int, g text, day int) PARTITION BY LIST (g);
ALTER TABLE t3 DROP gone;
CREATE TABLE t3a PARTITION OF t3 FOR VALUES IN ('a');
ALTER TABLE t ATTACH PARTITION t3 FOR VALUES FROM (3) TO (4);
CREATE SCHEMA lab2 CREATE TABLE t3b PARTITION OF lab.t3 FOR VALUES IN ('b');
SET session_replication_role = replica;
CREATE TABLE t4 PARTITION OF t FOR VALUES FROM (4) TO (5);
RESET session_replication_role;
CREATE INDEX ON ONLY t (x);
CREATE INDEX ON t4 (x);
ALTER INDEX t_x_idx ATTACH PARTITION t4_x_idx;
INSERT INTO t SELECT day, g, day FROM generate_series(1, 4) day, unnest('{a, b}'::text[]) g;
INSERT INTO t1 VALUES (1, 'a', 10);
INSERT INTO t2 VALUES (2, 'a', 20);
INSERT INTO t3 (day, g, x) VALUES (3, 'b', 30);
INSERT INTO t3a (day, g, x) VALUES (3, 'a', 300);
COPY lab2.t3b (day, g, x) FROM STDIN;
3	b	3000
\.
INSERT INTO t4 VALUES (4, 'a', 40);
SELECT day, g, sum FROM r ORDER BY 1, 2;
SELECT is_current('r');

-- Updates warn on a partition too. A row that moves to another is not counted again.
UPDATE t3a SET note = 'not read';
BEGIN;
CREATE TABLE before AS TABLE r;
UPDATE t3a SET x = x + 1;
UPDATE t SET day = 2 WHERE day = 1;
SELECT same('TABLE r', 'TABLE before');
ROLLBACK;

-- Rows that come with a partition are not counted, until a refresh.
CREATE TABLE t5 (LIKE t);
INSERT INTO t5 VALUES (5, 'a', 5);
ALTER TABLE t ATTACH PARTITION t5 FOR VALUES FROM (5) TO (6);
SELECT is_current('r');
SELECT msketch_rollup_refresh('r', 'day = 5');
SELECT is_current('r');

-- A partition that is detached or dropped leaves its history, and no longer feeds the roll-up.
CREATE TABLE history AS TABLE r;
ALTER TABLE t DETACH PARTITION t3;
ALTER TABLE t DETACH PARTITION t2 CONCURRENTLY;
DROP TABLE t1;
INSERT INTO t3a (day, g, x) VALUES (3, 'a', 1);
INSERT INTO t2 VALUES (2, 'a', 1);
SELECT same('TABLE r', 'TABLE history');
TABLE objects;
TRUNCATE t2;
ALTER TABLE t ATTACH PARTITION t2 FOR VALUES FROM (2) TO (3);
INSERT INTO t2 VALUES (2, 'a', 100);
SELECT sum FROM r WHERE day = 2 AND g = 'a';
DROP TABLE t3, history;
DROP SCHEMA lab2;

-- DDL that would let inserts pass by, or change what the roll-up means, is refused.
CREATE TABLE plain (g int, x int);
CREATE TABLE other (g int, x int);
CREATE TABLE whole (g int, x int) PARTITION BY LIST (g);
CREATE FOREIGN DATA WRAPPER regress_nothing;
CREATE SERVER regress_nowhere FOREIGN DATA WRAPPER regress_nothing;
CREATE FOREIGN TABLE far (day int, g text, x int, note text) SERVER regress_nowhere;
CREATE FOREIGN TABLE far_child (g int, x int) SERVER regress_nowhere;
CREATE FUNCTION nothing() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
SELECT msketch_rollup_create('p', 'SELECT g, count(*) FROM plain GROUP BY g');
\pset format unaligned
SELECT outcome(statement), statement FROM (VALUES
  ('CREATE TABLE child () INHERITS (plain)'), ('CREATE TEMP TABLE child () INHERITS (other, plain)'),
  ('ALTER TABLE other INHERIT plain'), ('ALTER TABLE plain INHERIT other'),
  ('ALTER FOREIGN TABLE far_child INHERIT plain'), ('ALTER TABLE whole ATTACH PARTITION plain DEFAULT'),
  ('CREATE FOREIGN TABLE t9 PARTITION OF t DEFAULT SERVER regress_nowhere'),
  ('ALTER TABLE t ATTACH PARTITION far DEFAULT'), ('ALTER TABLE plain ALTER g TYPE bigint'),
  ('ALTER TABLE plain DROP g'),
  ('CREATE OR REPLACE VIEW p_query AS SELECT g, count(*), count(*) AS msketch_rows FROM plain WHERE x > 0 GROUP BY g'),
  ('CREATE OR REPLACE VIEW p AS SELECT g, count FROM p_merged'),
  ('CREATE RULE quiet AS ON DELETE TO p_fresh DO INSTEAD NOTHING'), ('CREATE INDEX ON p_fresh (g)'),
  ('ALTER TABLE p_fresh ADD y int'), ('ALTER TABLE p_merged DROP count CASCADE'), ('ALTER TABLE p_fresh SET UNLOGGED'),
  ('ALTER TABLE p_merged DROP CONSTRAINT p_merged_g_key'), ('ALTER TABLE p_merged ENABLE ROW LEVEL SECURITY'),
  ('CREATE TABLE child () INHERITS (p_fresh)'),
  ('CREATE TRIGGER more BEFORE INSERT ON p_merged EXECUTE FUNCTION nothing()'),
  ('CREATE OR REPLACE TRIGGER msketch_rollup_p_insert AFTER INSERT ON plain EXECUTE FUNCTION nothing()'),
  ('ALTER TRIGGER msketch_rollup_piece ON p_fresh RENAME TO x'),
  ('DROP TRIGGER msketch_rollup_p_insert ON plain'), ('DROP TRIGGER IF EXISTS msketch_rollup_r_insert ON lab.t4'),
  ('DROP TRIGGER msketch_rollup_lock ON p'), ('DROP TRIGGER msketch_rollup_piece ON p_query'),
  ('DROP TABLE plain'), ('DROP VIEW p'), ('DROP VIEW p_query'), ('DROP TABLE p_fresh'), ('DROP TABLE p_merged'),
  ('DROP INDEX p_merged_g_key')) s(statement);

-- Other DDL passes.
SELECT outcome(statement), statement FROM (VALUES
  ('ALTER TABLE plain ALTER x TYPE text, ADD y int'), ('CREATE INDEX ON p_merged (count)'),
  ('ALTER TABLE r_merged ALTER s SET STORAGE EXTERNAL, SET (fillfactor = 90)'), ('CREATE TABLE child () INHERITS (other)'),
  ('CREATE TRIGGER mine AFTER INSERT ON plain EXECUTE FUNCTION nothing(); DROP TRIGGER mine ON plain'),
  ('DROP TRIGGER IF EXISTS none ON nowhere.none'), ('ALTER TABLE IF EXISTS none ADD x int'),
  ('CREATE OR REPLACE TEMP VIEW p AS SELECT 1; DROP VIEW pg_temp.p')) s(statement);
\pset format aligned
INSERT INTO plain VALUES (1);
SELECT is_current('p');

-- A CASCADE from any side takes all of the roll-up, and leaves inserts working.
SET client_min_messages = warning;
CREATE FUNCTION left_after(statement text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE statement;
  IF to_regclass('plain') IS NOT NULL THEN INSERT INTO plain DEFAULT VALUES; END IF;
  RAISE '%', ARRAY(SELECT objects FROM objects WHERE relname ~ '^p');
EXCEPTION WHEN raise_exception THEN
  RETURN SQLERRM;
END $$;
SELECT statement, left_after(statement || ' CASCADE') FROM (VALUES
  ('DROP TABLE plain'), ('ALTER TABLE plain DROP g'), ('DROP VIEW p'), ('DROP VIEW p_query'), ('DROP TABLE p_fresh'),
  ('DROP TABLE p_merged')) s(statement);
RESET client_min_messages;
CREATE VIEW dashboard AS TABLE p;
SELECT msketch_rollup_drop('p') :state
DROP VIEW dashboard;

-- Everything can be renamed or moved, and names may need quoting.
CREATE SCHEMA "Odd "" schema";
ALTER TABLE plain RENAME TO "the; source";
ALTER TABLE "the; source" RENAME g TO "G'%s";
ALTER VIEW p RENAME TO "select";
ALTER VIEW "select" RENAME g TO "a group";
ALTER VIEW "select" SET SCHEMA "Odd "" schema";
ALTER TABLE p_fresh RENAME g TO "f""";
ALTER TABLE p_merged RENAME msketch_rows TO "m""";
ALTER TABLE p_merged RENAME TO "Merged";
ALTER EXTENSION msketch SET SCHEMA "Odd "" schema";
SET search_path = lab, "Odd "" schema";
SELECT msketch_rollup_create('"It''s a roll-up; -- with a name that is as long as names can be"',
  $$SELECT "G'%s" AS "order", "G'%s" + 1 AS parts, maxsketch_agg(y, 1) AS "s"" " FROM "the; source" GROUP BY 1, 2$$) AS odd \gset
INSERT INTO "the; source" VALUES (1, '', 7), (2, '', 8);
INSERT INTO t4 VALUES (4, 'b', 1);
SELECT msketch_rollup_compact('r') > 0 AS r, msketch_rollup_compact('"select"'), msketch_rollup_compact(:'odd');
SELECT msketch_rollup_refresh('"select"', '"a group" = 1'), msketch_rollup_refresh(:'odd', '"order" = parts - 1');
SELECT is_current('"select"'), is_current(:'odd');
DELETE FROM "select" WHERE "a group" = 2 RETURNING *;
SELECT rollup, source FROM msketch_rollups;
ALTER SCHEMA "Odd "" schema" RENAME TO renamed;
INSERT INTO "the; source" SELECT generate_series(1, 10000), '', 1;
ALTER SCHEMA renamed RENAME TO "Odd "" schema";
SELECT waiting(:'odd'), is_current(:'odd');
ALTER EXTENSION msketch SET SCHEMA public;
SET search_path = lab, public;

-- A session's plan follows a function that is replaced, and no writer's settings change constants.
CREATE FUNCTION bucket(x int) RETURNS int IMMUTABLE RETURN 1;
CREATE TABLE f (x float8);
SELECT msketch_rollup_create('b', $$SELECT bucket(x::int), count(*) FROM f WHERE x = '0.30000000000000004' GROUP BY 1$$);
SET extra_float_digits = -5;
INSERT INTO f VALUES (0.3), (0.1::float8 + 0.2);
CREATE OR REPLACE FUNCTION bucket(x int) RETURNS int IMMUTABLE RETURN 2;
INSERT INTO f VALUES (0.1::float8 + 0.2);
SELECT * FROM b ORDER BY 1;
-- Stale plans are freed.
DO $$ BEGIN FOR i IN 1..50 LOOP ALTER FUNCTION bucket COST 5; INSERT INTO f VALUES (0); END LOOP; END $$;
SELECT count(*) BETWEEN 1 AND 20 AS few FROM pg_backend_memory_contexts WHERE name = 'msketch roll-up feed';

-- Without the extension no trigger is left.
SET client_min_messages = warning;
BEGIN;
DROP EXTENSION msketch CASCADE;
INSERT INTO f VALUES (0);
SELECT sum(triggers) FROM objects;
ROLLBACK;

DROP SCHEMA "Odd "" schema" CASCADE;
DROP FOREIGN DATA WRAPPER regress_nothing CASCADE;
SELECT rollup FROM msketch_rollups;
\i sql/rollup_end.psql
