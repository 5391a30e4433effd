\i sql/helpers.psql
\i sql/rollup.psql
CREATE TABLE t (day int, g text, x int, note text) PARTITION BY RANGE (day);
CREATE TABLE t1 PARTITION OF t FOR VALUES FROM (1) TO (2);
INSERT INTO t VALUES (1, 'a', 1);
\set query 'SELECT day, g, sum(x), maxsketch_agg(g, x) AS s FROM t WHERE x > 0 GROUP BY 1, 2'
SELECT FROM msketch_rollup_create('kept', :'query') a, msketch_rollup_create('plain', :'query', keep_deleted => false) b;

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
INSERT INTO t4 VALUES (4, 'a', 40);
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
SELECT day, g, sum FROM kept ORDER BY 1, 2;
CREATE VIEW both_current AS SELECT is_current('kept') AS kept, is_current('plain') AS plain;
TABLE both_current;

-- Updates are followed on a partition too, and when they move rows to another.
UPDATE t3a SET x = x + 1;
UPDATE t3 SET g = 'a' WHERE x = 30;
UPDATE t SET day = 3 WHERE day = 1 AND g = 'b';
TABLE both_current;

-- A MERGE is followed unless it moves a row. Before 15 there is none.
SELECT outcome(statement) IN (wanted, '42601') AS as_wanted, is_current('kept') AND is_current('plain') AS is_right
FROM (VALUES
  ('ok', 'MERGE INTO t USING (SELECT 2 AS d) s ON day = d WHEN MATCHED THEN UPDATE SET day = d, x = x - 1'),
  ('0A000', 'MERGE INTO t USING (SELECT 2 AS d) s ON day = d WHEN MATCHED THEN UPDATE SET day = 1'),
  ('0A000', $$MERGE INTO t USING (VALUES (2), (NULL)) s (d) ON day = d WHEN MATCHED THEN UPDATE SET day = 1
              WHEN NOT MATCHED THEN INSERT VALUES (1, 'a', 1)$$),
  ('0A000', $$WITH added AS (INSERT INTO t VALUES (1, 'a', 1))
              MERGE INTO t USING (SELECT 2 AS d) s ON day = d WHEN MATCHED THEN UPDATE SET day = 1$$)
) s(wanted, statement);
TABLE both_current;

-- Rows that come with a partition are counted.
CREATE TABLE t5 (LIKE t);
INSERT INTO t5 VALUES (5, 'a', 5), (5, 'b', 50);
ALTER TABLE t ATTACH PARTITION t5 FOR VALUES FROM (5) TO (6);
TABLE both_current;

-- When a partition goes, one kind keeps its history. The other marks only the groups within its bounds.
SELECT FROM msketch_rollup_compact('plain');
CREATE TABLE history AS TABLE kept;
CREATE VIEW follows AS SELECT same('TABLE kept', 'TABLE history') AS kept, is_current('plain') AS plain;
BEGIN;
DROP TABLE t1;
SELECT stale('plain'), * FROM follows;
TRUNCATE t3a;
SELECT stale('plain'), * FROM follows;
DROP SCHEMA lab2 CASCADE;
SELECT stale('plain'), * FROM follows;
ROLLBACK;
ALTER TABLE t DETACH PARTITION t3;
ALTER TABLE t DETACH PARTITION t2 CONCURRENTLY;
ALTER TABLE t DETACH PARTITION t5;
DROP TABLE t1;
TABLE follows;

-- One that comes back unchanged is not counted twice.
ALTER TABLE t ATTACH PARTITION t3 FOR VALUES FROM (3) TO (4);
TABLE follows;

