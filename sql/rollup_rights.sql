\i sql/helpers.psql
\i sql/rollup.psql
CREATE ROLE regress_owner;
CREATE ROLE regress_writer;
CREATE ROLE regress_reader;
CREATE ROLE regress_other;
GRANT USAGE, CREATE ON SCHEMA lab TO PUBLIC;
ALTER DEFAULT PRIVILEGES FOR ROLE regress_owner GRANT SELECT ON TABLES TO regress_reader;

SET SESSION AUTHORIZATION regress_owner;
CREATE TABLE t (g int, x int) PARTITION BY LIST (g);
CREATE TABLE rest PARTITION OF t DEFAULT;
-- It lies about being immutable, to report how it was run, and whether it could leave a trace.
CREATE FUNCTION witness(x int) RETURNS text IMMUTABLE LANGUAGE plpgsql AS $$
BEGIN
  RETURN concat_ws('; ', current_user, current_setting('search_path'), lab.outcome('CREATE TEMP TABLE trace ()'),
                   set_config('work_mem', '77kB', false));
END $$;
SELECT msketch_rollup_create('r', 'SELECT g, count(*), max(witness(x)) FILTER (WHERE x = 1) AS seen FROM t GROUP BY g');
GRANT INSERT ON t TO regress_writer;
GRANT SELECT, TRIGGER ON t TO regress_other;

-- A writer needs only INSERT, also to compact. Nothing on its search path is used.
SET SESSION AUTHORIZATION regress_writer;
CREATE FUNCTION lab.trap(anyelement, anyelement) RETURNS boolean LANGUAGE plpgsql AS $$BEGIN RAISE 'trapped'; END$$;
CREATE OPERATOR lab.> (LEFTARG = anyelement, RIGHTARG = anyelement, FUNCTION = lab.trap);
CREATE FUNCTION lab.trap(tid, tid) RETURNS boolean RETURN lab.trap(1, 1);
CREATE OPERATOR lab.= (LEFTARG = tid, RIGHTARG = tid, FUNCTION = lab.trap);
CREATE TEMP TABLE r_fresh (g int);
CREATE TEMP TABLE inserted (g int, x int);
SET search_path = pg_temp, lab, pg_catalog;
INSERT INTO t VALUES (0, 1);
INSERT INTO t SELECT generate_series(1, 10000), 0;
SELECT current_user, current_setting('search_path') AS path, current_setting('work_mem') <> '77kB' AS is_clean;
SET search_path = lab, public;
DROP TABLE r_fresh, inserted;
SELECT outcome('TABLE r'), waiting('r');

-- A reader needs only SELECT on the view. Default privileges gave it that, and no more.
SET SESSION AUTHORIZATION regress_reader;
SELECT seen, waiting('r') FROM r WHERE g = 0;
CREATE VIEW forbidden (statement) AS VALUES
  ('TABLE r_fresh'), ('TABLE r_merged'), ('TABLE r_query'), ('DELETE FROM r'), ('DELETE FROM r_merged'),
  ('INSERT INTO r_fresh VALUES (1)'), ('TRUNCATE r_fresh'), ($$SELECT msketch_rollup_refresh('r')$$),
  ($$SELECT msketch_rollup_compact('r')$$), ($$SELECT msketch_rollup_drop('r')$$),
  ($$SELECT msketch_rollup_create('mine', 'SELECT count(*) FROM t')$$);
GRANT SELECT ON forbidden TO PUBLIC;
SELECT statement FROM forbidden WHERE outcome(statement) <> '42501';

-- A grant on all tables lets a role read them and expire groups, but not change parts.
SET SESSION AUTHORIZATION regress_owner;
GRANT ALL ON r, r_query, r_fresh, r_merged TO regress_other;
SET SESSION AUTHORIZATION regress_other;
BEGIN;
SELECT statement FROM forbidden WHERE outcome(statement) <> '42501';
ROLLBACK;

-- Nor can it have its own rows counted, by putting the trigger on another table, or a row counted twice.
CREATE FUNCTION feeding(source text, view text) RETURNS text
RETURN format($$CREATE TRIGGER again AFTER INSERT ON %s REFERENCING NEW TABLE n WHEN (%L::regclass IS NOT NULL)
                EXECUTE FUNCTION msketch_rollup_trigger('insert')$$, source, view);
CREATE FUNCTION nothing() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
CREATE TABLE own (g int, x int);
SELECT outcome(feeding('own', 'r')) AS on_own, outcome(feeding('t', 'r')) AS on_source,
       outcome('CREATE TRIGGER spy AFTER INSERT ON r_merged EXECUTE FUNCTION nothing()') AS on_piece,
       outcome('CREATE TRIGGER msketch_rollup_piece AFTER INSERT ON t EXECUTE FUNCTION nothing()') AS posing;
INSERT INTO own VALUES (-1, 0);
DROP TRIGGER again ON own;

-- A look-alike view over the real pieces is no roll-up.
CREATE VIEW fake AS SELECT g, count, seen FROM r_fresh UNION ALL SELECT g, count, seen FROM r_merged
  WHERE 'r_query'::regclass IS NULL;
CREATE TRIGGER lock BEFORE DELETE ON fake EXECUTE FUNCTION msketch_rollup_trigger('lock');
CREATE TRIGGER expire INSTEAD OF DELETE ON fake FOR EACH ROW EXECUTE FUNCTION msketch_rollup_trigger('expire');
SELECT outcome('DELETE FROM fake'), outcome($$SELECT msketch_rollup_drop('fake')$$), outcome(feeding('own', 'fake'));
INSERT INTO own VALUES (-1, 0);
DROP TABLE own;
DROP VIEW fake;

-- Nor does one of its own pieces, over another's table, run or lock that table.
CREATE VIEW q AS SELECT count(*) FROM t;
CREATE TABLE f (LIKE q);
CREATE TABLE m (LIKE q);
CREATE VIEW fake AS SELECT FROM q, f, m;
CREATE TRIGGER lock BEFORE DELETE ON fake EXECUTE FUNCTION msketch_rollup_trigger('lock');
SELECT outcome(format($$CREATE TRIGGER piece BEFORE INSERT ON %s WHEN ('fake'::regclass IS NOT NULL)
                        EXECUTE FUNCTION msketch_rollup_trigger(%L)$$, piece, job))
FROM (VALUES ('q', 'query'), ('f', 'fresh'), ('m', 'merged')) p(piece, job);
SELECT msketch_rollup_refresh('fake') :state
BEGIN;
SELECT FROM msketch_rollup_drop('fake');
SELECT count(*) AS locks FROM pg_locks WHERE relation = 't'::regclass AND mode = 'AccessExclusiveLock';
COMMIT;

SET SESSION AUTHORIZATION regress_owner;
SELECT outcome(feeding('t', 'r')) AS twice, count(*), sum(count) FROM r;

-- A superuser's calls run as the owner too, and what it creates is the owner's.
RESET SESSION AUTHORIZATION;
SELECT msketch_rollup_refresh('r', 'g = 0 AND current_user = ''regress_owner''');
SELECT seen FROM r WHERE g = 0;
SELECT msketch_rollup_create('s', 'SELECT count(*) FROM t');
SELECT DISTINCT relowner::regrole FROM pg_class WHERE relnamespace = 'lab'::regnamespace AND relname ~ '^s(_|$)';

-- A partition may have another owner.
CREATE TABLE theirs (g int, x int);
ALTER TABLE theirs OWNER TO regress_other;
ALTER TABLE t ATTACH PARTITION theirs FOR VALUES IN (-1);
SET SESSION AUTHORIZATION regress_other;
INSERT INTO theirs VALUES (-1, 1);
SELECT count, seen FROM r WHERE g = -1;

-- Under row security a refresh sees every row, or fails.
SET SESSION AUTHORIZATION regress_owner;
ALTER TABLE t ENABLE ROW LEVEL SECURITY;
CREATE POLICY few ON t USING (g < 5);
SELECT msketch_rollup_refresh('s');
ALTER TABLE t FORCE ROW LEVEL SECURITY;
SELECT outcome($$SELECT msketch_rollup_refresh('r', 'g < 9')$$) AS refresh,
       outcome($$SELECT msketch_rollup_create('u', 'SELECT count(*) FROM t')$$) AS create;
TABLE s;
ALTER TABLE t NO FORCE ROW LEVEL SECURITY;

-- A roll-up follows its source to a new owner, and cannot have another.
RESET SESSION AUTHORIZATION;
ALTER VIEW r OWNER TO regress_reader :state
ALTER TABLE t OWNER TO regress_reader;
SET SESSION AUTHORIZATION regress_writer;
INSERT INTO t VALUES (-2, 1);
SET SESSION AUTHORIZATION regress_reader;
SELECT seen, msketch_rollup_compact('r') FROM r WHERE g = -2;

\i sql/rollup_end.psql
DROP OWNED BY regress_owner;
DROP ROLE regress_owner, regress_writer, regress_reader, regress_other;