-- What changed while it was away is followed, or refused with a hint that works.
UPDATE t5 SET note = 'seen';
INSERT INTO t2 VALUES (2, 'a', 1000);
TABLE follows;
ALTER TABLE t ATTACH PARTITION t5 FOR VALUES FROM (5) TO (6);
SELECT g, sum FROM kept WHERE day = 5 ORDER BY g;
ALTER TABLE t ATTACH PARTITION t2 FOR VALUES FROM (2) TO (3) :state
DROP TRIGGER msketch_rollup_kept_detached ON t2;
ALTER TABLE t ATTACH PARTITION t2 FOR VALUES FROM (2) TO (3);
DELETE FROM kept WHERE day = 2;
SELECT msketch_rollup_refresh('kept', 'day = 2');
SELECT same('SELECT * FROM kept WHERE day > 1', 'TABLE plain'), is_current('plain');
SELECT count(*) AS left_over FROM pg_trigger WHERE tgname ~ 'detached';

-- It may also have been changed through another parent, or by DDL on its columns.
CREATE TABLE away (day int, x int, y int) PARTITION BY LIST (day);
CREATE TABLE away1 PARTITION OF away FOR VALUES IN (1);
CREATE TABLE archive (LIKE away) PARTITION BY LIST (day);
INSERT INTO away VALUES (1, 1, 100), (1, 2, 200);
SELECT FROM msketch_rollup_create('returned', 'SELECT day, sum(x) FROM away GROUP BY 1');
CREATE FUNCTION sum_after(change text) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
  ALTER TABLE away DETACH PARTITION away1;
  EXECUTE change;
  ALTER TABLE away ATTACH PARTITION away1 FOR VALUES IN (1);
  RETURN (SELECT sum FROM returned);
END $$;
SELECT sum_after('ALTER TABLE archive ATTACH PARTITION away1 DEFAULT; UPDATE archive SET x = 10 * x;
                  ALTER TABLE archive DETACH PARTITION away1');
SELECT sum_after('ALTER TABLE away1 ALTER x TYPE int USING 2 * x');
SELECT sum_after('ALTER TABLE away1 RENAME x TO z; ALTER TABLE away1 RENAME y TO x; ALTER TABLE away1 RENAME z TO y');
SELECT sum_after('ALTER TABLE away1 DROP x, ADD x int DEFAULT 7');
SELECT sum_after('UPDATE away1 SET day = day, x = 4');
ALTER TABLE away DETACH PARTITION away1;
UPDATE away1 SET x = 5;
DELETE FROM away1 WHERE y = 40;
ALTER TABLE away ATTACH PARTITION away1 FOR VALUES IN (1) :state
DELETE FROM returned;
ALTER TABLE away ATTACH PARTITION away1 FOR VALUES IN (1);
SELECT msketch_rollup_refresh('returned');
TABLE returned;
SELECT msketch_rollup_drop('returned');

-- Counts of rows cannot show these changes: all of a group's rows go to a new group, a new row takes
-- the place of a deleted one, or a new group sorts before one that was deleted from the roll-up.
INSERT INTO away (day, y, x) VALUES (1, 10, 5);
SELECT FROM msketch_rollup_create('returned', 'SELECT y, sum(x) FROM away WHERE x < 100 GROUP BY 1');
SELECT change, outcome(format('SELECT sum_after(%L)', change)) FROM unnest(ARRAY[
  'UPDATE away1 SET y = 11 WHERE y = 10',
  'UPDATE away1 SET x = 100',
  'ALTER TABLE away1 ALTER y TYPE int USING y + 1',
  'ALTER TABLE away1 RENAME x TO z; ALTER TABLE away1 RENAME y TO x; ALTER TABLE away1 RENAME z TO y',
  'DELETE FROM away1 WHERE y = 10; INSERT INTO away1 (day, y, x) VALUES (1, 10, 1)',
  'DELETE FROM returned WHERE y = 20; INSERT INTO away1 (day, y, x) VALUES (1, 5, 1)',
  $$UPDATE away1 SET y = y + 1;
    SELECT msketch_rollup_alter('returned', 'SELECT y, sum(x), min(x) FROM away WHERE x < 100 GROUP BY 1')$$
]) change \g (format=unaligned)

-- The hint's steps count each row once, in a child too.
SELECT FROM msketch_rollup_create('overall', 'SELECT sum(sum) FROM returned');
ALTER TABLE away DETACH PARTITION away1;
UPDATE away1 SET y = y + 1;
DROP TRIGGER msketch_rollup_returned_detached ON away1;
ALTER TABLE away ATTACH PARTITION away1 FOR VALUES IN (1);
DELETE FROM returned;
DELETE FROM overall;
SELECT msketch_rollup_refresh('returned'), msketch_rollup_refresh('overall');
SELECT is_current('returned'), sum FROM overall;
SELECT FROM msketch_rollup_drop('overall');
SELECT FROM msketch_rollup_drop('returned');

-- Groups that have lost other rows cannot be checked by their counts. So these must not call for a
-- check: an earlier refresh, an expiry, and changes to what the roll-up does not read.
CREATE TABLE away2 PARTITION OF away FOR VALUES IN (2);
INSERT INTO away (day, y, x) VALUES (2, 0, 1000);
SELECT FROM msketch_rollup_create('returned', 'SELECT x < 0 AS negative, sum(x) FROM away GROUP BY 1', populate => false);
SELECT FROM msketch_rollup_refresh('returned');
INSERT INTO away (day, y, x) VALUES (2, 0, -1);
DROP TABLE away2;
SELECT sum_after('DELETE FROM returned WHERE negative; UPDATE away1 SET y = 0; ALTER TABLE away1 DROP y, ADD y int');
-- A group that was made afresh while the partition was away lacks its rows.
SELECT outcome($$SELECT sum_after('CREATE TABLE away2 PARTITION OF away FOR VALUES IN (2);
                                   INSERT INTO away2 (day, x) VALUES (2, 1); DELETE FROM returned;
                                   SELECT msketch_rollup_refresh(''returned'')')$$) AS refreshed,
       outcome($$SELECT sum_after('ALTER TABLE away RENAME x TO z; UPDATE away1 SET x = -x;
                                   ALTER TABLE away RENAME z TO x')$$) AS renamed;
SELECT FROM msketch_rollup_drop('returned');

-- A partitioned one is judged by its partitions' rows, unless they can have gone to a new partition.
DROP TABLE away1;
CREATE TABLE away1 PARTITION OF away FOR VALUES IN (1) PARTITION BY LIST (y);
CREATE TABLE away1a PARTITION OF away1 FOR VALUES IN (1);
INSERT INTO away (day, y, x) VALUES (1, 1, 5);
SELECT FROM msketch_rollup_create('returned', 'SELECT day, sum(x) FROM away GROUP BY 1');
SELECT sum_after('UPDATE away1 SET x = 6');
SELECT outcome($$SELECT sum_after('CREATE TABLE away1b PARTITION OF away1 DEFAULT; UPDATE away1 SET y = 2')$$);
SELECT FROM msketch_rollup_drop('returned');

-- A partition that a crash would empty, or that alone generates a column, is refused. From 16 on
-- the server refuses the second itself.
CREATE UNLOGGED TABLE t6 (LIKE t);
CREATE TABLE t7 (day int, g text, x int GENERATED ALWAYS AS (day) STORED, note text);
SELECT outcome('ALTER TABLE t ATTACH PARTITION t6 FOR VALUES FROM (6) TO (7)') AS unlogged,
       outcome('ALTER TABLE t4 SET UNLOGGED') AS made_unlogged,
       outcome('ALTER TABLE t ATTACH PARTITION t7 FOR VALUES FROM (7) TO (8)') IN ('0A000', '42804') AS generated;
SET client_min_messages = warning;
DROP TABLE t, t6, t7, history CASCADE;
DROP SCHEMA lab2;

-- Each partition that leaves marks a group once, however many marks it has already.
CREATE TABLE spread (n int) PARTITION BY HASH (n);
DO $$ BEGIN FOR i IN 0..9 LOOP
  EXECUTE format('CREATE TABLE spread%s PARTITION OF spread FOR VALUES WITH (MODULUS 10, REMAINDER %1$s)', i);
END LOOP; END $$;
INSERT INTO spread SELECT generate_series(1, 1000);
SELECT FROM msketch_rollup_create('halves', 'SELECT n % 2 AS odd, count(*) FROM spread GROUP BY 1', keep_deleted => false);
BEGIN;
TRUNCATE spread;
SELECT count(*) AS marks, is_current('halves') FROM halves_fresh;
ROLLBACK;

-- A partition's bounds say nothing about a key that is cast to a type of another order.
CREATE TABLE signed (n int) PARTITION BY RANGE (n);
CREATE TABLE around_zero PARTITION OF signed FOR VALUES FROM (-5) TO (5);
INSERT INTO signed VALUES (-1), (1);
SELECT FROM msketch_rollup_create('unsigned', 'SELECT n::oid, count(*) FROM signed GROUP BY 1', keep_deleted => false);
DROP TABLE around_zero;
TABLE unsigned;

-- Rows that one transaction moves out of the default partition count once, by any way.
CREATE TABLE m (id int, day int) PARTITION BY LIST (day);
CREATE TABLE m_rest PARTITION OF m DEFAULT;
SELECT FROM msketch_rollup_create('counted', 'SELECT count(*) FROM m');
INSERT INTO m SELECT i % 10, i % 4 FROM generate_series(1, 100) i;
BEGIN;
CREATE TEMP TABLE moving (LIKE m) ON COMMIT DROP;
WITH gone AS (DELETE FROM m WHERE day = 0 RETURNING *) INSERT INTO moving TABLE gone;
CREATE TABLE m0 PARTITION OF m FOR VALUES IN (0);
SAVEPOINT s;
INSERT INTO m TABLE moving;
ROLLBACK TO s;
INSERT INTO m0 TABLE moving;
COMMIT;
BEGIN;
CREATE TABLE m1 (day int, id int);
WITH gone AS (DELETE FROM m_rest WHERE day = 1 RETURNING day, id) INSERT INTO m1 TABLE gone;
ALTER TABLE m ATTACH PARTITION m1 FOR VALUES IN (1);
COMMIT;
SELECT is_current('counted');
BEGIN;
CREATE TEMP TABLE moving AS TABLE m_rest;
TRUNCATE m_rest;
CREATE TABLE m2 PARTITION OF m FOR VALUES IN (2);
INSERT INTO m TABLE moving;
SELECT is_current('counted');
ROLLBACK;

-- Any other row that is deleted and inserted again counts again, as does a new row beside a move.
BEGIN;
WITH gone AS (DELETE FROM m WHERE day = 3 RETURNING *) INSERT INTO m TABLE gone;
TABLE counted;
ROLLBACK;
BEGIN;
DELETE FROM m WHERE day IN (0, 2);
CREATE TABLE m2 PARTITION OF m FOR VALUES IN (2);
INSERT INTO m VALUES (0, 0), (77, 2);
TABLE counted;
ROLLBACK;
ALTER TABLE m DETACH PARTITION m_rest :state

-- Recent groups can be backfilled while old partitions are dropped, but not a group that lost rows.
CREATE TABLE e (at timestamptz, tenant int) PARTITION BY RANGE (at);
CREATE TABLE e1 PARTITION OF e FOR VALUES FROM ('2026-01-30Z') TO ('2026-02-01Z');
CREATE TABLE e2 PARTITION OF e FOR VALUES FROM ('2026-02-01Z') TO ('2026-02-02Z');
CREATE TABLE e3 PARTITION OF e FOR VALUES FROM ('2026-02-02Z') TO ('2026-03-01Z');
CREATE PROCEDURE add_days() BEGIN ATOMIC
  INSERT INTO e SELECT at, 1 FROM generate_series(timestamptz '2026-01-30Z', '2026-02-04Z', '1 day') at;
END;
CALL add_days();
SELECT FROM msketch_rollup_create('months', $$
  SELECT tenant, date_trunc('month', at AT TIME ZONE 'UTC') AS month, count(*) FROM e GROUP BY 1, 2 $$, populate => false);
CALL add_days();
DROP TABLE e1;
BEGIN;
SELECT msketch_rollup_refresh('months', $$month >= '2026-02-01'$$);
SELECT * FROM months ORDER BY month;
ROLLBACK;
DROP TABLE e2;
SELECT msketch_rollup_refresh('months', $$month >= '2026-02-01'$$) :state
\i sql/rollup_end.psql
